"""From the text of each setting to its value. A parser's ``ValueError`` says what the text must be."""

import ipaddress
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

MIN_KEY_LENGTH = 16
MAX_WORKERS = 256
WEATHER_PROVIDERS = ("open-meteo", "met-norway")
HOST_PATTERN = r"[a-z0-9._-]{1,253}|\[[0-9a-f:]{2,39}\]"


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
    # Imported here, since help and the commands that only talk HTTP would wait for SQLAlchemy.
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


PARSERS: dict[str, Callable[[str], Any]] = {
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
