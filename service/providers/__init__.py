"""Clients of weather services. They turn replies into readings in °C, and know nothing of storage or routes."""
