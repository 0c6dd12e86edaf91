"""Every provider by name, set up from the operator's settings."""

from service.providers import met_norway, open_meteo
from service.providers.provider import Provider, ProviderError
from service.providers.transport import Transport
from service.settings import Settings

CREDITS = {"open-meteo": open_meteo.CREDIT, "met-norway": met_norway.CREDIT}
PUBLIC_URLS = {
    "forecast": "https://api.open-meteo.com",
    "archive": "https://archive-api.open-meteo.com",
    "paid forecast": "https://customer-api.open-meteo.com",
    "paid archive": "https://customer-archive-api.open-meteo.com",
    "met-norway": "https://api.met.no",
}


def provider_named(name: str, settings: Settings) -> Provider:
    """It calls nothing until it is asked for weather."""
    if name == "met-norway":
        if not settings.weather_contact:
            detail = "MET Norway's terms ask who is calling. Set CLEARLOAD_WEATHER_CONTACT to your email address."
            raise ProviderError(detail, code="provider_disabled")
        transport = Transport(met_norway.TITLE, settings.weather_contact)
        return met_norway.MetNorway(transport, settings.met_norway_url or PUBLIC_URLS["met-norway"])
    plan = "paid " if settings.open_meteo_key else ""
    return open_meteo.OpenMeteo(
        Transport(open_meteo.TITLE, settings.weather_contact),
        settings.open_meteo_url or PUBLIC_URLS[f"{plan}forecast"],
        # Whoever hosts it themselves may not be allowed to call the public service, so that is no fallback.
        settings.open_meteo_archive_url or settings.open_meteo_url or PUBLIC_URLS[f"{plan}archive"],
        settings.open_meteo_key,
    )
