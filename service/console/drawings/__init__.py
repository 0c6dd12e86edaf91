"""Explanations laid out for drawing. The templates turn them into SVG."""
