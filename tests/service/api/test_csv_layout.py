"""The CSV of a forecast, laid out for a fixed importer."""

import pytest

from tests.service.cycle import adjustment

FIXED = "format=csv&csv_columns=value,start,model_value,q0.95,temperature,fallback&csv_delimiter=semicolon"


def table(reply, delimiter=";"):
    assert reply.status_code == 200, reply.text
    return [line.split(delimiter) for line in reply.text.splitlines()]


def test_the_columns_stay_as_they_are_on_the_day_of_an_adjustment(client, trained):
    before = table(client.get(f"{trained}/forecasts/next-day?{FIXED}"))
    client.post(f"{trained}/adjustments", json=adjustment()).ok()
    after = table(client.get(f"{trained}/forecasts/next-day?{FIXED}"))
    assert before[0] == after[0] == ["value", "start", "model_value", "q0.95", "temperature", "fallback"]
    assert [row[0] for row in before[1:]] == [row[2] for row in before[1:]] == [row[2] for row in after[1:]]
    assert [row[0] for row in before] != [row[0] for row in after]
    assert {tuple(row[4:]) for row in after[1:]} == {("", "")}


def test_every_route_gives_the_same_table_in_another_zone_with_decimal_commas(client, trained):
    layout = f"{FIXED}&csv_timezone=UTC&csv_decimal=comma"
    point = client.forecast(trained)["points"][0]
    issued = client.post(f"{trained}/issued-forecasts", json={}).ok()
    first, *others = (
        table(reply)
        for reply in (
            client.get(f"{trained}/forecasts/next-day?{layout}"),
            client.post(f"{trained}/forecasts/next-day?temperature_offset=0&{layout}"),
            client.get(f"{trained}/issued-forecasts/latest?{layout}"),
            client.get(f"{trained}/issued-forecasts/{issued['id']}?{layout}"),
            client.get(f"/v1/issued-forecasts/latest?series=north&{layout}"),
            client.post(f"/v1/forecasts?{layout}", json={"series": ["north"]}),
        )
    )
    assert first[1][:2] == [repr(point["value"]).replace(".", ","), "2025-03-06T05:00:00+00:00"]
    assert others == [first] * 5


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("format=csv&csv_columns=start,valeu", "names 'valeu'"),
        ("format=csv&csv_columns=q0.99", "needs its level in quantiles"),
        ("format=csv&csv_columns=start,start", "each once"),
        ("format=csv&csv_timezone=Mars", "csv_timezone 'Mars' is unknown"),
        ("format=csv&csv_decimal=comma", "another csv_delimiter"),
        ("csv_delimiter=tab", "only to CSV"),
    ],
)
def test_a_layout_that_cannot_be_given_is_refused(client, loaded, query, cause):
    assert cause in client.get(f"{loaded}/forecasts/next-day?{query}").problem(422)


def test_quantiles_may_be_repeated_or_joined_by_commas(client, loaded):
    repeated = client.get(f"{loaded}/forecasts/peak?quantiles=0.9&quantiles=0.1,0.5").ok()
    assert list(repeated["points"][0]["quantiles"]) == ["0.1", "0.5", "0.9"]
    for bad in ("", "0.1,", "0.1&quantiles=x"):
        client.get(f"{loaded}/forecasts/peak?quantiles={bad}").problem(422, "invalid_request")
