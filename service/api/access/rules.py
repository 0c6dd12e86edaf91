"""What a route asks of its caller.

Unless it says otherwise, GET needs the role ``read`` and any other method ``write``. A key that is limited to some
series may use it only if its path names one of them, or a model, job or backtest of theirs. The decorators that say
otherwise go below the one that makes the route.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

SAFE_METHODS = frozenset({"GET", "HEAD", "OPTIONS"})

_View = TypeVar("_View", bound=Callable[..., Any])


@dataclass(frozen=True)
class Rule:
    public: bool = False
    role: str | None = None
    filters_series: bool = False

    def role_for(self, method: str) -> str:
        return self.role or ("read" if method in SAFE_METHODS else "write")


_DEFAULT = Rule()


def rule_of(view: Callable[..., Any]) -> Rule:
    return getattr(view, "access_rule", _DEFAULT)


def public(view: _View) -> _View:
    """It needs no key."""
    return _amend(view, public=True)


def needs(role: str) -> Callable[[_View], _View]:
    """A POST that needs only ``read`` must store nothing, and is not audited."""
    return lambda view: _amend(view, role=role)


def filters_series(view: _View) -> _View:
    """The view itself keeps to ``caller().series``, or shows nothing of any series."""
    return _amend(view, filters_series=True)


def _amend(view: _View, **changes: Any) -> _View:
    vars(view)["access_rule"] = replace(rule_of(view), **changes)
    return view
