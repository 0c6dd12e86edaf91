"""What needs attention now: one list for the API, the console, the metrics and webhooks."""
