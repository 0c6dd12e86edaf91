"""Fields and schemas that several resources share."""

import re
from collections.abc import Iterable
from typing import Any

from marshmallow import INCLUDE, Schema, ValidationError, fields, validate

TIME = "2026-03-05T09:00:00-05:00"
ID = "5f0c1d9e7a3b42c8e6d1f470"


def about(description: str | None = None, example: Any = None, **keywords: Any) -> dict[str, Any]:
    """A field's documentation."""
    found = {"description": description, "example": example, **keywords}
    return {name: value for name, value in found.items() if value is not None}


class Reply(Schema):
    """A later release may add fields to any reply."""

    class Meta:
        unknown = INCLUDE


class Text(fields.String):
    """One line that any database can store."""

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> str:
        text = super()._deserialize(value, attr, data, **kwargs)
        if re.search(r"[\x00-\x1f\x7f\ud800-\udfff]", text):
            raise ValidationError("Must be one line of text, with no control characters.")
        return text


class Repeated(fields.List[Any]):
    """In a query string, a list with commas, or the parameter repeated as generated clients send it."""

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> list[Any]:
        return super()._deserialize([item for each in value for item in each.split(",")], attr, data, **kwargs)


class Moment(Text):
    """A date or a time. It stays text, since only the series' clock can read it."""

    def _deserialize(self, value: Any, attr: str | None, data: Any, **kwargs: Any) -> str:
        # The plus sign of an offset arrives as a space unless the client escaped it.
        text = super()._deserialize(value, attr, data, **kwargs)
        return re.sub(r"(\d:\d\d(?:\.\d+)?) (\d\d(?::?\d\d)?)$", r"\1+\2", text) if len(text) < 64 else text


def text(description: str | None = None, example: Any = None, **options: Any) -> fields.String:
    """A field that every such reply has. So are those from the next five functions."""
    return fields.String(metadata=about(description, example), **{"required": True, **options})


def number(description: str | None = None, example: Any = None, **options: Any) -> fields.Float:
    return fields.Float(metadata=about(description, example), **{"required": True, **options})


def count(description: str | None = None, example: Any = None, **options: Any) -> fields.Integer:
    return fields.Integer(metadata=about(description, example), **{"required": True, **options})


def time(description: str | None = None, example: str = TIME, **options: Any) -> fields.String:
    return fields.String(metadata=about(description, example, format="date-time"), **{"required": True, **options})


def many(item: Any, description: str | None = None, example: Any = None, **options: Any) -> fields.List[Any]:
    inner = fields.Nested(item) if isinstance(item, type) else item
    return fields.List(inner, metadata=about(description, example), **{"required": True, **options})


def by_name(value: Any, description: str | None = None, example: Any = None, **options: Any) -> fields.Dict:
    return fields.Dict(values=value, metadata=about(description, example), **{"required": True, **options})


def choice(choices: Iterable[str], description: str | None = None, **options: Any) -> fields.String:
    return fields.String(validate=validate.OneOf([*choices]), metadata=about(description), **options)


def whole(low: int, high: int, description: str, **options: Any) -> fields.Integer:
    return fields.Integer(validate=validate.Range(low, high), metadata=about(description), **options)


def page_limit() -> fields.Integer:
    return whole(1, 1000, "The most items on a page.", load_default=100)


class PageQuery(Schema):
    limit = page_limit()
    cursor = whole(-(2**53), 2**53, "Set by the previous page's `next`.")


class TableQuery(Schema):
    format = choice(("json", "csv"), "Default: by the Accept header, else JSON.")


class Page(Reply):
    next = text("The path and query of the next page, or null on the last.", allow_none=True)


class WarningSchema(Reply):
    code = text("Stable, for programs.", "estimated_weather")
    detail = text("For people.", "No weather forecast covers 24 of the hours, so they were estimated.")


class ProblemSchema(Reply):
    title = text(example="Not Found")
    status = count(example=404)
    code = text("Stable, for programs.", "series_not_found")
    detail = text("The cause and the remedy.", "There is no series 'north'. GET /v1/series lists them.")
    errors = by_name(fields.String(), "What is wrong with each field or parameter.", {}, required=False)


class HealthSchema(Reply):
    status = text(example="ok")
