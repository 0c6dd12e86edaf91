from forecasting.engines.predictors import Progress
from service.operations.context import Context
from service.operations.jobs import Commit
from service.storage.jobs import Job

KIND = "backtest"


def run(context: Context, job: Job, progress: Progress) -> Commit:
    raise NotImplementedError
