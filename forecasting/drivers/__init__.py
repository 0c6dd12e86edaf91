"""What drives a series' load, from its history alone. A figure that the history cannot support is None."""

from forecasting.drivers.analysis import Drivers, analyse_drivers
from forecasting.drivers.daily import DAY_CHOICES

__all__ = ["DAY_CHOICES", "Drivers", "analyse_drivers"]
