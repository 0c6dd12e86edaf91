"""The comparison, the typeset network, the history, the other horizons and the schedules."""

import pytest
from playwright.sync_api import expect

from forecasting.evaluation.synthetic import synthetic_history
from service.console.pages.schedules import cron_words
from service.console.typesetting import typeset
from service.jobs.schedules import tick
from tests.forecasting.town import SETTINGS
from tests.service.console.browsing import number
from tests.service.console.reading import NORTH, chart, text
from tests.service.helpers import NOW, town_csv

SERIES, PAGES = "/v1/series/console-views", "/console/series/console-views"
SPIKE = "2025-02-19T12:00:00-05:00"


def drawn(page):
    """Each trace of the chart by name, once it is drawn."""
    expect(page.locator(".point-chart .scatterlayer .trace").first).to_be_attached()
    traces = page.locator(".point-chart .canvas").evaluate("plot => plot.data.map(({name, x, y}) => [name, x, y])")
    return {name: dict(zip(x, y, strict=True)) for name, x, y in traces}


@pytest.fixture(scope="module")
def town(server):
    """Two years of load, with one spike and a gap of three hours."""
    rows = town_csv("2023-01-02").splitlines()
    rows = [row for row in rows if not row.startswith(("2025-02-21T03", "2025-02-21T04", "2025-02-21T05"))]
    server.ok("PUT", SERIES, {"timezone": "America/New_York", "country": "US"})
    server.ok("POST", f"{SERIES}/observations", "\n".join(rows))
    server.ok("POST", f"{SERIES}/observations", f"timestamp,load\n{SPIKE},4000\n")
    server.finish(server.ok("POST", f"{SERIES}/models", {"method": "regression", "start": "2024-12-01"}))
    yield server
    server.ok("DELETE", SERIES)


def test_why_leads_with_the_change_from_a_day_that_can_be_chosen(window, town):
    page = window.open(town, f"{PAGES}/why")
    for compare in ("previous-day", "2025-03-02"):
        (peak,) = town.ok("GET", f"{SERIES}/forecasts/peak?as_of=latest&compare={compare}")["points"]
        expect(page.locator("section.card").first.locator("h2")).to_have_text(peak["comparison"]["summary"])
        *steps, total = map(number, page.locator("#comparison tbody td:nth-child(3)").all_inner_texts())
        assert (steps[0], total) == pytest.approx((peak["comparison"]["reference"]["value"], peak["value"]), abs=0.5)
        assert sum(steps) == pytest.approx(total, abs=2)
        page.get_by_label("Compare with").fill("2025-03-02")
        with page.expect_navigation():
            window.press("Show")


def test_the_history_marks_flagged_readings_and_drivers_draw_load_against_temperature(window, town):
    page = window.open(town, f"{PAGES}/data")
    window.follow("History")
    traces = drawn(page)
    assert traces["Set aside"] == {"2025-02-19 12:00": 4000}
    assert [*traces["Missing"]] == [f"2025-02-21 0{hour}:00" for hour in (3, 4, 5)]
    assert traces["As stored"]["2025-02-21 04:00"] is None
    window.follow("All of it")
    whole = drawn(page)["As stored"]
    assert len(whole) <= 4000 and whole["2025-02-19 12:00"] == 4000 and min(whole) < "2023-01-03"
    window.follow("Wed 19 Feb 2025, 12:00")
    assert len(drawn(page)["As stored"]) == 5 * 24

    window.follow("Load against temperature")
    working, off = (list(drawn(page)[name].values()) for name in ("Working days", "Weekends and holidays"))
    assert sum(working) / len(working) > sum(off) / len(off) and max(working) < 2000


def test_the_next_hour_and_the_weeks_are_drawn_as_the_api_gives_them(window, town):
    def given(query):
        points = town.ok("GET", f"{SERIES}/forecasts/{query}as_of=latest")["points"]
        return pytest.approx({point["start"][:16].replace("T", " "): point["value"] for point in points}, rel=1e-6)

    page = window.open(town, PAGES)
    window.follow("Next hour")
    assert drawn(page)["Forecast, with its 90% band"] == given("next-hour?")
    assert max(drawn(page)["Measured"]) == "2025-03-05 08:00"
    window.follow("Weeks")
    window.press("Train a weekly model")
    window.follow("4 weeks")
    assert drawn(page)["Forecast, with its 90% band"] == given("weekly?")
    week = synthetic_history(SETTINGS, "2023-01-02", NOW).between("2025-02-24", "2025-03-03").load.mean()
    assert drawn(page)["Measured"]["2025-02-24 00:00"] == pytest.approx(week, rel=0.02)


def test_a_training_is_scheduled_and_deleted(window, town):
    page = window.open(town, f"{PAGES}/schedules")
    window.press("Add the training")
    expect(page.locator("#schedules tbody")).to_contain_text("Every Sunday at 02:00")
    (schedule,) = town.ok("GET", f"{SERIES}/schedules")["schedules"]
    assert (schedule["action"], schedule["method"], schedule["cron"]) == ("train", "auto", "0 2 * * 0")
    window.press("Delete Train auto")
    expect(page.get_by_text("Nothing is scheduled")).to_be_visible()


def test_a_schedules_runs_are_listed(client, context, trained, clock):
    client.post(f"{trained}/schedules", json={"action": "issue", "cron": "5 * * * *"}).ok()
    clock.advance(minutes=5)
    tick(context)
    assert "Wed 5 Mar 2025, 09:05 Issue next-day succeeded" in text(client, f"{NORTH}/schedules")


@pytest.mark.parametrize(
    ("cron", "words"),
    [
        ("5 * * * *", "Every hour at :05"),
        ("30 9 * * 1-5", "Monday to Friday at 09:30"),
        ("0 2 * * 7", "Every Sunday at 02:00"),
        ("0 2 15 * *", "On day 15 of each month at 02:00"),
        ("*/5 9 * * *", None),
    ],
)
def test_common_cron_expressions_read_as_words(cron, words):
    assert cron_words(cron) == words


def test_any_hour_is_compared_and_a_bad_day_costs_only_the_comparison(explained, clock):
    rest_of_today, tomorrow = (int(clock()) + hours * 3600 for hours in (3, 27))
    assert "Wednesday's load at 12:00 is " in text(explained, f"{NORTH}/why", at=rest_of_today)
    assert "Wednesday's expected load" in text(explained, f"{NORTH}/why", at=tomorrow)
    shown = text(explained, f"{NORTH}/why", compare="2020-01-01")
    assert "compare must be a day from" in shown and "Baseline" in shown


def test_a_total_without_readings_has_every_view(client, trained):
    client.create("both", members=["north"])
    pages = "/console/series/both"
    assert "Thursday's peak is " in text(client, f"{pages}/why")
    assert (
        chart(client, f"{pages}/next-hour")["traces"][-1]["y"] == chart(client, f"{NORTH}/next-hour")["traces"][-1]["y"]
    )
    for page in ("weekly", "schedules", "data/history"):
        assert "both" in text(client, f"{pages}/{page}")


@pytest.mark.parametrize(
    ("expression", "shown"),
    [
        ("-4e-06 + 1.23456*X1**2 - 2*(L_0930 - 4200.4)", "−4×10−6 + 1.235·X12 − 2·(L0930 − 4,200)"),
        ("a - (b - c)*(-2)", "a − (b − c)·(−2)"),
        ("min(max(a*b, -1), 2)", "[a·b]2−1"),
    ],
)
def test_typesetting_rounds_and_keeps_the_brackets_that_matter(expression, shown):
    assert typeset(expression).replace("\u202f", "").striptags() == shown
