"""The HTTP routes: a thin blueprint for each resource. A view parses, calls one operation and replies."""
