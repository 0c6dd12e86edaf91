"""The parts of the method ``auto``."""
