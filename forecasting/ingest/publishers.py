"""Standing conventions that a publisher's files cannot reveal. The file and the sender both outrank them."""

from collections.abc import Iterable
from dataclasses import dataclass

from forecasting.ingest.names import squashed


@dataclass(frozen=True)
class Publisher:
    name: str | None = None
    header: str = ""
    """Column names that must all be present, squashed to letters and digits. A final * matches any ending."""
    timezone: str | None = None
    label: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    load_column: str | None = None
    load_unit: str | None = None
    temperature_unit: str | None = None
    weather: tuple[tuple[str, str, str], ...] = ()
    """A weather service's columns, each with its variable and unit. Of several the first counts, and no other does."""
    quality_codes: bool = False
    """Whether its cells may end in a mark of their quality."""
    label_varies: bool = False
    """Whether some of its meters name the start of an interval, despite ``label``."""


STANDARD_TIME = "standard"
"""As a timezone: the series' zone without daylight saving."""

_NEM = "Australia/Brisbane"
_EST = "Etc/GMT+5"


def _columns(variable: str, unit: str, names: str) -> tuple[tuple[str, str, str], ...]:
    return tuple((name, variable, unit) for name in names.split())


_DWD = (
    *_columns("temperature", "°C", "TT_TU TT_10 TT_STD TT"),
    *_columns("humidity", "%", "RF_TU RF_10 RF_STD"),
    *_columns("wind_speed", "m/s", "F FF_10 FF"),
    *_columns("irradiance", "J/cm²", "GS_10"),
    *_columns("cloud_cover", "okta", "V_N"),
)
_KNMI = (
    ("T", "temperature", "0.1 °C"),
    ("U", "humidity", "%"),
    *_columns("wind_speed", "0.1 m/s", "FH FF"),
    ("Q", "irradiance", "J/cm²"),
    ("N", "cloud_cover", "okta"),
    *_columns("", "0.1 °C", "TD T10 T10N"),
)
NOAA_LOCAL = Publisher(
    "NOAA Local Climatological Data",
    "date reporttype hourlydrybulbtemperature",
    STANDARD_TIME,
    weather=(
        ("HourlyDryBulbTemperature", "temperature", "°C"),
        ("HourlyRelativeHumidity", "humidity", "%"),
        ("HourlyWindSpeed", "wind_speed", "m/s"),
    ),
    quality_codes=True,
)

PUBLISHERS = (
    Publisher("DWD", "stationsid messdatum", "UTC", decimal=".", weather=_DWD),
    Publisher("KNMI", "stn yyyymmdd h*", "UTC", "end", weather=_KNMI),
    Publisher("KNMI", "stationcode date hour t", "UTC", "end", weather=_KNMI),
    NOAA_LOCAL,
    Publisher(
        "NOAA Integrated Surface Database",
        "station date reporttype tmp",
        "UTC",
        weather=(("TMP", "temperature", "0.1 °C"),),
        quality_codes=True,
    ),
    Publisher("AEMO", "settlementdate totaldemand", _NEM, "end", "dmy", load_column="TOTALDEMAND", load_unit="MW"),
    Publisher("AEMO", "intervaldatetime operationaldemand", _NEM, "end", "dmy", None, "OPERATIONAL_DEMAND", "MW"),
    Publisher("Ausgrid", "year zonesubstation date unit", "Australia/Sydney", date_order="dmy"),
    Publisher("CAISO", "oprdt oprhr", "America/Los_Angeles", date_order="mdy"),
    Publisher("EIA", "balancingauthority utctimeatendofhour", date_order="mdy", decimal="."),
    Publisher("EIA", "period respondent value", "UTC", "end"),
    Publisher("EIA", "period subba value", "UTC", "end"),
    Publisher("Elexon", "settlementperiod initialdemandoutturn", load_column="initialDemandOutturn", load_unit="MW"),
    Publisher("Enedis", "horodate valeur", label="end", load_unit="W", label_varies=True),
    Publisher("ENTSO-E", "timecet* actualtotalload*", "Europe/Brussels", date_order="dmy"),
    Publisher("ENTSO-E", "mtu* actualtotalload*", date_order="dmy"),
    Publisher("ERCOT", "hourend* coast east ercot", "America/Chicago", "end", "mdy", ".", "ERCOT", "MW"),
    Publisher("ERCOT", "operday hourending total", "America/Chicago", "end", "mdy", ".", "TOTAL", "MW"),
    Publisher("IESO", "date hour ontariodemand", _EST, "end", load_column="Ontario Demand", load_unit="MW"),
    Publisher("ISO New England", "hrend rtdemand", "America/New_York", "end", "mdy", ".", "RT_Demand", "MW", "F"),
    Publisher("ISO New England", "hour dademd demand", "America/New_York", "end", "mdy", ".", "DEMAND", "MW", "F"),
    Publisher("MISO", "marketday hourending", _EST, "end", "mdy", "."),
    Publisher("NESO", "settlementdate settlementperiod nd", "Europe/London", None, "dmy", ".", "ND", "MW"),
    Publisher("NYISO", "timestamp timezone name ptid", "America/New_York", date_order="mdy", load_unit="MW"),
    Publisher("PJM", "datetimebeginningutc datetimebeginningept", date_order="mdy"),
    Publisher("RTE", "nature date heure* consommation*", "Europe/Paris", "start", "dmy", load_unit="MW"),
    Publisher("SMARD", "datum* residuallast*", "Europe/Berlin", decimal=","),
    Publisher("SMARD", "startdate enddate residualload*", "Europe/Berlin", decimal="."),
    Publisher("Terna", "date totalloadmw biddingzone", "Europe/Rome", date_order="dmy"),
)


def recognise(names: Iterable[str]) -> Publisher:
    """The publisher whose header this is, or one with no conventions."""
    present = {squashed(name) for name in names}

    def has(wanted: str) -> bool:
        return any(name.startswith(wanted[:-1]) for name in present) if wanted.endswith("*") else wanted in present

    return next((each for each in PUBLISHERS if all(map(has, each.header.split()))), Publisher())
