"""Whether the service can do its work."""

from service.operations.context import Context
from service.storage import series


def check_ready(context: Context) -> None:
    """Raises if the database or the artifact store is out of reach."""
    with context.database.read() as connection:
        series.listed(connection, None, 1)
    context.artifacts.check()
