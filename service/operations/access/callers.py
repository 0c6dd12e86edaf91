"""Who is calling, and what they may do."""

from dataclasses import dataclass

from service.errors import Forbidden

ROLES = ("read", "write", "admin")
"""Each may do all that those before it may."""


@dataclass(frozen=True)
class Caller:
    name: str | None
    """The key's, or None while the service is open."""
    role: str
    series: frozenset[str] | None = None
    """The ids that the key is limited to, or None for every series."""

    def can(self, role: str) -> bool:
        return ROLES.index(self.role) >= ROLES.index(role)

    def sees(self, series_id: str) -> bool:
        return self.series is None or series_id in self.series

    def require_role(self, role: str) -> None:
        if not self.can(role):
            raise Forbidden(
                f"This needs the role {role}, and the key {self.name!r} has the role {self.role}. Use another key.",
                code="role_too_low",
            )

    def require_series(self, series_id: str | None) -> None:
        """None stands for something that concerns every series."""
        if self.series is not None and series_id not in self.series:
            allowed = ", ".join(sorted(self.series)[:10]) + (", ..." if len(self.series) > 10 else "")
            raise Forbidden(
                f"The key {self.name!r} is limited to the series {allowed}, and this lies outside. Use another key.",
                code="series_not_allowed",
            )


ANYONE = Caller(None, "admin")
"""The caller of a service that has never had a key."""
