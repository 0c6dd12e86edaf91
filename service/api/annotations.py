"""What the routes of events and of adjustments share."""

from typing import Any

from service.api.blueprint import context
from service.api.creation import Created, created
from service.api.replies import page
from service.operations.series import annotations
from service.storage.series.annotations import Annotation, Annotations, Content
from service.storage.series.series import Series


def body(series: Series, annotation: Annotation[Content]) -> dict[str, Any]:
    content, text = annotation.content, series.clock.text
    return {
        **vars(content),
        "id": annotation.id,
        "start": text(content.start),
        "end": text(content.end),
        "created_at": text(annotation.created_at),
        "withdrawn_at": None if annotation.withdrawn_at is None else text(annotation.withdrawn_at),
    }


def added(series: Series, annotation: Annotation[Content], new: bool) -> Created:
    return created(body(series, annotation), new)


def listing(rows: Annotations[Content], plural: str, series_id: str, query: dict[str, Any]) -> dict[str, Any]:
    series, found = annotations.listed(
        context(),
        rows,
        series_id,
        query.get("start"),
        query.get("end"),
        query["include_withdrawn"],
        {name: query[name] for name in ("name", "kind") if name in query},
        query.get("cursor"),
        query["limit"] + 1,
    )
    shown, following = page(found, query["limit"], lambda annotation: annotation.key)
    return {plural: [body(series, annotation) for annotation in shown], "next": following}
