"""Answers each request from its own data folder, in a process that has never made a forecast."""

import json
import multiprocessing
import sys
from contextlib import closing
from pathlib import Path

import lightgbm  # noqa: F401  (once, and not in every process)

from service.operations.context import Context
from service.settings import Settings
from tests.service.helpers import Client, FakeClock


def answer(folder, path):
    with closing(Context(Settings(Path(folder)), FakeClock())) as context:
        return Client(context).get(path).json


if __name__ == "__main__":
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        json.dump(pool.starmap(answer, json.load(sys.stdin), chunksize=1), sys.stdout)
