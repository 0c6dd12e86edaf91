"""Model inputs, each named where it is computed."""
