"""``clearload worker``, but for a pause in mid-training that lasts while the file named by HOLD exists."""

import os
import time
from pathlib import Path

from service.cli import main
from service.jobs.kinds import KINDS
from service.operations.models import training


def train(context, job, progress):
    def report(share):
        progress(share)
        while share > 0 and Path(os.environ["HOLD"]).exists():
            progress(share)
            time.sleep(0.02)

    return training.run(context, job, report)


if __name__ == "__main__":
    KINDS[training.KIND] = train
    main(["worker"])
