"""How the service holds up with more history, more series, more clients and more workers, on synthetic load."""
