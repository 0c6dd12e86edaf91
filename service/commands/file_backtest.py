"""``clearload backtest FILE``: a past period replayed from files, with no server."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, BinaryIO

from forecasting.evaluation.backtest import backtest, check_backtest
from forecasting.evaluation.export import points_csv
from forecasting.evaluation.plan import Plan
from service import plain_json
from service.commands.file_history import as_failure, read_files
from service.commands.file_weather import with_fetched_weather
from service.commands.terminal import progress_bar
from service.providers.registry import CREDITS


def file_backtest(file: BinaryIO, flags: Mapping[str, Any], fields: Mapping[str, Any]) -> tuple[dict[str, Any], str]:
    """The plan and the report as the service would give them, and the points as CSV."""
    files = read_files(file, flags)
    with as_failure():
        plan = check_backtest(files.history, Plan(**fields))
        history = with_fetched_weather(files, flags, files.load_span[1], None) if flags["provider"] else files.history
        with progress_bar("Backtesting") as progress:
            found = backtest(history, plan, progress)
    credit = {"weather_credit": asdict(CREDITS[flags["provider"]])} if flags["provider"] else {}
    return json.loads(plain_json.dumps({"plan": asdict(found.plan), **found.to_dict(), **credit})), points_csv(found)
