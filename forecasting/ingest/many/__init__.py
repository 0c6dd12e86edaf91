"""Reads one file that holds many series: a row for each series and time, or a column for each series."""
