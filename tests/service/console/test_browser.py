"""The console in Chromium, against a real service."""

import csv
import re

import pytest
from playwright.sync_api import expect

from service.operations.access import keys
from service.operations.context import Context
from service.settings import Settings
from tests.service.console.browsing import number
from tests.service.helpers import town_csv
from tests.service.live import serving

MARKUP = "<a href='/x'>M</a><b>W&amp;"
SERIES, PAGES = "/v1/series/console-town", "/console/series/console-town"


def dropped(page, content):
    # The page shows before its scripts have run.
    page.wait_for_load_state()
    files = page.evaluate_handle(
        "text => { const files = new DataTransfer(); files.items.add(new File([text], 'town.csv')); return files }",
        content,
    )
    page.locator(".drop").dispatch_event("drop", {"dataTransfer": files})


@pytest.fixture(scope="module")
def town(server):
    """Its load ends as the night begins on which the clocks go back, and its unit is markup."""
    server.ok("PUT", SERIES, {"timezone": "America/New_York", "unit": MARKUP, "description": MARKUP})
    server.ok("POST", f"{SERIES}/observations", town_csv("2024-09-09", "2024-11-03"))
    server.finish(server.ok("POST", f"{SERIES}/models", {"method": "regression"}))
    yield server
    server.ok("DELETE", SERIES)


def test_an_empty_service_leads_through_upload_and_training_to_a_forecast_and_its_reasons(window, tmp_path):
    with serving(tmp_path) as server:
        page = window.open(server, "/")
        expect(page.get_by_text("There are no series yet")).to_be_visible()
        window.follow("New series")
        page.get_by_label("Name").fill("north")
        page.get_by_label("Time zone").fill("America/New_York")
        window.press("Create")

        expect(page.get_by_text("Nothing yet")).to_be_visible()
        dropped(page, town_csv())
        expect(page.locator(".facts")).to_contain_text("“load”")
        assert server.ok("GET", "/v1/series/north")["data"] == {}
        window.press("Confirm and store")
        expect(page.locator("#stored")).to_contain_text("Wed 5 Mar 2025, 09:00")

        window.follow("Train a model")
        page.get_by_label("Method").select_option("regression")
        window.press("Train")
        window.follow("See the forecast")
        curve = server.ok("GET", "/v1/series/north/forecasts/curve?as_of=latest&hours=39")["points"]
        lines = window.drawn()
        assert lines["Forecast"] == pytest.approx([point["value"] for point in curve], rel=1e-6)
        assert lines["90% band"] == pytest.approx([point["quantiles"]["0.95"] for point in curve], rel=1e-6)
        assert {"Measured", "50% band", "Temperature measured"} < lines.keys()
        (peak,) = server.ok("GET", "/v1/series/north/forecasts/peak?as_of=latest")["points"]
        (today,) = server.ok("GET", "/v1/series/north/forecasts/peak?as_of=latest&date=2025-03-05")["points"]
        expect(page.locator("#today")).to_contain_text(f"{today['value']:,.0f} MW at {today['peak_time'][11:16]}")
        expect(page.locator("#month-peak")).to_contain_text("Chance of March's peak")
        expect(page.locator("#load-chart")).to_contain_text(f"Peak {peak['value']:,.0f} at {peak['peak_time'][11:16]}")
        with page.expect_download() as download:
            page.get_by_text("Forecast as CSV").click()
        rows = csv.DictReader(download.value.path().read_text().splitlines())
        assert [float(row["value"]) for row in rows] == [point["value"] for point in curve]

        box = page.locator("#load-chart").bounding_box()
        page.locator("#load-chart").click(position={"x": box["width"] - 5, "y": 100})
        expect(page.locator("#picked")).to_contain_text("Thu 6 Mar 2025, 23:00")
        *steps, total = map(number, page.locator("#contributions .waterfall tbody td:nth-child(3)").all_inner_texts())
        assert sum(steps) == pytest.approx(total, abs=0.3)
        assert total == pytest.approx(curve[-1]["value"], abs=0.06)

        window.follow("GMDH network")
        window.press("Train the gmdh model")
        expect(page.get_by_role("progressbar")).to_be_visible()
        expect(page.locator(".box.result")).to_be_visible()
        by_gmdh = server.ok("GET", "/v1/series/north/forecasts/next-day?as_of=latest&model=gmdh")["points"][-1]
        assert number(page.locator(".equations td.number").last.text_content()) == pytest.approx(by_gmdh["value"], 1e-5)

        expect(page.locator(".typeset .fraction").first).to_be_visible()
        expect(page.locator("#kinds")).to_contain_text("An input on a common scale")
        expect(page.locator("#polynomial sub").first).to_be_visible()

        window.follow("Tree rules")
        window.press("Train the tree model")
        by_tree = page.locator(".box.leaf.fired .name").text_content()
        expected = server.ok("GET", "/v1/series/north/forecasts/peak?as_of=latest&model=tree")["points"][0]
        assert number(by_tree) == pytest.approx(expected["value"], abs=0.5)
        assert len(set(server.ok("GET", "/v1/series/north")["active_models"].values())) == 1

        window.follow("Drivers")
        expect(page.locator(".small-chart .scatterlayer .trace")).to_be_attached()
        window.follow("Overview")
        expect(page.get_by_role("row", name="north")).to_contain_text(f"{peak['value']:,.0f} MW")


