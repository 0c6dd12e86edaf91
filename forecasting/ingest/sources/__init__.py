"""From bytes, or a DataFrame, to tables of cells. Nothing here knows what a cell means."""
