"""What methods share: any moment of issue, any lead time, and quantiles, around a one-day predictor."""
