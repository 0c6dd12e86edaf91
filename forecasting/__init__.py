"""Load forecasting as a library: histories in, forecasts and explanations out. No HTTP, no SQL, no clock."""
