"""Which days are off: what the holidays package says, under named rules, and what a model remembers of it."""
