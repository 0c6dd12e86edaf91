"""From a table's other columns to numbers in the series' units."""
