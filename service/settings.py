"""How one installation is set up. The field ``name`` is read from the variable ``CLEARLOAD_NAME``."""

import difflib
import ipaddress
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from service.errors import CannotStart

# SQLAlchemy is imported where it is used, since help and the commands that only talk HTTP would wait for it.
if TYPE_CHECKING:
    from sqlalchemy import URL

PREFIX = "CLEARLOAD_"
MIN_KEY_LENGTH = 16
MAX_WORKERS = 256
WEATHER_PROVIDERS = ("open-meteo", "met-norway")
HOST_PATTERN = r"[a-z0-9._-]{1,253}|\[[0-9a-f:]{2,39}\]"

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
        for name, parse in _PARSERS.items():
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
    known = [*(name.upper() for name in _PARSERS), *(f"{name.upper()}_FILE" for name in _SECRETS)]
    for variable in environment:
        name = variable.removeprefix(PREFIX)
        if name != variable and name not in known and (meant := difflib.get_close_matches(name, known, 1, 0.85)):
            raise CannotStart(f"{variable} is not a setting. Did you mean {PREFIX}{meant[0]}?")


def _whole(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not re.fullmatch("[0-9]{1,9}", text) or not least <= int(text) <= most:
            raise ValueError(f"a whole number from {least} to {most}")
        return int(text)

    return parse


def _one_of(*choices: str) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text.lower() not in choices:
            raise ValueError(f"one of {', '.join(choices)}")
        return text.lower()

    return parse


def _switch(text: str) -> bool:
    return _one_of("true", "false", "1", "0", "yes", "no")(text) in ("true", "1", "yes")


def _key(text: str) -> str:
    if len(text) < MIN_KEY_LENGTH or not re.fullmatch("[!-~]+", text):
        raise ValueError(f"at least {MIN_KEY_LENGTH} ASCII characters with no space; `openssl rand -hex 32` makes one")
    return text


def _database_url(text: str) -> str:
    from sqlalchemy.exc import ArgumentError

    from service.database_url import parsed

    expected = (
        "postgresql://USER:PASSWORD@HOST/NAME (with any @ or % in the password percent-encoded) or sqlite:///FILE"
    )
    try:
        url = parsed(text)
    except (ArgumentError, ValueError):
        raise ValueError(expected) from None
    if url.drivername == "sqlite" and url.database not in (None, "", ":memory:") and not (url.host or url.query):
        return text
    # After a bare @, the rest of the password would pass for the host, and be shown in messages.
    if url.drivername in ("postgres", "postgresql", "postgresql+psycopg") and "@" not in (url.host or ""):
        return text
    raise ValueError(expected)


def _artifacts_url(text: str) -> str:
    if "://" not in text:
        return str(Path(text).expanduser().resolve())
    if text.startswith("file:///"):
        return text.removeprefix("file://")
    if re.fullmatch(r"s3://[A-Za-z0-9._-]+(/[^?#*\[\]]*)?", text):
        return text.rstrip("/")
    raise ValueError("a folder or s3://BUCKET/PREFIX, whose credentials come from the AWS_* variables")


def _host_names(text: str) -> tuple[str, ...]:
    names = tuple(each.strip().lower().removesuffix(".") for each in text.split(","))
    if not all(re.fullmatch("[a-z0-9._-]+", name) for name in names):
        raise ValueError("host names with commas between, and with no scheme or port")
    return names


def _webhook_hosts(text: str) -> tuple[str, ...]:
    hosts = tuple(each.strip().lower() for each in text.split(","))
    if not all(re.fullmatch(f"({HOST_PATTERN})(:[1-9][0-9]{{0,4}})?", host) for host in hosts):
        raise ValueError("hosts with commas between, such as ems.example.com,10.0.0.7:8443, with no scheme or wildcard")
    return hosts


def _export_url(text: str) -> str:
    if "://" not in text or text.startswith("file:///"):
        return str(Path(text.removeprefix("file://")).expanduser().resolve())
    return _matching(r"(?!https?:|file:)[a-z0-9]+://\S+", "a folder, or an fsspec URL such as s3://BUCKET/PREFIX")(text)


def _networks(text: str) -> tuple[str, ...]:
    try:
        return tuple(str(ipaddress.ip_network(each.strip(), strict=False)) for each in text.split(","))
    except ValueError:
        raise ValueError("addresses or networks with commas between, such as 127.0.0.1,10.0.0.0/8") from None


def _providers(text: str) -> tuple[str, ...]:
    names = tuple(each.strip().lower() for each in text.split(","))
    if not set(names).issubset(WEATHER_PROVIDERS):
        raise ValueError(f"{' or '.join(WEATHER_PROVIDERS)}, or both with a comma between")
    return names


def _matching(pattern: str, expected: str) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise ValueError(expected)
        return text

    return parse


def _base_url(text: str) -> str:
    pattern = r"https?://([A-Za-z0-9._-]+|\[[0-9A-Fa-f:]+\])(:[0-9]{1,5})?(/[A-Za-z0-9._~%/-]*)?"
    return _matching(pattern, "a URL such as http://weather.example:8080, with no user or query")(text).rstrip("/")


_PARSERS: dict[str, Callable[[str], Any]] = {
    "data_dir": lambda text: Path(text).expanduser(),
    "database_url": _database_url,
    "artifacts_url": _artifacts_url,
    "admin_key": _key,
    "host": str,
    "port": _whole(0, 65535),
    "allow_unauthenticated": _switch,
    "allowed_hosts": _host_names,
    "trusted_proxies": _networks,
    "web_workers": _whole(1, MAX_WORKERS),
    "job_workers": _whole(0, MAX_WORKERS),
    "max_queued_jobs": _whole(1, 1_000_000),
    "lease_seconds": _whole(2, 3600),
    "log_format": _one_of("auto", "json", "text"),
    "log_level": _one_of("debug", "info", "warning", "error"),
    "weather_providers": _providers,
    "weather_contact": _matching(r"(?=.*[.@])[ -~]{3,200}", "an email address or a website, in ASCII"),
    "weather_fetch_minutes": _whole(30, 1440),
    "weather_history_days": _whole(0, 7320),
    "open_meteo_url": _base_url,
    "open_meteo_archive_url": _base_url,
    "open_meteo_key": _matching("[!-~]{1,200}", "ASCII characters with no space"),
    "met_norway_url": _base_url,
    "alert_silent_hours": _whole(1, 168),
    "alert_check_minutes": _whole(0, 1440),
    "webhook_hosts": _webhook_hosts,
    "export_url": _export_url,
    "keep_jobs_days": _whole(1, 36_500),
    "keep_audit_days": _whole(1, 36_500),
    # A forecast reads the weather forecasts of the last 80 days.
    "keep_weather_forecasts_days": _whole(90, 36_500),
    "keep_deliveries_days": _whole(1, 36_500),
}
