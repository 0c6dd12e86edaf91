import itertools

import pytest

from service.operations.access import keys


@pytest.fixture
def holder(client):
    """Makes a key, which closes the service, and returns a client that sends it."""
    numbers = itertools.count(1)

    def make(role, series=None):
        return client.with_key(keys.create(client.context, f"{role}-{next(numbers)}", role, series))

    return make