def test_a_repeated_hour_is_read_twice_by_keyboard_on_the_series_clock(window, town):
    page = window.open(town, PAGES)
    assert len(window.drawn()["Forecast"]) == 25
    page.locator("#load-chart").focus()
    for label in ("01:00 EDT", "01:00 EST"):
        page.keyboard.press("ArrowRight")
        expect(page.locator(".readout b")).to_have_text(f"Sun 3 Nov, {label}")
    page.keyboard.press("Enter")
    expect(page.locator("#picked")).to_contain_text("Sun 3 Nov 2024, 01:00 EST")


def test_an_adjustment_is_entered_and_withdrawn_and_markup_stays_text(window, town):
    page = window.open(town, f"{PAGES}/adjust")
    before = window.drawn()["Forecast"]
    expect(page.locator("#load-chart .ytitle")).to_have_text(MARKUP)
    page.locator("[name=start]").first.select_option(label="Sun 3 Nov, 01:00 EST")
    page.locator("[name=end]").first.select_option(label="Sun 3 Nov, 02:00")
    for label, value in {"Amount": "50", "Reason": MARKUP, "Author": MARKUP}.items():
        page.get_by_label(label).fill(value)
    page.keyboard.press("Enter")
    expect(page.locator("#adjustments .prose")).to_have_text(MARKUP * 2)
    changes = [new - old for new, old in zip(window.drawn()["Forecast"], before, strict=True)]
    assert changes == pytest.approx([0, 0, 50] + [0] * 22, abs=0.01)
    assert page.locator("a[href='/x']").count() == 0
    window.press(f"Withdraw {MARKUP}")
    expect(page.get_by_role("status")).to_have_text("Withdrawn.")
    assert window.drawn()["Forecast"] == before


def test_a_file_is_stored_only_as_its_corrected_reading_showed(window, server):
    server.ok("PUT", "/v1/series/console-upload", {"timezone": "UTC"})
    page = window.open(server, "/console/series/console-upload/data")
    content = b"time,load\n03/04/2021 00:00,5\n03/04/2021 01:00,6\n"
    page.locator("[type=file]").set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": content})
    expect(page.locator("#upload").get_by_role("alert")).to_contain_text("date_order")
    window.excuse("422")
    page.get_by_label("Order of dates").select_option("dmy")
    expect(page.locator("[data-reading] tbody")).to_contain_text("2021-04-03 00:00")
    page.get_by_label("Unit of the file's load").fill("GW")
    expect(page.get_by_text("Confirm and store")).to_be_disabled()
    page.keyboard.press("Enter")
    expect(page.locator("[data-reading] tbody")).to_contain_text("5000")
    window.press("Confirm and store")
    expect(page.get_by_role("status")).to_contain_text("2 new")
    stored = server.ok("GET", "/v1/series/console-upload/observations")["observations"]
    assert stored[0] == {"timestamp": "2021-04-03T00:00:00+00:00", "load": 5000}
    server.ok("DELETE", "/v1/series/console-upload")


