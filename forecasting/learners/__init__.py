"""Learning algorithms: arrays in, arrays out. They know nothing of load or time."""
