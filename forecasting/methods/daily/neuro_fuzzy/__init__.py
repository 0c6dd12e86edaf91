"""The neuro-fuzzy regression machine for the daily peak.

"The neuro-fuzzy paper" is the one whose title ends "... detrended partitioned data training of a neuro-fuzzy
regression machine". The copy that this follows lacks the start of the title, and the authors.
"""
