"""Training, comparing and activating models."""

from forecasting import METHODS, PRODUCTS
from service.api.access import caller
from service.api.blueprint import context
from service.console import query
from service.console.blueprint import routes
from service.console.paging import page_of
from service.console.rendering import render_series
from service.console.work import current_jobs
from service.operations.models import borrowing, training
from service.operations.models import models as stored
from service.operations.series import series

PAGE_SIZE = 20


@routes.get("/series/<series_id>/models")
def models(series_id: str) -> str:
    overview = series.get(context(), series_id)
    found = stored.listed(context(), series_id, query.whole("before"), PAGE_SIZE + 1)
    page = page_of(found, PAGE_SIZE, lambda each: each.record.key)
    listed = {each.record.id for each in page.shown}
    # However many were trained since, what is in use stays in sight.
    others = [stored.get(context(), each) for each in sorted({*overview.active_models.values()} - listed)]
    rows = sorted([*page.shown, *others], key=lambda each: -each.record.key)
    return render_series(
        "models.html",
        overview,
        methods=METHODS.values(),
        jobs=current_jobs(series_id, training.KIND),
        rows=rows,
        products=[name for name in PRODUCTS if name != "curve" and any(name in each.record.scores for each in rows)],
        newest_active=max((each.record.key for each in rows if each.active_for), default=0),
        borrowed={each.record.id: borrowing.shown(each.record, caller()) for each in rows},
        page=page,
    )
