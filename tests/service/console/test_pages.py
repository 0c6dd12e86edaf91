import csv

import pytest

from tests.service.console.reading import NORTH, SERIES_PAGES, chart, line, link, source, text
from tests.service.helpers import town_csv

API = "/v1/series/north"


def values(forecast):
    return pytest.approx([point["value"] for point in forecast["points"]], rel=1e-6)


def test_every_page_of_an_empty_series_says_what_to_do(client, series):
    for page in SERIES_PAGES:
        shown = text(client, NORTH + page)
        assert any(
            advice in shown for advice in ("Upload", "No load", "Issue them on a schedule", "Nothing is scheduled")
        ), page


@pytest.mark.parametrize(
    "body", ["timestamp,load\n2025-03-05T07:00,0\n", "timestamp,temperature\n2025-03-05T07:00,4\n"]
)
def test_every_page_copes_with_a_single_reading(client, series, body):
    client.upload(series, body)
    for page in SERIES_PAGES:
        assert "/v1/" not in text(client, NORTH + page)


def test_without_a_model_the_forecast_is_declared_a_fallback(client, loaded):
    for page in ("", "/why", "/what-if"):
        shown = text(client, NORTH + page)
        assert "profile of similar days" in shown
        assert "Train or activate one under Models." in shown


def test_every_page_works_when_the_newest_load_is_years_old(explained, clock):
    clock.advance(days=3650)
    for page in SERIES_PAGES:
        assert 'class="notice alarm" role="alert">' not in source(explained, NORTH + page)
    assert "The newest load ends 10 years ago" in text(explained, NORTH)
    assert line(chart(explained, NORTH), "forecast")[-24:] == values(explained.forecast(API, as_of="latest"))


def test_the_chart_holds_what_the_api_gives(explained):
    found = chart(explained, NORTH)
    assert line(found, "forecast") == values(explained.forecast(API, "curve", hours=39))
    assert line(found, "issued") == values(explained.get(f"{API}/issued-forecasts/latest").ok())
    assert found["labels"][found["lines"]["issued"].index(line(found, "issued")[0])] == "Tue 4 Mar, 00:00"
    readings = explained.get(f"{API}/observations?start=2025-03-03").ok()["observations"]
    assert line(found, "measured") == pytest.approx([row["load"] for row in readings])
    assert len(line(found, "temperatureUsed")) == 39
    likeliest = max(each["probability"] for each in explained.forecast(API, "peak")["points"][0]["peak_hours"])
    assert found["peak"]["hours"][0]["probability"] == likeliest


@pytest.mark.parametrize("weather", ["known", "observed"])
def test_a_past_day_is_replayed_from_its_own_midnight(explained, weather):
    query = {"date": "2025-02-20", "weather": weather}
    expected = values(explained.forecast(API, as_of="2025-02-20", weather=weather))
    assert line(chart(explained, NORTH, **query), "forecast") == expected
    table = explained.get(link(explained, NORTH, "Forecast as CSV", **query)).text
    assert [float(row["value"]) for row in csv.DictReader(table.splitlines())] == expected
    assert "Measured peak" in text(explained, NORTH, **query)


def test_a_day_that_is_not_over_has_no_measured_peak(explained):
    assert "Measured peak" not in text(explained, NORTH, date="2025-03-05")


def test_the_spring_day_has_no_two_o_clock(explained):
    labels = [label for label in chart(explained, NORTH, date="2025-03-09")["labels"] if label.startswith("Sun")]
    assert (len(labels), labels[1:3]) == (23, ["Sun 9 Mar, 01:00", "Sun 9 Mar, 03:00"])


def test_the_longest_span_from_the_last_day_stops_where_a_curve_does(explained):
    assert len(line(chart(explained, NORTH, date="2025-03-12", days=7), "forecast")) == 192


@pytest.mark.parametrize(("method", "heading"), [("neuro-fuzzy", "Membership grades"), ("local-ann", "Similar days")])
def test_a_model_that_serves_no_curve_has_its_peak_explained(client, loaded, method, heading):
    model = client.train(loaded, method)
    peak = client.forecast(loaded, "peak", model=model)["points"][0]["value"]
    shown = text(client, f"{NORTH}/why", model=model)
    assert f"Peak on Thu 6 Mar 2025: {peak:,.0f} MW" in shown
    assert heading in shown