def test_tariff_registers_are_named_and_added_up(window, server):
    server.ok("PUT", "/v1/series/console-meter", {"timezone": "UTC", "unit": "kW"})
    page = window.open(server, "/console/series/console-meter/data")
    rows = (f"2024-01-15T{hour:02d}:00Z,{9000 + hour * hour},{500 + 2 * hour}\n" for hour in range(24))
    dropped(page, "time,T1 kWh,T2 kWh\n" + "".join(rows))
    expect(page.locator("#upload").get_by_role("alert")).to_contain_text("load_column")
    window.excuse("422")
    # Set without events, so that no half-corrected reading is asked for.
    page.get_by_label("Column of the load").evaluate("field => field.value = 'T1 kWh'")
    page.get_by_label("Further columns to add").evaluate("field => field.value = 'T2 kWh'")
    page.get_by_label("The load column is").select_option("true")
    expect(page.locator(".facts")).to_contain_text("“T1 kWh + T2 kWh”, in kWh, as the differences of a register")
    server.ok("DELETE", "/v1/series/console-meter")


def test_a_new_series_cannot_take_the_name_of_another(window, town):
    page = window.open(town, "/console/new")
    page.get_by_label("Name").fill("console-town")
    page.get_by_label("Time zone").fill("America/New_York")
    window.press("Create")
    expect(page.get_by_role("alert")).to_contain_text("There is a series console-town already")
    assert town.ok("GET", SERIES)["description"] == MARKUP


def test_a_model_is_rolled_back_and_a_backtest_is_run(window, town):
    first = town.ok("GET", SERIES)["active_models"]["next-day"]
    town.finish(town.ok("POST", f"{SERIES}/models", {"method": "regression"}))
    page = window.open(town, f"{PAGES}/models")
    window.press(f"Roll back to this regression · {first[:6]}")
    expect(page.get_by_role("status")).to_contain_text("is active")
    assert town.ok("GET", SERIES)["active_models"]["next-day"] == first

    window.follow("Backtests")
    page.get_by_label("auto", exact=True).uncheck()
    page.get_by_label("regression", exact=True).check()
    page.get_by_label("From").fill("2024-10-31")
    window.press("Run")
    page.locator(".backtest h2 a").click()
    expect(page.locator(".small-chart .scatterlayer .trace")).to_be_attached()
    result = town.ok("GET", f"{SERIES}/backtests")["backtests"][0]["results"][0]
    expect(page.get_by_role("row", name="regression").first).to_contain_text(f"{result['overall']['mape']:.2f}%")


def test_the_other_forms_send_what_the_api_takes(window, town):
    page = window.open(town, f"{PAGES}/schedules")
    window.press("Add the schedule")
    window.press("Pause Issue next-day")
    expect(page.get_by_role("status")).to_have_text("Paused.")
    schedule = town.ok("GET", f"{SERIES}/schedules")["schedules"][0]
    assert (schedule["cron"], schedule["enabled"]) == ("0 9 * * *", False)

    window.follow("Adjust")
    for label, value in {"Starts": "2024-12-24T08:00", "Ends": "2024-12-24T12:00", "Name": "Fair"}.items():
        page.get_by_label(label).fill(value)
    window.press("Enter the event")
    expect(page.locator("#events tbody")).to_contain_text("Tue 24 Dec 2024, 08:00")

    window.follow("Models")
    page.get_by_label("Method").select_option("tree")
    page.locator("[data-for=tree] summary").click()
    page.locator("[data-for=tree] [name='params.alpha']").fill("0.05")
    window.press("Train")
    expect(page.get_by_text("Training tree finished")).to_be_visible()
    assert town.ok("GET", f"{SERIES}/models")["models"][0]["params"]["alpha"] == 0.05


