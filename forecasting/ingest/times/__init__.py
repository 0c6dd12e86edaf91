"""From a table's time columns to the interval that each row covers."""
