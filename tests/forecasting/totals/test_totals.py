"""Totals of synthetic feeders, which share the town's weather and its errors, and have errors of their own."""

import functools
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from forecasting import Member, Total, dump_total, forecast_text, load_total, train
from forecasting.adjustments import Adjustment
from forecasting.core.smoothing import decaying_sums
from forecasting.errors import InvalidInput, NotEnoughData, TooLarge
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.total_backtest import backtest_total
from forecasting.request import WhatIf
from forecasting.totals.loads import estimated_sum
from forecasting.totals.members import UNACCOUNTED
from tests.forecasting.town import CLOCK, SETTINGS, TOWN, codes, covered, during, measured, trained, values, widths

BASE = TOWN.between("2022-08-01", "2023-04-01")
TRAINED_TO = "2023-01-01"
ASKED = {"as_of": "2023-01-10T09:00", "weather": "observed"}
TOMORROW = CLOCK.time("2023-01-11"), CLOCK.time("2023-01-12")


@functools.cache
def feeder(number):
    noise = decaying_sums(np.random.default_rng(number).normal(0, 0.025, len(BASE.load)), 0.85)
    history = replace(BASE, load=BASE.load * (number + 2) / 100 * np.exp(noise))
    return Member(f"f{number}", history, train(history.between(None, TRAINED_TO), "regression"))


def feeders(count=4):
    return [feeder(number) for number in range(count)]


@functools.cache
def total(reconciliation="bottom-up"):
    weather = replace(BASE, load=np.full(len(BASE.load), np.nan))
    return Total("all", feeders(), weather).trained("regression", {"reconciliation": reconciliation}, end=TRAINED_TO)


@functools.cache
def metered():
    """Its meter also sees a twentieth of the town."""
    meter = replace(BASE, load=Total("sum", feeders(2)).measured().load + BASE.load / 20)
    return Total("metered", feeders(2), meter).trained("regression", {"reconciliation": "bottom-up"}, end=TRAINED_TO)


class Remembering:
    """A member that makes one forecast, since a day's peak and energy ask the same of it as the day itself."""

    def __init__(self, member):
        self.member, self.made = member, None

    def __getattr__(self, name):
        return getattr(self.member, name)

    def forecast(self, product, **options):
        self.made = self.made or self.member.forecast(product, **options)
        return self.made


def with_first(whole, **changes):
    return replace(whole, members=[replace(whole.members[0], **changes), *whole.members[1:]])


def silent_since(whole, start):
    history = whole.members[0].history
    return with_first(whole, history=replace(history, load=np.where(during(start, None, BASE), np.nan, history.load)))


@pytest.mark.parametrize("make", [total, lambda: total("mint"), metered], ids=["bottom-up", "mint", "metered"])
@pytest.mark.parametrize(
    "product, options",
    [
        *((product, {}) for product in ("next-hour", "next-day", "curve", "peak", "energy")),
        *((product, {"date": "2023-01-10"}) for product in ("peak", "energy")),
    ],
)
def test_the_members_add_up_to_the_total_which_is_the_same_without_them(make, product, options):
    whole = with_first(make(), adjustments=[Adjustment(CLOCK.time("2023-01-10"), TOMORROW[1], "scale", 1.2)])
    whole = replace(whole, adjustments=[Adjustment(CLOCK.time("2023-01-10"), TOMORROW[1], "add", 5)])
    forecast = whole.forecast(product, members=True, explain=True, **ASKED, **options)
    plain = whole.forecast(product, **ASKED, **options)
    assert values(forecast).tolist() == values(plain).tolist() and plain.members is None
    np.testing.assert_allclose(sum(map(values, forecast.members.values())), values(forecast), rtol=1e-12)
    for point in (point for each in (forecast, *forecast.members.values()) for point in each.points):
        assert list(point.quantiles.values()) == sorted(point.quantiles.values())
        assert point.quantiles[0.05] <= point.value <= point.quantiles[0.95]
        if point.explanation:
            steps = sum(step.change for step in point.explanation.adjustments or ())
            assert sum(point.explanation.contributions.values()) + steps == pytest.approx(point.value)
    assert "f1" in forecast_text(forecast)


def test_bottom_up_leaves_each_member_as_it_is_and_a_total_of_one_is_that_one():
    own = feeder(0).forecast(**ASKED)
    assert values(total().forecast(members=True, **ASKED).members["f0"]) == pytest.approx(values(own))
    alone = Total("one", [feeder(0)]).forecast(**ASKED)
    assert values(alone) == pytest.approx(values(own)) and widths(alone) == pytest.approx(widths(own))


