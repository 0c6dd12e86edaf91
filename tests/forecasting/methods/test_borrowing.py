"""New series, on synthetic load: the shared town lends to others of another size."""

import functools
from dataclasses import replace

import numpy as np
import pytest

from forecasting import SeriesSettings, dump_model, load_model, train
from forecasting.errors import InvalidInput, NotEnoughData, UnreadableModel
from forecasting.evaluation.backtest import backtest
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.synthetic import synthetic_history
from forecasting.methods.similar_day import similar_day_forecast
from tests.forecasting.town import SETTINGS, TOWN, codes, covered, measured, trained, values, with_load

OTHER = synthetic_history(SETTINGS, "2023-01-01", "2023-12-01", seed=7)
FEEDER = with_load(OTHER.load / 150, OTHER)


def young(day, days, history=FEEDER):
    """The history of a series that began so many days before ``day``, with that day and the next."""
    start = np.datetime64(day)
    return history.between(str(start - days), str(start + 2))


def borrowed(day, days, history=FEEDER, **like):
    known = young(day, days, history)
    model = train(known.between(None, day), like=like or {"town": trained()})
    return model, model.forecast(known, as_of=day, weather="observed", explain=True)


def error(forecast, history=FEEDER):
    return np.abs(values(forecast) - measured(forecast, history)).mean()


@functools.cache
def shop():
    """A load that shares nothing with the town: it steps up on working mornings, by more on some weekdays."""
    days, slots = SETTINGS.clock.locate(OTHER.times)
    weekday = (days + 3) % 7
    opening = (slots >= 5 + weekday) & (slots < 12 + 2 * weekday) & (weekday != 2)
    return with_load((10 + 6 * opening) * np.random.default_rng(0).normal(1, 0.01, len(slots)), OTHER)


def test_two_days_are_enough_and_beat_the_fallback():
    days = [str(np.datetime64("2023-02-01") + 29 * n) for n in range(10)]
    forecasts = [borrowed(day, 2)[1] for day in days]
    fallbacks = [similar_day_forecast(young(day, 2), as_of=day) for day in days]
    assert sum(map(error, forecasts)) < 0.6 * sum(map(error, fallbacks))
    assert 0.8 < np.mean([covered(each, FEEDER).mean() for each in forecasts]) < 0.995
    assert all("borrowed_model" in codes(each) for each in forecasts)


def test_the_first_week_does_no_worse_than_the_first_days():
    days = [str(np.datetime64("2023-02-01") + 37 * n) for n in range(8)]
    after_three, after_seven = (sum(error(borrowed(day, age)[1]) for day in days) for age in (3, 7))
    assert after_seven < 1.05 * after_three


def test_the_unit_of_the_load_changes_nothing():
    in_kilowatts = replace(FEEDER, settings=replace(SETTINGS, unit="kW"), load=FEEDER.load * 1000)
    plain, scaled = (borrowed("2023-06-07", 5, each)[1] for each in (FEEDER, in_kilowatts))
    assert values(scaled) == pytest.approx(1000 * values(plain), rel=1e-4)
    assert scaled.points[9].quantiles[0.95] == pytest.approx(1000 * plain.points[9].quantiles[0.95], rel=1e-4)


@pytest.mark.parametrize("lowered", [0, np.nanmean(FEEDER.load)])
def test_the_explanation_adds_up_in_the_borrowers_own_size(lowered):
    history = with_load(FEEDER.load - lowered, FEEDER)
    model, forecast = borrowed("2023-06-07", 5, history, one=trained(), two=trained("auto"))
    assert set(model.borrowed) == {"one", "two"}
    assert sum(model.borrowed.values()) == pytest.approx(1)
    assert error(forecast, history) < 0.04 * np.nanmean(FEEDER.load)
    point, yesterday = forecast.points[18], young("2023-06-07", 1, history).load[18]
    assert sum(point.explanation.contributions.values()) == pytest.approx(point.value, abs=1e-4)
    assert point.explanation.inputs["load_yesterday"] == pytest.approx(yesterday)