def test_a_page_left_open_says_when_it_is_out_of_date_and_keeps_what_was_typed(window, town):
    window.page.clock.install()
    page = window.open(town, "/console/?q=console-town")
    expect(page.get_by_role("row", name="console-town")).to_contain_text("end of data")
    page.get_by_label("Find").fill("half a wo")
    page.context.set_offline(True)
    page.clock.fast_forward(61_000)
    expect(page.locator("#connection")).to_contain_text("This page is out of date")
    window.excuse("ERR_INTERNET_DISCONNECTED")
    page.context.set_offline(False)
    page.clock.fast_forward(61_000)
    expect(page.locator("#connection")).to_be_hidden()
    expect(page.get_by_label("Find")).to_have_value("half a wo")
    expect(page.get_by_label("Find")).to_be_focused()


def test_the_chart_follows_the_theme_and_fits_a_laptop_and_a_wall(window, town):
    page = window.open(town, PAGES)
    paper, sizes = page.locator("#load-chart .main-svg").first, []
    expect(paper).to_have_css("background-color", "rgb(255, 255, 255)")
    window.press("Dark theme")
    expect(paper).to_have_css("background-color", "rgb(24, 31, 41)")
    for width, height in ((1024, 700), (3840, 2160)):
        page.set_viewport_size({"width": width, "height": height})
        expect(paper).to_have_attribute("width", str(page.locator("#load-chart").evaluate("box => box.clientWidth")))
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        sizes.append(page.locator("#load-chart .xtick").last.bounding_box()["height"])
    assert sizes[1] > 2 * sizes[0]
    window.follow("Models")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")


def test_a_key_signs_in_with_its_role_until_it_is_revoked(window, tmp_path):
    with serving(tmp_path) as server:
        for name in ("north", "south"):
            server.ok("PUT", f"/v1/series/{name}", {"timezone": "UTC"})
        context = Context(Settings(tmp_path))
        reader, writer = keys.create(context, "wall", "read", ["north"]), keys.create(context, "desk", "write")

        def sign_in(key):
            page.get_by_label("API key").fill(key)
            page.keyboard.press("Enter")

        page = window.open(server, "/console/series/north/data")
        sign_in("wrong")
        expect(page.get_by_role("alert")).to_contain_text("unknown or has been revoked")
        window.excuse("401")
        sign_in(reader)
        expect(page.get_by_text("Your key may only read")).to_be_visible()
        assert page.evaluate("document.cookie") == ""
        window.follow("Overview")
        expect(page.locator("tbody th a")).to_have_text(["north"])
        window.press("Sign out")

        sign_in(writer)
        window.follow("south")
        window.follow("Data")
        page.get_by_label("Description").fill("By the river")
        window.press("Save")
        expect(page.locator(".heading")).to_contain_text("By the river")
        expect(page.get_by_text("Delete the series")).to_have_count(0)
        keys.revoke(context, "desk")
        context.close()
        window.press("Save")
        expect(page.get_by_role("alert")).to_contain_text("no longer signed in")
        window.excuse("401")
        page.reload()
        expect(page).to_have_url(re.compile("/console/sign-in"))


def test_a_first_file_fills_in_the_settings_of_a_new_series(window, server):
    page = window.open(server, "/")
    window.follow("New series")
    page.wait_for_load_state()
    page.get_by_label("Time zone").fill("America/New_York")
    content = town_csv("2025-03-01", resolution_minutes=30).replace("load", "Load (kW)", 1).encode()
    page.get_by_label("Fill in from a file").set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": content}
    )
    expect(page.locator(".facts")).to_contain_text("30 minutes")
    expect(page.get_by_label("Interval (minutes)")).to_have_value("30")
    expect(page.get_by_label("Unit of load")).to_have_value("kW")
    page.get_by_label("Name").fill("previewed")
    window.press("Create")
    expect(page.get_by_text("Nothing yet")).to_be_visible()
    assert server.ok("GET", "/v1/series/previewed")["resolution_minutes"] == 30
    server.ok("DELETE", "/v1/series/previewed")