def test_the_band_covers_what_it_says_where_summed_quantiles_cover_nearly_all():
    history, hits, summed, peaks, energies = total().measured(), [], [], [], []
    for day in range(0, 80, 4):
        asked = {"as_of": CLOCK.local(CLOCK.time("2023-01-02T09:00") + day * 86400), "weather": "observed"}
        remembering = replace(total(), members=[*map(Remembering, feeders())])
        forecast = remembering.forecast(members=True, **asked)
        hits += covered(forecast, history).tolist()
        summed.append(widths(forecast).sum() / sum(widths(each).sum() for each in forecast.members.values()))
        load = measured(forecast, history)
        for product, found, real in (("peak", peaks, load.max()), ("energy", energies, load.sum())):
            quantiles = remembering.forecast(product, **asked).points[0].quantiles
            found.append(quantiles[0.05] <= real <= quantiles[0.95])
    assert 0.85 < np.mean(hits) < 0.95 and 0.5 < np.mean(summed) < 0.8
    assert np.mean(peaks) >= 0.75 and np.mean(energies) >= 0.75


def test_members_that_err_together_get_no_narrower_band():
    twins = Total("twins", [feeder(0), replace(feeder(0), id="twin")])
    for weather in ("observed", "known"):
        asked = {**ASKED, "weather": weather}
        assert widths(twins.forecast(**asked)) == pytest.approx(2 * widths(feeder(0).forecast(**asked)))


def test_a_total_of_totals_is_the_total_of_their_members():
    nested = Total("top", [Total("a", [Total("b", feeders(2)), feeder(2)]), feeder(3)])
    deep, flat = nested.forecast(**ASKED), total().forecast(**ASKED)
    assert values(deep) == pytest.approx(values(flat)) and widths(deep) == pytest.approx(widths(flat), rel=0.05)


def test_members_in_another_unit_are_converted():
    history = replace(feeder(0).history, settings=replace(SETTINGS, unit="kW"), load=feeder(0).history.load * 1000)
    small = Member("f0", history, train(history.between(None, TRAINED_TO), "regression"))
    mixed, same = Total("mixed", [feeder(1), small]), Total("same", [feeder(1), feeder(0)])
    forecast = mixed.forecast(members=True, explain=True, **ASKED)
    assert values(forecast) == pytest.approx(values(same.forecast(**ASKED)), rel=1e-4)
    assert mixed.measured().load == pytest.approx(same.measured().load)
    point = forecast.members["f0"].points[0]
    assert forecast.members["f0"].unit == "MW" and sum(point.explanation.contributions.values()) == pytest.approx(
        point.value
    )


def test_mint_moves_the_members_and_an_adjustment_still_reaches_the_total_in_full():
    whole = total("mint")
    before = whole.forecast(members=True, **ASKED)
    assert before.reconciliation == "mint" and values(before) != pytest.approx(values(total().forecast(**ASKED)))
    added = with_first(whole, adjustments=[Adjustment(*TOMORROW, "add", 7)]).forecast(**ASKED)
    assert values(added) == pytest.approx(values(before) + 7) and "member_adjusted" in codes(added)
    assert [point.model_value for point in added.points] == pytest.approx(values(before))
    off = with_first(whole, adjustments=[Adjustment(*TOMORROW, "set", 0)]).forecast(members=True, **ASKED)
    assert not values(off.members["f0"]).any()
    assert values(off) == pytest.approx(values(before) - values(before.members["f0"]))


def test_a_members_share_of_the_peak_is_its_load_at_that_moment():
    peak, day = (total().forecast(product, members=True, **ASKED) for product in ("peak", "next-day"))
    at = [point.start for point in day.points].index(peak.points[0].peak_time)
    for name, member in peak.members.items():
        assert values(member)[0] / values(peak)[0] == pytest.approx(values(day.members[name])[at] / values(day)[at])


@pytest.mark.parametrize("make", [total, metered])
def test_once_the_peak_has_passed_it_is_what_was_measured(make):
    forecast = make().forecast("peak", as_of="2023-01-10T23:00", date="2023-01-10", weather="observed")
    highest = make().measured().between("2023-01-10", "2023-01-10T23:00").load.max()
    assert forecast.points[0].measured_so_far == forecast.points[0].value == pytest.approx(highest)


