"""Koch et al., "Evolving Artificial Neural Systems for Short-Term Power System Load Forecasting"."""
