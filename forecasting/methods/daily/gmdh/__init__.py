"""Abdel-Aal (2004), "Short-Term Hourly Load Forecasting Using Abductive Networks"."""
