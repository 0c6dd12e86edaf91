"""What alerts are made from, and which of them have been announced."""
