"""Every kind of job. A new kind is one function and one line here."""

from collections.abc import Callable

from forecasting.core.progress import Progress
from service.operations.context import Context
from service.operations.jobs import Commit
from service.operations.models import backtests, training
from service.storage.jobs import Job

Work = Callable[[Context, Job, Progress], Commit]
"""Does the long part and stores nothing, since it may be cancelled, or run again after a crash."""

KINDS: dict[str, Work] = {
    training.KIND: training.run,
    backtests.KIND: backtests.run,
}
