"""Out-of-sample errors, turned into quantiles and sample paths."""
