import copy
import pickle
import zoneinfo
from datetime import datetime, timedelta
from importlib import resources

import pandas as pd
import pytest

from forecasting.core.clock import HOUR, Clock
from forecasting.core.timezones import timezone_named, timezone_names
from forecasting.errors import InvalidInput
from forecasting.series import SeriesSettings


@pytest.fixture
def host_with_wrong_zones(tmp_path):
    """Its files give Tokyo's rules to Lima, and to a place that does not exist."""
    tokyo = resources.files("tzdata").joinpath("zoneinfo/Asia/Tokyo").read_bytes()
    (tmp_path / "America").mkdir()
    for name in ("Lima", "Atlantis"):
        (tmp_path / "America" / name).write_bytes(tokyo)
    zoneinfo.reset_tzpath([str(tmp_path)])
    timezone_names.cache_clear()
    yield
    zoneinfo.reset_tzpath()
    zoneinfo.ZoneInfo.clear_cache(only_keys=["America/Lima"])


def test_the_hosts_zone_files_are_not_used(host_with_wrong_zones):
    assert zoneinfo.ZoneInfo.no_cache("America/Lima").utcoffset(datetime(2025, 1, 1)) == timedelta(hours=9)
    clock = Clock("America/Lima", HOUR)
    assert clock.text(clock.time("2025-01-01T12:00Z")) == "2025-01-01T07:00:00-05:00"
    with pytest.raises(InvalidInput, match="unknown"):
        SeriesSettings("America/Atlantis")


def test_a_local_time_can_be_copied_pickled_and_given_to_pandas():
    moment = datetime(2025, 7, 1, 9, tzinfo=timezone_named("Europe/Paris"))
    for again in (copy.deepcopy(moment), pickle.loads(pickle.dumps(moment)), pd.DatetimeIndex([moment])[0]):
        assert (again.isoformat(), str(again.tzinfo)) == ("2025-07-01T09:00:00+02:00", "Europe/Paris")


@pytest.mark.parametrize("name", ["localtime", "Factory", "Europe", "../zones"])
def test_only_the_name_of_a_place_gives_a_zone(name):
    with pytest.raises(zoneinfo.ZoneInfoNotFoundError):
        timezone_named(name)
