"""One file a method: which inputs feed which learner for which product."""
