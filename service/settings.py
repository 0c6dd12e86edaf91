"""How one installation is set up. The field ``name`` is read from the variable ``CLEARLOAD_NAME``."""

import difflib
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from service.errors import CannotStart
from service.setting_parsers import PARSERS

# SQLAlchemy is imported where it is used, since help and the commands that only talk HTTP would wait for it.
if TYPE_CHECKING:
    from sqlalchemy import URL

PREFIX = "CLEARLOAD_"

_SECRETS = ("database_url", "admin_key", "open_meteo_key", "export_url")
"""These may also come from the file that ``CLEARLOAD_NAME_FILE`` names."""


@dataclass(frozen=True)
class Settings:
    data_dir: Path = Path("artifacts")
    database_url: str | None = field(default=None, repr=False)
    """None means SQLite, in the data folder."""
    artifacts_url: str | None = None
    """None means the data folder."""
    admin_key: str | None = field(default=None, repr=False)
    host: str = "127.0.0.1"
    port: int = 8000
    allow_unauthenticated: bool = False
    allowed_hosts: tuple[str, ...] = ()
    """Further names that a service with no key answers to."""
    trusted_proxies: tuple[str, ...] = ()
    """The networks whose X-Forwarded headers are believed."""
    web_workers: int = 2
    job_workers: int = 1
    max_queued_jobs: int = 1000
    lease_seconds: int = 15
    log_format: str = "auto"
    log_level: str = "info"
    weather_providers: tuple[str, ...] = ()
    """Those that stations may be fetched from."""
    weather_contact: str | None = None
    weather_fetch_minutes: int = 180
    weather_history_days: int = 1096
    open_meteo_url: str | None = None
    """None, here and in the other URLs, means the provider's public service."""
    open_meteo_archive_url: str | None = None
    open_meteo_key: str | None = field(default=None, repr=False)
    met_norway_url: str | None = None
    alert_silent_hours: int = 3
    alert_check_minutes: int = 15
    webhook_hosts: tuple[str, ...] = ()
    """Each is a host, or a host and a port."""
    export_url: str | None = field(default=None, repr=False)
    keep_jobs_days: int | None = None
    """None, here and in the next three, means for ever."""
    keep_audit_days: int | None = None
    keep_weather_forecasts_days: int | None = None
    keep_deliveries_days: int | None = None

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ, **flags: Any) -> Self:
        """A flag that is not None overrides its variable. An empty variable counts as unset."""
        _refuse_misspellings(environment)
        values = {name: value for name, value in flags.items() if value is not None}
        for name, parse in PARSERS.items():
            if name not in values and (text := _text(environment, name)):
                try:
                    values[name] = parse(text)
                except ValueError as error:
                    shown = "" if name in _SECRETS or "://" in text else f", not {text[:60]!r}"
                    raise CannotStart(f"{_variable(name)} must be {error}{shown}.") from None
        if "met-norway" in values.get("weather_providers", ()) and "weather_contact" not in values:
            raise CannotStart(
                f"MET Norway's terms ask who is calling. Set {PREFIX}WEATHER_CONTACT to your email address."
            )
        return cls(**{**values, "data_dir": Path(values.get("data_dir", cls.data_dir)).resolve()})

    def environment(self) -> dict[str, str]:
        """The variables that give a child process these settings. On its command line, all could read the secrets."""
        variables = {f"{_variable(name)}_FILE": "" for name in _SECRETS}
        for each in fields(self):
            value = getattr(self, each.name)
            text = ",".join(value) if isinstance(value, tuple) else str(value)
            variables[_variable(each.name)] = "" if value is None else text
        return variables

    @property
    def database(self) -> "URL":
        from sqlalchemy import URL

        from service.database_url import parsed

        if self.database_url is None:
            return URL.create("sqlite", database=str(self.data_dir / "clearload.db"))
        url = parsed(self.database_url)
        return url if url.drivername == "sqlite" else url.set(drivername="postgresql+psycopg")

    @property
    def database_name(self) -> str:
        """Says which database this is, and gives away no secret."""
        from service.database_url import without_secrets

        url = self.database
        return str(url.database) if url.drivername == "sqlite" else without_secrets(url)

    @property
    def artifacts(self) -> str:
        return self.artifacts_url or str(self.data_dir)

    @property
    def secrets(self) -> tuple[str, ...]:
        """What no log may show."""
        url = self.database
        found = (self.admin_key, url.password, url.query.get("password"), self.open_meteo_key)
        in_export_url = re.findall("://[^/@:]*:([^/]+)@", self.export_url or "")
        return tuple(str(each) for each in (*found, *in_export_url) if each)


def _variable(name: str) -> str:
    return PREFIX + name.upper()


def _text(environment: Mapping[str, str], name: str) -> str:
    variable = _variable(name)
    text = environment.get(variable, "").strip()
    if name == "port" and text.startswith("tcp://"):
        # Kubernetes sets this in every pod of a namespace that has a service named clearload.
        return ""
    if name not in _SECRETS or not (path := environment.get(f"{variable}_FILE")):
        return text
    if text:
        raise CannotStart(f"Set {variable} or {variable}_FILE, not both.")
    try:
        text = Path(path).read_text(errors="replace").strip()
    except OSError as error:
        raise CannotStart(f"Cannot read the file that {variable}_FILE names ({error.strerror}).") from None
    if not text:
        raise CannotStart(f"The file that {variable}_FILE names is empty.")
    return text


def _refuse_misspellings(environment: Mapping[str, str]) -> None:
    """A slip in DATABASE_URL would start an empty database without a word, and one in ADMIN_KEY an open service."""
    known = [*(name.upper() for name in PARSERS), *(f"{name.upper()}_FILE" for name in _SECRETS)]
    for variable in environment:
        name = variable.removeprefix(PREFIX)
        if name != variable and name not in known and (meant := difflib.get_close_matches(name, known, 1, 0.85)):
            raise CannotStart(f"{variable} is not a setting. Did you mean {PREFIX}{meant[0]}?")