def test_every_daily_product_is_served_with_or_without_weather():
    for history in (young("2023-06-07", 3), replace(young("2023-06-07", 3), weather={})):
        model = train(history.between(None, "2023-06-07"), like={"town": trained("auto")})
        assert model.products == ("next-hour", "next-day", "peak", "energy", "curve")
        for product in model.products:
            forecast = model.forecast(history, product, as_of="2023-06-07T09:00")
            assert "weather_estimated" in codes(forecast)
            assert all(each.quantiles[0.05] < each.quantiles[0.95] for each in forecast.points)


def test_a_file_holds_its_lenders_or_shares_them():
    model, forecast = borrowed("2023-06-07", 4)
    whole, small = dump_model(model), dump_model(model, with_lenders=False)
    assert len(small) < 10_000 < len(whole)
    shared = load_model(small, {"town": trained()})
    assert shared.lenders["town"] is trained()
    for copy in (load_model(whole), shared):
        assert copy.forecast(young("2023-06-07", 4), as_of="2023-06-07", weather="observed", explain=True) == forecast
    with pytest.raises(UnreadableModel, match="without its lenders"):
        load_model(small)


def test_a_load_unlike_its_lender_hands_over_to_its_own_history():
    early, _ = borrowed("2023-06-07", 14, shop())
    late, forecast = borrowed("2023-08-09", 77, shop())
    assert (early.borrowed, late.borrowed, late.lenders) == ({"town": 1.0}, {}, {})
    stale = early.forecast(young("2023-08-09", 77, shop()), as_of="2023-08-09", weather="observed")
    assert error(forecast, shop()) < error(stale, shop())
    assert any("Train again" in each.detail for each in stale.warnings if each.code == "borrowed_model")


def test_a_load_like_its_lender_goes_on_borrowing_beside_its_own_history():
    model, forecast = borrowed("2023-06-07", 35)
    assert 0.5 <= model.borrowed["town"] <= 1
    assert values(
        load_model(dump_model(model)).forecast(young("2023-06-07", 35), as_of="2023-06-07", weather="observed")
    ) == pytest.approx(values(forecast))


def test_the_lender_that_fits_gets_the_weight():
    shop_model = train(shop().between(None, "2023-05-01"), "regression")
    model, _ = borrowed("2023-06-07", 21, shop(), town=trained(), shop=shop_model)
    assert model.borrowed == {"shop": 1.0}


def test_a_backtest_borrows_and_says_if_the_lender_knew_later_load():
    early = TOWN.between("2022-06-01", "2022-06-09")
    plan = Plan(methods=("auto",), start="2022-06-05", end="2022-06-08", weather="observed")
    (report,) = backtest(early, plan, like={"town": trained()}).results
    assert report.overall.count == 72
    assert "trained_past_as_of" in [each.code for each in report.warnings]


def test_what_cannot_be_borrowed_is_refused_with_the_reason():
    history, town = FEEDER.between("2023-06-01", "2023-06-05"), {"town": trained()}
    with pytest.raises(NotEnoughData, match="needs 2 days"):
        train(history.between("2023-06-04"), like=town)
    with pytest.raises(NotEnoughData, match="constant"):
        train(with_load(0 * history.load, history), like=town)
    with pytest.raises(InvalidInput, match="Only auto"):
        train(history, "regression", like=town)
    with pytest.raises(InvalidInput, match="parameter weather is none"):
        train(history, params={"weather": "none"}, like=town)
    with pytest.raises(InvalidInput, match="its timezone is America/New_York"):
        train(replace(history, settings=SeriesSettings("America/Chicago")), like=town)
    for lender in (train(TOWN.between("2022-09-01", "2023-01-01"), "tree"), train(history, like=town)):
        with pytest.raises(InvalidInput, match="only an auto or regression model"):
            train(history, like={"other": lender})


def test_two_days_from_noon_to_noon_use_their_station():
    days = FEEDER.between("2023-06-05T12:00", "2023-06-07T12:00")
    history = replace(days, weather={}).with_stations({"airport": days})
    model = train(history, like={"town": trained()})
    assert (model.weather["stations"], model.weather["left_out"]) == ({"airport": 1.0}, {})
    assert "station_silent" not in codes(model.forecast(history))