@pytest.mark.parametrize("since, expected", [("2023-01-09", []), ("2022-12-28", ["member_fallback"])])
def test_a_silent_member_is_named_and_never_counted_as_zero(since, expected):
    whole = Total("top", [silent_since(total("mint"), since)])
    forecast = whole.forecast(**ASKED)
    assert sorted(codes(forecast)) == [*expected, "member_silent"]
    assert all(each.members == ("f0",) and "f0" in each.detail for each in forecast.warnings)
    assert values(forecast).sum() == pytest.approx(values(total().forecast(**ASKED)).sum(), rel=0.03)
    assert np.isnan(whole.measured().between(since).load).all()


def test_a_member_with_no_forecast_is_refused_unless_the_totals_meter_covers_it():
    with pytest.raises(NotEnoughData, match="f0") as refusal:
        silent_since(total(), "2022-10-01").forecast(**ASKED)
    assert refusal.value.code == "member_unavailable"
    forecast = silent_since(metered(), "2022-10-01").forecast(members=True, **ASKED)
    assert "member_unavailable" in codes(forecast) and list(forecast.members) == ["f1", UNACCOUNTED]
    assert values(forecast).sum() == pytest.approx(values(metered().forecast(**ASKED)).sum(), rel=0.1)


def test_what_the_members_do_not_account_for_is_a_member_of_its_own():
    forecast = metered().forecast(members=True, **ASKED)
    assert not forecast.warnings
    assert values(forecast.members[UNACCOUNTED]) == pytest.approx(measured(forecast, BASE) / 20, rel=0.08)


@pytest.mark.parametrize("extra", [0, 3])
def test_a_meter_that_differs_by_a_constant_or_by_nothing_adds_just_that(extra):
    plain = Total("sum", feeders(2))
    meter = replace(BASE, load=(plain.measured().load + extra).round(4))
    whole = replace(plain, history=meter).trained("regression", {"reconciliation": "bottom-up"}, end=TRAINED_TO)
    forecast = whole.forecast(**ASKED)
    assert values(forecast) == pytest.approx(values(plain.forecast(**ASKED)) + extra) and not forecast.warnings


def test_only_a_small_share_of_the_sum_may_be_estimated():
    start, end = CLOCK.time("2022-12-01"), CLOCK.time("2023-01-10")
    few = silent_since(total(), "2023-01-09").members
    many = [*few, *(replace(feeder(3), id=f"more{number}") for number in range(3))]
    assert np.isnan(estimated_sum(SETTINGS, few, start, end)[-24:]).all()
    real = sum(member.history.values("load", start, end) for member in (feeder(0), *many[1:]))
    assert estimated_sum(SETTINGS, many, start, end) == pytest.approx(real, rel=0.03)


def test_a_forecast_uses_nothing_after_as_of():
    def cut(history):
        return replace(history, load=np.where(during(ASKED["as_of"], None, BASE), np.nan, history.load))

    for whole in (total("mint"), metered()):
        members = [replace(member, history=cut(member.history)) for member in whole.members]
        blind = replace(whole, members=members, history=cut(whole.history))
        assert blind.forecast(**ASKED) == whole.forecast(**ASKED)
        assert blind.forecast(weather="observed") == whole.forecast(**ASKED)


@pytest.mark.parametrize("product, statistic", [("next-day", np.array), ("peak", np.max), ("energy", np.sum)])
def test_a_total_is_compared_with_its_own_measured_day_by_its_members_causes(product, statistic):
    points = metered().forecast(product, compare="2023-01-08", **ASKED).points
    sunday = metered().measured().between("2023-01-08", "2023-01-09").load
    assert [point.comparison.reference.value for point in points] == pytest.approx(np.ravel(statistic(sunday)))
    for point in points:
        assert point.comparison.reference.value + sum(point.comparison.changes.values()) == pytest.approx(point.value)
    assert sum(point.comparison.changes["calendar"] for point in points) > 0
    assert "Sunday" in points[0].comparison.summary


def test_the_weeks_ahead_are_the_members_sum():
    model = trained("least-squares")
    more = Member("b", TOWN, model, [Adjustment(CLOCK.time("2023-01-16"), CLOCK.time("2023-01-23"), "add", 10)])
    asked = {"as_of": "2023-01-10", "weeks": 2}
    own = values(model.forecast(TOWN, "weekly", **asked))
    forecast = Total("all", [Member("a", TOWN, model), more]).forecast("weekly", members=True, explain=True, **asked)
    assert values(forecast) == pytest.approx(2 * own + [10, 0]) and "member_adjusted" in codes(forecast)
    assert values(forecast.members["a"]) == pytest.approx(own) and forecast.points[1].model_value is None


