"""The perceptrons of Park et al., "Electric Load Forecasting Using an Artificial Neural Network"."""
