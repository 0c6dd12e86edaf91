"""Telling other systems what has happened, by webhook or by file."""
