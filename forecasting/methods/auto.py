"""The default method."""

from dataclasses import replace

from forecasting.methods import regression

METHOD = replace(regression.METHOD, name="auto")
