"""How ``auto`` forecasts a new series: with the models of older series that it is like."""
