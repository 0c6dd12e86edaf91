import pytest

from tests.service.providers.mock import weather_mock


@pytest.fixture
def mock(clock):
    with weather_mock(clock) as mock:
        yield mock
