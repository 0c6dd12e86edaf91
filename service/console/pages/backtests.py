"""Running backtests, and comparing the methods in one."""

from forecasting import METHODS
from forecasting.evaluation.plan import BACKTEST_PRODUCTS, DEFAULT_DAYS
from service.api.blueprint import context
from service.console import query
from service.console.blueprint import routes
from service.console.paging import page_of
from service.console.rendering import render_series
from service.console.work import current_jobs
from service.errors import NotFound
from service.operations.models import backtests as stored
from service.operations.series import series

PAGE_SIZE = 10


@routes.get("/series/<series_id>/backtests")
def backtests(series_id: str) -> str:
    found = [each.record for each in stored.listed(context(), series_id, query.whole("before"), PAGE_SIZE + 1)]
    return render_series(
        "backtests.html",
        series.get(context(), series_id),
        methods=[method for method in METHODS.values() if set(method.products) & set(BACKTEST_PRODUCTS)],
        products=BACKTEST_PRODUCTS,
        default_days=DEFAULT_DAYS,
        jobs=current_jobs(series_id, stored.KIND),
        page=page_of(found, PAGE_SIZE, lambda record: record.key),
    )


@routes.get("/series/<series_id>/backtests/<backtest_id>")
def backtest(series_id: str, backtest_id: str) -> str:
    overview, found = series.get(context(), series_id), stored.get(context(), backtest_id)
    if found.series.key != overview.series.key:
        raise NotFound("This backtest is of another series. Open it from that series' list of backtests.")
    return render_series("backtest.html", overview, record=found.record)
