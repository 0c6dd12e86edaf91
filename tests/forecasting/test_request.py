import pytest

from forecasting.adjustments import Adjustment
from forecasting.errors import InvalidInput
from tests.forecasting.town import CLOCK, TOWN, trained, values, widths

AS_OF = "2023-06-02T09:20"


def forecast(product="next-day", **options):
    return trained().forecast(TOWN, product, **{"as_of": AS_OF, **options})


@pytest.mark.parametrize(
    ("product", "options", "start", "count"),
    [
        ("next-hour", {}, "2023-06-02T10:00", 1),
        ("next-hour", {"as_of": "2023-06-02T09:00"}, "2023-06-02T09:00", 1),
        ("next-day", {}, "2023-06-03T00:00", 24),
        ("next-day", {"as_of": "2023-06-02"}, "2023-06-02T00:00", 24),
        ("next-day", {"date": "2023-06-10"}, "2023-06-10T00:00", 24),
        ("curve", {}, "2023-06-02T10:00", 48),
        ("curve", {"hours": 192}, "2023-06-02T10:00", 192),
    ],
)
def test_a_product_covers_its_period(product, options, start, count):
    points = forecast(product, **options).points
    assert (points[0].start.isoformat()[:16], len(points)) == (start, count)


def test_products_agree_where_they_overlap():
    curve, day = values(forecast("curve")), values(forecast())
    assert curve[14:38] == pytest.approx(day)
    assert values(forecast("next-hour")) == pytest.approx(curve[:1])
    assert values(forecast("energy")) == pytest.approx([day.sum()], rel=0.01)


@pytest.mark.parametrize(
    ("product", "options", "message"),
    [
        ("tomorrow", {}, "no product 'tomorrow'"),
        ("weekly", {}, "but not weekly"),
        ("next-day", {"date": "2023-06-02"}, "had begun"),
        ("peak", {"date": "2023-06-01"}, "had begun"),
        ("peak", {"date": "2023-06-01", "as_of": "2023-06-02"}, "had begun"),
        ("next-day", {"date": "2023-06-11"}, "The last is 2023-06-10"),
        ("next-day", {"hours": 3}, "hours applies to curve only"),
        ("energy", {"threshold": 1.0}, "threshold applies to peak only"),
        ("peak", {"threshold": float("nan")}, "finite"),
        ("curve", {"hours": 193}, "from 1 to 192"),
        ("curve", {"quantiles": [0.5, 1.0]}, "1.0 does not"),
        ("curve", {"quantiles": [float("nan")]}, "nan does not"),
        ("curve", {"quantils": [0.5]}, "no option 'quantils'"),
        ("curve", {"weather": "fine"}, "known or observed"),
        ("curve", {"as_of": "yesterday"}, "not a date or a time"),
    ],
)
def test_a_wrong_request_is_refused_with_its_cause(product, options, message):
    with pytest.raises(InvalidInput, match=message):
        forecast(product, **options)


def test_adjustments_apply_in_turn_and_only_where_they_reach():
    noon = CLOCK.time("2023-06-03T12:00")
    steps = [Adjustment(noon, noon + 5400, "add", 100), Adjustment(noon, noon + 3600, "scale", 2)]
    plain, found = values(forecast()), forecast(adjustments=steps)
    assert values(found)[11:15] == pytest.approx([plain[11], 2 * (plain[12] + 100), plain[13] + 50, plain[14]])
    assert [point.model_value for point in found.points[11:15]] == [None, plain[12], plain[13], None]
    (peak,) = forecast("peak", adjustments=steps).points
    assert (peak.peak_time.hour, peak.model_value) == (12, values(forecast("peak"))[0])
    assert peak.value == pytest.approx(values(found)[12], rel=0.005)
    assert peak.peak_hours[12].probability == 1


def test_setting_the_load_does_not_make_it_certain():
    noon = CLOCK.time("2023-06-03T12:00")
    found = forecast(adjustments=[Adjustment(noon, noon + 3600, "set", 500)])
    assert found.points[12].value == found.points[12].quantiles[0.5] == 500
    assert widths(found)[12] == pytest.approx(widths(forecast())[12] * 500 / values(forecast())[12])
