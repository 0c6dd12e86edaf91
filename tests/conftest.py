from unittest import mock

import pytest
from hypothesis import HealthCheck, settings

from service.providers.registry import PUBLIC_URLS

# The same examples on every run, and no verdict that depends on how busy the machine is.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=50, suppress_health_check=[HealthCheck.too_slow]
)
settings.register_profile("thorough", settings.get_profile("seeded"), derandomize=False, max_examples=2000)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def no_public_weather_providers():
    """With no address to fall back on, a test that forgets its mock fails without opening a connection."""
    with mock.patch.dict(PUBLIC_URLS, dict.fromkeys(PUBLIC_URLS, "")):
        yield
