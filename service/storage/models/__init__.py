"""Models and backtests."""