def test_a_day_on_which_the_clock_changes_has_its_own_intervals():
    forecast = total("mint").forecast(as_of="2023-03-11T09:00", weather="observed", members=True)
    assert {len(each.points) for each in (forecast, *forecast.members.values())} == {23}
    assert values(forecast) == pytest.approx(measured(forecast, total().measured()), rel=0.15)


def test_the_months_peak_comes_from_the_totals_own_model_or_is_a_warning():
    month = total("mint").forecast("peak", month_peak=True, **ASKED).points[0].month_peak
    so_far = total().measured().between("2023-01-01", ASKED["as_of"]).load.max()
    assert 0 <= month.probability < 1 and min(month.quantiles.values()) >= so_far - 1e-9
    without = total().forecast("peak", month_peak=True, **ASKED)
    assert without.points[0].month_peak is None and codes(without) == ["month_peak_unavailable"]


def test_a_what_if_reaches_every_member():
    what_if = WhatIf(temperature_offset=-5)
    colder = values(total().forecast(what_if=what_if, **ASKED))
    assert colder == pytest.approx(sum(values(each.forecast(what_if=what_if, **ASKED)) for each in feeders()))
    assert colder.sum() > 1.02 * values(total().forecast(**ASKED)).sum()


@pytest.mark.parametrize("make", [lambda: total("mint"), metered])
def test_a_saved_total_forecasts_the_same(make):
    whole = make()
    assert replace(whole, model=load_total(dump_total(whole.model))).forecast(**ASKED) == whole.forecast(**ASKED)


def test_a_backtest_trains_the_members_afresh_and_scores_their_sum():
    untrained = Total("all", [replace(member, model=None) for member in feeders(2)])
    found = backtest_total(untrained, Plan(["regression"], start="2023-01-02", end="2023-01-06", weather="observed"))
    (result,) = found.results
    assert result.overall.count == 96 and result.overall.mape < 5 and not result.warnings


def test_a_backtest_skips_the_days_on_which_a_member_has_no_forecast_and_does_not_name_it():
    history = feeder(1).history
    load, first = history.load.copy(), 99 * 24
    load[first : first + 63 * 24] = np.nan  # From 8 November to 10 January, which outlasts a fallback.
    silent = Member("secret", replace(history, load=load))
    plan = Plan(["regression"], start="2023-01-02", end="2023-01-14", weather="observed")
    (result,) = backtest_total(Total("all", [feeder(0), silent], replace(BASE, load=BASE.load * np.nan)), plan).results
    assert result.overall.count and "secret" not in str(result.skipped)
    assert "member_unavailable" in [each.code for each in result.skipped]


def test_a_backtest_that_starts_before_a_member_began_advises_a_later_start():
    new = Member("new", feeder(1).history.between("2023-01-04"))
    total = Total("all", [feeder(0), new], replace(BASE, load=BASE.load * np.nan))
    with pytest.raises(NotEnoughData, match=r"a later start may help\. The member new"):
        backtest_total(total, Plan(["regression"], start="2023-01-02", end="2023-01-14", weather="observed"))


def test_the_example_in_the_manual_runs(capsys):
    page = (Path(__file__).parents[3] / "docs" / "totals.md").read_text()
    histories = {each.id: each.history.between("2023-03-01") for each in feeders(2)}
    example = re.search(r"```python\n(.*?)```", page, re.DOTALL)[1]
    exec(
        example.replace("train(history)", "train(history, 'regression')").replace("trained()", "trained('regression')"),
        {"histories": histories},
    )
    assert "'f1': " in capsys.readouterr().out


def test_what_cannot_be_a_total_is_refused():
    other = Member("x", replace(BASE, settings=replace(SETTINGS, unit="A")))
    for members in ([], [feeder(0), feeder(0)], [feeder(0), other]):
        with pytest.raises(InvalidInput):
            Total("bad", members)
    with pytest.raises(InvalidInput, match="auto"):
        total().trained("tree")
    with pytest.raises(TooLarge):
        Total("many", [replace(feeder(0), id=str(n)) for n in range(800)]).forecast("curve", hours=192, members=True)
