"""``clearload forecast FILE``."""

import csv
import io
import json
import re
import subprocess
import sys
from html.parser import HTMLParser

import pytest
from click.testing import CliRunner

from service.api.schemas.forecasts import PointSchema
from service.cli import main
from tests.service.helpers import NOW, town_csv
from tests.service.live import ROOT

ZONE = ("--timezone", "America/New_York", "--country", "US")


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, text):
        self.text += text


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "town.csv"
    path.write_text(town_csv())
    return path


def forecast(file, *flags, status=0, method="regression", **keywords):
    result = CliRunner().invoke(main, ["forecast", str(file), *ZONE, "--method", method, *map(str, flags)], **keywords)
    assert result.exit_code == status, result.output
    assert not result.exception or isinstance(result.exception, SystemExit)
    return result


def test_the_table_is_of_the_day_after_the_load_ends(file):
    result = forecast(file)
    assert sum(line.startswith("2025-03-06 ") for line in result.stdout.splitlines()) == 24
    assert "Warning: " in result.stdout
    assert "as MW at 60 minutes, with temperature" in result.stderr


def test_json_is_what_the_service_would_answer(file, client, series):
    client.upload(series, town_csv())
    client.train(series)
    found, served = json.loads(forecast(file, "--json").stdout), client.forecast(series, as_of="latest")
    assert found.keys() == served.keys()
    assert PointSchema(many=True).validate(found["points"]) == {}
    assert [each["value"] for each in found["points"]] == pytest.approx([each["value"] for each in served["points"]])


def test_csv_from_standard_input_keeps_warnings_off_standard_output():
    result = forecast(
        "-", "--format", "csv", "--quantiles", "0.2,0.8", "--product", "curve", "--hours", 3, input=town_csv()
    )
    rows = list(csv.reader(io.StringIO(result.stdout)))
    assert (rows[0], len(rows), rows[1][0]) == (["start", "end", "value", "q0.2", "q0.8"], 4, NOW)
    assert "Warning: " in result.stderr


def test_todays_peak_and_the_months_come_from_a_file(file):
    shown = forecast(file, "--product", "peak", "--date", "2025-03-05", "--month-peak").stdout
    assert "Measured so far" in shown and "Chance that this is the month's peak" in shown


def test_school_holidays_are_a_setting_of_the_series(file):
    assert "school holidays" in forecast(file, "--school-holidays", status=1).stderr


def test_the_resolution_is_the_files_own(file):
    file.write_text(town_csv("2025-02-01", resolution_minutes=30))
    assert len(json.loads(forecast(file, "--json", "--product", "next-hour").stdout)["points"]) == 2


def test_a_past_forecast_origin_trains_on_nothing_later(file):
    found = json.loads(forecast(file, "--json", "--as-of", "2025-03-01", "--weather", "observed").stdout)
    assert (found["warnings"], found["points"][0]["start"]) == ([], "2025-03-01T00:00:00-05:00")


def test_weather_after_the_load_is_a_forecast_but_weather_beside_it_is_not_known_in_advance(file):
    ahead = town_csv(NOW, "2025-03-08", ("temperature",)).splitlines(keepends=True)[1:]
    file.write_text(town_csv() + "".join(line.replace(",", ",,") for line in ahead))
    assert json.loads(forecast(file, "--json").stdout)["weather_source"] == "forecast"
    assert json.loads(forecast(file, "--json", "--as-of", "2025-03-01").stdout)["weather_source"] == "estimated"


@pytest.mark.parametrize("as_of", ["latest", "2025-03-01"])
def test_weather_may_come_from_a_file_of_its_own(file, tmp_path, as_of):
    file.write_text(town_csv(columns=("load",)))
    weather = tmp_path / "weather.csv"
    weather.write_text(town_csv(end="2025-03-08", columns=("temperature",)))
    found = json.loads(forecast(file, "--json", "--weather-file", weather, "--as-of", as_of).stdout)
    assert found["weather_source"] == "forecast"
    assert found["warnings"] == []


@pytest.mark.parametrize(
    ("method", "product", "words"),
    [
        ("regression", "next-day", "Contributions"),
        ("tree", "peak", "THEN"),
        ("least-squares", "weekly", "last equation"),
    ],
)
def test_the_report_has_the_chart_and_the_explanation_and_needs_nothing_else(file, tmp_path, method, product, words):
    report = tmp_path / "report.html"
    if product == "weekly":
        file.write_text(town_csv("2023-01-02"))
    assert forecast(file, "-o", report, "--product", product, method=method).stdout == ""
    page = Page(report.read_text())
    assert words in page.text
    assert page.tags.count("path") == 4
    assert not {"script", "link", "img"} & set(page.tags)
    assert not {"src", "href"} & {name for name, _ in page.attributes}


