"""Statements about thousands of rows at once."""

import json
from collections.abc import Iterable
from typing import Any

from sqlalchemy import ARRAY, ColumnElement, Connection, any_, column, func, literal, select


def one_of(connection: Connection, target: ColumnElement[Any], values: Iterable[Any]) -> ColumnElement[bool]:
    """Like ``IN``, with one parameter however many values there are, since databases limit the parameters."""
    if connection.dialect.name == "postgresql":
        return target == any_(literal(list(values), ARRAY(target.type)))
    return target.in_(select(column("value")).select_from(func.json_each(json.dumps(list(values)))))
