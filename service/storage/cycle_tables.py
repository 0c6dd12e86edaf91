"""The tables of the daily cycle."""
