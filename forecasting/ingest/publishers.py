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


_NEM = "Australia/Brisbane"
_EST = "Etc/GMT+5"

PUBLISHERS = (
    Publisher("AEMO", "settlementdate totaldemand", _NEM, "end", "dmy", load_column="TOTALDEMAND", load_unit="MW"),
    Publisher("AEMO", "intervaldatetime operationaldemand", _NEM, "end", "dmy", load_unit="MW"),
    Publisher("Ausgrid", "year zonesubstation date unit", "Australia/Sydney", date_order="dmy"),
    Publisher("CAISO", "oprdt oprhr", "America/Los_Angeles", date_order="mdy"),
    Publisher("EIA", "balancingauthority utctimeatendofhour", date_order="mdy", decimal="."),
    Publisher("EIA", "period respondent value", "UTC", "end"),
    Publisher("Elexon", "settlementperiod initialdemandoutturn", load_column="initialDemandOutturn", load_unit="MW"),
    Publisher("Enedis", "horodate valeur", label="end", load_unit="W"),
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
