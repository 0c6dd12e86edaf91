"""The steps from a history and a request to a forecast. ``forecast.py`` runs them in order."""
