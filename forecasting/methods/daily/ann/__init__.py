"""The perceptrons of Park et al."""
