"""The REST service around the ``forecasting`` library."""
