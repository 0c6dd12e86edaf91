"""The members' warnings, carried up to their total as one for each code."""

from collections.abc import Iterable
from dataclasses import dataclass

from forecasting.errors import Notice

MOST_LISTED = 100
_MOST_IN_DETAIL = 10
_RENAMED = {"stale_load": "member_silent", "fallback": "member_fallback"}
_LEADS = {
    "member_silent": "No recent load has come from {}, which the total includes as forecast.",
    "member_fallback": "A fallback made the forecast of {}.",
    "member_adjusted": "The total includes adjustments of {}.",
    "member_unavailable": "There is no forecast of {}, whose load is counted as unaccounted for.",
}


@dataclass(frozen=True)
class MemberNotice(Notice):
    """A warning about series under a total, at any depth."""

    members: tuple[str, ...]
    """The first ``MOST_LISTED``."""
    count: int
    cause: str
    """What the first of them says."""


def lead(code: str, names: str) -> str:
    return _LEADS.get(code, "This concerns {}.").format(names)


class MemberWarnings:
    def __init__(self) -> None:
        self._found: dict[str, MemberNotice] = {}

    def add(self, member: str, warnings: Iterable[Notice]) -> None:
        by_code: dict[str, MemberNotice] = {}
        for each in warnings:
            new = each if isinstance(each, MemberNotice) else _about(member, each)
            if new.code not in by_code or isinstance(each, MemberNotice):
                by_code[new.code] = _joined(by_code.get(new.code), new)
        for code, new in by_code.items():
            self._found[code] = _joined(self._found.get(code), new)

    def notices(self) -> list[Notice]:
        """Those that name a silent or missing member come first."""
        return sorted(self._found.values(), key=lambda each: each.code not in _LEADS)


def _about(member: str, warning: Notice) -> MemberNotice:
    return _notice(_RENAMED.get(warning.code, warning.code), (member,), 1, warning.detail)


def _joined(old: MemberNotice | None, new: MemberNotice) -> MemberNotice:
    if old is None:
        return new
    return _notice(old.code, (*old.members, *new.members)[:MOST_LISTED], old.count + new.count, old.cause)


def _notice(code: str, members: tuple[str, ...], count: int, cause: str) -> MemberNotice:
    named = members[:_MOST_IN_DETAIL]
    more = f" and {count - len(named):,} more" if count > len(named) else ""
    detail = lead(code, f"the member{'s' * (count > 1)} {', '.join(named)}{more}")
    said = f" Of {members[0]}: {cause}" if count > 1 else f" {cause}"
    return MemberNotice(code, detail + (said if cause else ""), members, count, cause)
