"""Explanations that reproduce a forecast, and their forms for people."""
