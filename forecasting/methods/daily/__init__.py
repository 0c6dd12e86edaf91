"""The papers' methods for the next hour and the next day, and the inputs that they share."""