def test_a_what_if_draws_the_apis_scenario_beside_the_forecast(explained):
    found = chart(explained, f"{NORTH}/what-if", offset=-6)
    assert line(found, "scenario") == values(
        explained.post(f"{API}/forecasts/curve?hours=39&temperature_offset=-6").ok()
    )
    assert sum(line(found, "scenario")) > sum(line(found, "forecast"))


@pytest.mark.parametrize(
    "query",
    [
        {"date": "soon"},
        {"date": "0001-01-01"},
        {"date": "2025-04-01"},
        {"days": "2"},
        {"weather": "fine"},
        {"offset": "nan"},
    ],
)
def test_a_bad_address_gets_a_page_that_offers_a_way_back(explained, query):
    assert "Start this page afresh" in text(explained, f"{NORTH}/what-if", 422, **query)


@pytest.mark.parametrize("query", [{"date": "1999-01-01"}, {"model": "tree"}, {"model": "gone"}])
def test_a_forecast_that_cannot_be_made_leaves_the_controls_and_says_why(explained, query):
    for page in ("", "/why", "/what-if", "/adjust"):
        markup = source(explained, NORTH + page, **query)
        assert 'class="notice alarm" role="alert">' in markup
        assert 'name="date"' in markup


def test_typed_text_is_never_markup(explained):
    typed = "</script><img src=x>\"'"
    explained.create(description=typed)
    explained.post(f"{API}/events", json={"name": typed, "start": "2025-03-06"}).ok()
    change = {"start": "2025-03-06", "operation": "add", "amount": 5, "reason": typed, "author": typed}
    explained.post(f"{API}/adjustments", json=change).ok()
    for path in ("/console/", *(NORTH + page for page in SERIES_PAGES)):
        assert "<img src=x>" not in source(explained, path, model=typed, q=typed)
        assert "<img src=x>" not in source(explained, path)
    assert f"Adjustment {typed} ({typed})" in text(explained, f"{NORTH}/why")


def test_the_overview_gives_the_peak_the_accuracy_and_what_needs_attention(explained, clock):
    peak = explained.forecast(API, "peak")["points"][0]["value"]
    mape = explained.get(f"{API}/accuracy").ok()["products"][0]["overall"]["mape"]
    shown = text(explained, f"{NORTH}/row")
    assert f"{peak:,.0f} MW" in shown
    assert f"{mape:.2f}%" in shown
    assert shown.endswith("Nothing")
    clock.advance(hours=5)
    assert text(explained, f"{NORTH}/row").endswith("5 hours ago Wed 5 Mar 2025, 09:00 Load is late")


def test_a_failed_training_needs_attention_and_shows_its_cause(client, loaded):
    client.post(f"{loaded}/models", json={"method": "regression"}).ok()
    client.delete(f"{loaded}/observations?start=2025-01-01&end=2025-03-01").ok()
    client.run_jobs()
    assert "Training failed" in text(client, f"{NORTH}/row")
    assert "Upload more history" in text(client, f"{NORTH}/models")


def test_the_overview_is_paged_searched_and_filtered(explained):
    for number in range(30):
        explained.create(f"feeder-{number:02d}", description="Harbour" if number == 28 else None)
    assert source(explained, "/console/").count("data-fill") == 25
    assert source(explained, "/console/", page=9).count("data-fill") == 6
    assert source(explained, "/console/", page=2, show="flagged").count("data-fill") == 5
    assert "feeder-28" in text(explained, "/console/", q="harb")
    assert "No series matches" in text(explained, "/console/", q="south")


def test_long_lists_are_paged_from_the_newest(client, series):
    client.upload(series, town_csv("2025-03-01"))
    for day in range(1, 10):
        client.post(f"{series}/events", json={"name": f"Fair {day}", "start": f"2025-04-0{day}"}).ok()
    assert "Fair 1" not in text(client, f"{NORTH}/adjust")
    older = client.get(link(client, f"{NORTH}/adjust", "Older")).text
    assert ("Fair 1" in older, "Fair 2" in older) == (True, False)


def test_pages_link_within_the_prefix_that_the_service_is_mounted_at(explained):
    markup = explained.get(NORTH, base_url="http://localhost/grid").text
    assert 'href="/grid/v1/series/north/observations' in markup
    assert '="/console' not in markup
