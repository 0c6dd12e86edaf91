"""The weekly methods of Koch et al."""
