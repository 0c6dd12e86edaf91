"""The base regression: a ridge regression for each interval of the day."""
