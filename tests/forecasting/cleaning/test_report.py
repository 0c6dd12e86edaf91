import numpy as np

from forecasting.cleaning import quality
from forecasting.evaluation.synthetic import synthetic_history
from forecasting.history import History
from forecasting.series import SeriesSettings

SETTINGS = SeriesSettings("Europe/London", 30)


def history():
    return synthetic_history(SETTINGS, "2024-06-01", "2024-07-15")


def listed(history):
    def place(time):
        return (time - history.start) // 1800

    return [(flag.variable, place(flag.start), place(flag.end), flag.reason) for flag in quality(history)]


def test_valid_and_empty_histories_have_no_flags():
    assert quality(history()) == quality(History(SETTINGS, 0, np.empty(0))) == []


def test_runs_are_listed_in_time_order():
    faulty = history()
    faulty.load[900:905], faulty.load[905:910], faulty.load[100:120] = 0, np.nan, faulty.load[99]
    faulty.weather["temperature"][500] = 99
    assert listed(faulty) == [
        ("load", 100, 120, "stuck"),
        ("temperature", 500, 501, "impossible"),
        ("load", 900, 905, "false_zero"),
        ("load", 905, 910, "gap"),
    ]


def test_weather_beyond_the_load_makes_no_gap():
    longer = history()
    longer.load[:48] = longer.load[-48:] = np.nan
    assert quality(longer) == []


def test_coarse_weather_gives_one_flag_for_a_run():
    coarse = history()
    coarse.weather["temperature"][200:210] = -999
    coarse.weather["temperature"][1::2] = np.nan
    assert listed(coarse) == [("temperature", 200, 209, "impossible")]


def test_the_detail_gives_the_reading_and_its_neighbours():
    faulty = history()
    faulty.load[700] = 2500
    (flag,) = quality(faulty)
    expected = f"1 reading of 2500 MW, with {faulty.load[699]:g} MW before and {faulty.load[701]:g} MW after."
    assert flag.detail.startswith(expected)
