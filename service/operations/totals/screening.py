"""Keeps the members that a limited key does not reach out of what it reads of their total."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from forecasting.errors import NotEnoughData, Notice
from forecasting.results import Forecast
from forecasting.totals.gathering import MemberUnavailable
from forecasting.totals.members import UNACCOUNTED
from forecasting.totals.warnings import MemberNotice, lead
from service.errors import Forbidden
from service.operations.access.callers import Caller

HIDDEN = "a member outside this key's series"


def sees(caller: Caller, name: str) -> bool:
    """What a total leaves unaccounted for is seen with that total."""
    return name == UNACCOUNTED or caller.sees(name.removesuffix(f" {UNACCOUNTED}"))


def require_names(caller: Caller, names: Iterable[str], what: str) -> None:
    if caller.series is not None and not all(sees(caller, name) for name in names):
        raise Forbidden(
            f"{what} would show series under the total that lie outside the key {caller.name!r}. Use another key.",
            code="series_not_allowed",
        )


def screened(forecast: Forecast, caller: Caller) -> Forecast:
    def shown(warning: Notice) -> Notice:
        if isinstance(warning, MemberNotice) and not _sees_all(caller, warning.members, warning.count):
            seen = tuple(name for name in warning.members if sees(caller, name))
            return replace(warning, detail=_detail(warning.code, seen), members=seen, cause="")
        return warning

    return forecast if caller.series is None else replace(forecast, warnings=tuple(map(shown, forecast.warnings)))


def screened_error(error: MemberUnavailable, caller: Caller) -> NotEnoughData:
    if caller.sees(error.member):
        return error
    return NotEnoughData(f"There is no forecast of {HIDDEN}, and so none of the total.", code=error.code)


def screened_failure(error: Mapping[str, str] | None, caller: Caller) -> Mapping[str, str] | None:
    """For the stored error of a job or of a schedule's run, which does not record apart whom it names."""
    if error and caller.series is not None and error["code"] == MemberUnavailable.code:
        return {**error, "detail": MemberUnavailable.UNNAMED}
    return error


def screened_document(document: Mapping[str, Any], caller: Caller) -> Mapping[str, Any]:
    """For a forecast in the archive, which another key may have issued."""
    if caller.series is None or "reconciliation" not in document:
        return document

    def warning(each: Mapping[str, Any]) -> Mapping[str, Any]:
        if "members" not in each or _sees_all(caller, each["members"], each["count"]):
            return each
        seen = [name for name in each["members"] if sees(caller, name)]
        return {**each, "detail": _detail(each["code"], seen), "members": seen}

    def point(each: Mapping[str, Any]) -> Mapping[str, Any]:
        if all(sees(caller, name) for name in each.get("explanation", {}).get("contributions", ())):
            return each
        return {name: value for name, value in each.items() if name != "explanation"}

    shown = {**document, "warnings": [*map(warning, document["warnings"])], "points": [*map(point, document["points"])]}
    if "members" in document:
        seen = (each for each in document["members"] if sees(caller, each["series"]))
        shown["members"] = [screened_document(each, caller) for each in seen]
    return shown


def screened_reconciliation(stated: Mapping[str, Any] | None, caller: Caller) -> Mapping[str, Any] | None:
    weights = stated["weights"] if stated else {}
    return stated and {**stated, "weights": {name: weight for name, weight in weights.items() if sees(caller, name)}}


def _sees_all(caller: Caller, names: Collection[str], count: int) -> bool:
    return count == len(names) and all(sees(caller, name) for name in names)


def _detail(code: str, seen: Collection[str]) -> str:
    return lead(code, " and ".join([*([", ".join(seen)] if seen else []), HIDDEN]))