def test_names_and_units_stay_text_in_the_report_and_the_terminal(file, tmp_path):
    named = file.rename(tmp_path / "<img src=x>\x1b[2J.csv")
    report = tmp_path / "out\x1b]0;title\x07.html"
    result = forecast(named, "-o", report, "--unit", "<i>A</i>", color=True)
    page = Page(report.read_text())
    assert "<img src=x>\\x1b[2J.csv" in page.text
    assert "<i>A</i>" in page.text
    assert not {"img", "i"} & set(page.tags)
    assert "out\\x1b]0;title\\x07.html" in result.stderr


@pytest.mark.parametrize(
    ("flags", "status", "cause"),
    [
        (("--timezone", "Mars/Base"), 1, "IANA"),
        (("--product", "tomorrow"), 1, "no product 'tomorrow'"),
        (("--method", "magic"), 1, "magic"),
        (("--method", "tree"), 1, "serves peak, energy"),
        (("--param", "depth=3"), 1, "no parameter 'depth'"),
        (("--param", "depth"), 2, "NAME=VALUE"),
        (("--hours", 3), 1, "curve only"),
        (("--as-of", "2025-01-15"), 1, "days of load"),
        (("--as-of", "2026-01-01"), 1, "stale_load"),
        (("--quantiles", "low"), 2, "0.05,0.5,0.95"),
        (("--series", "north"), 2, "either FILE"),
        (("--model", "auto"), 2, "Use --method"),
        (("--json", "--format", "csv"), 2, "disagree"),
        (("--explain", "--format", "csv"), 2, "no place for explanations"),
        (("-o", "no/such/folder/out.csv"), 2, "not a folder"),
    ],
)
def test_a_wrong_request_ends_with_its_cause(file, flags, status, cause):
    result = forecast(file, *flags, status=status)
    assert cause in result.stderr
    assert result.stdout == ""


def test_the_input_is_never_overwritten(file):
    forecast(file, "-o", file, status=2)
    assert file.read_text() == town_csv()


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "out.csv").write_text("old")
    code = (
        "import pathlib, resource, sys; from service.commands.terminal import deliver;"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)); deliver('new' * 9999, pathlib.Path(sys.argv[1]))"
    )
    done = subprocess.run([sys.executable, "-B", "-c", code, tmp_path / "out.csv"], cwd=ROOT, capture_output=True)
    assert b"Could not write" in done.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_refusal_of_the_file_names_the_flag_that_settles_it(file):
    file.write_text("time,load\n03/04/2021 00:00,5\n03/04/2021 01:00,6\n")
    assert "--date-order" in forecast(file, status=1).stderr


def test_the_commands_import_no_numerical_library_until_they_run():
    code = "import sys, service.commands.engineer; sys.exit(bool({'numpy', 'rich', 'jinja2'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


def test_the_report_leads_with_the_comparison_and_draws_negative_bars_leftwards(file):
    html = forecast(file, "--product", "peak", "--format", "html", "--compare", "2025-03-02").stdout
    assert html.index("Thursday&#39;s peak is ") < html.index("<figure>")
    table = html.split("Contributions (")[1].split("</table>")[0]
    bars = re.findall(r'class="(up|down)" style="margin-left: ([\d.]+)%; width: ([\d.]+)%', table)
    assert {kind for kind, _, _ in bars} == {"up", "down"}
    zeros = [float(left) + (float(width) if kind == "down" else 0) for kind, left, width in bars]
    assert zeros == pytest.approx([zeros[0]] * len(zeros), abs=0.2)


def test_a_file_of_three_days_borrows_from_an_older_one_and_its_csv_can_be_fixed(file, tmp_path):
    new = tmp_path / "new.csv"
    new.write_text(town_csv("2025-03-02", seed=3))
    assert "like" in forecast(new, method="auto", status=1).stderr
    layout = ("--format", "csv", "--csv-columns", "start,value,warnings", "--csv-delimiter", "tab")
    header, first, *_ = forecast(new, "--like", file, *layout, method="auto").stdout.splitlines()
    assert header == "start\tvalue\twarnings"
    assert "borrowed_model" in first
