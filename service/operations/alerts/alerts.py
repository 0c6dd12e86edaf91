"""The list of alerts. It makes no forecast, so it stays quick however many series there are."""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from sqlalchemy import Connection

from forecasting.core.clock import DAY, HOUR
from forecasting.features.freshness import MODEL_DAYS
from forecasting.totals.gathering import MemberUnavailable
from service.operations.access.callers import ANYONE, Caller
from service.operations.alerts.kinds import Alert, Finding, finding
from service.operations.context import Context
from service.operations.series.misdated import load_end
from service.operations.series.selection import Selection, selected
from service.storage.alerts import facts
from service.storage.alerts.facts import SeriesState
from service.storage.series import series as stored

OVERDUE_MINUTES = 15
"""Set by judgement: long enough for the workers to get through a large network's 09:00."""
_BATCH = 2000
_EVERY_SERIES = Selection()


def listed(
    context: Context,
    selection: Selection = _EVERY_SERIES,
    caller: Caller = ANYONE,
    *,
    code: str | None = None,
    severity: str | None = None,
    after: tuple[str, str] = ("", ""),
    limit: int | None = None,
) -> list[Alert]:
    """By series and then by code. ``after`` is the ``name`` of the last one of the page before."""
    with context.database.read() as connection:
        among: Collection[str] | None = caller.series
        if selection.ids is not None:
            among = [series.id for series in selected(connection, selection, caller)]
        wanted = (
            alert
            for alert in open_alerts(context, connection, among, selection.tag, after[0])
            if code in (None, alert.finding.code)
            and severity in (None, alert.finding.severity)
            and (alert.series_id != after[0] or alert.finding.code > after[1])
        )
        return list(islice(wanted, limit))


def open_alerts(
    context: Context,
    connection: Connection,
    among: Collection[str] | None = None,
    tag: str | None = None,
    first: str = "",
) -> Iterator[Alert]:
    now = context.now()
    while True:
        states = facts.states(connection, first, _BATCH + 1, among, tag)
        of_work = _of_work(connection, states[:_BATCH], now)
        for state in states[:_BATCH]:
            found = [*_of_load(context, connection, state, now), *of_work.get(state.key, ())]
            found += (Finding(**each) for each in state.findings or ())
            yield from (Alert(state.key, state.id, state.timezone, each) for each in sorted(found))
        if len(states) <= _BATCH:
            return
        first = states[-1].id


def _of_load(context: Context, connection: Connection, state: SeriesState, now: int) -> Iterator[Finding]:
    end, hours = state.load_end, context.settings.alert_silent_hours
    if end is None and not state.is_total:
        yield finding("no_load", state.created_at, "The series has no load. Upload its history.")
        return
    if not state.has_model:
        yield finding("no_model", state.created_at, "No model is active. Train one, or activate one.")
    # The interval under way may have been sent already.
    if end is not None and end > now + HOUR:
        end = load_end(connection, stored.by_key(connection, state.key), now)
        if end != state.load_end:
            detail = "Some load bears a date in the future, and is left out of forecasts. Delete it."
            yield finding("future_load", min(end or now, now), detail)
    if end is None or now - end <= min(hours * HOUR, MODEL_DAYS * DAY):
        return
    late = finding("stale_load", end + hours * HOUR, "")
    if now - end > MODEL_DAYS * DAY:
        detail = f"The newest load is {(now - end) // DAY:,} days old, and a model accepts {MODEL_DAYS} at most."
        yield late._replace(title="Load too old", severity="alarm", detail=f"{detail} Check the feed from the meter.")
    else:
        yield late._replace(
            detail=f"The newest load is {(now - end) / HOUR:.1f} hours old. Check the feed from the meter."
        )


def _of_work(connection: Connection, states: Sequence[SeriesState], now: int) -> dict[int, list[Finding]]:
    keys = [state.key for state in states]
    troubles = {
        "schedule_failed": (facts.failed_issues(connection, keys), "Schedule {subject} issued no forecast. {cause}"),
        "schedule_overdue": (
            facts.overdue_schedules(connection, keys, now - OVERDUE_MINUTES * 60),
            "Schedule {subject} was due to {cause}, and has not run. Check that a worker is running and keeps up.",
        ),
        "training_failed": (
            facts.failed_trainings(connection, keys),
            "The last training, job {subject}, failed. {cause}",
        ),
        "export_failed": (
            facts.failed_exports(connection, keys),
            "Issued forecast {subject} could not be written to the export folder ({cause}). It will be tried again.",
        ),
    }
    found: dict[int, list[Finding]] = {}
    for code, (by_series, wording) in troubles.items():
        for key, trouble in by_series.items():
            # A key that sees the total may not see the member, which has alerts of its own.
            cause = MemberUnavailable.UNNAMED if trouble.code == MemberUnavailable.code else trouble.cause
            detail = wording.format(subject=trouble.subject, cause=cause)
            found.setdefault(key, []).append(finding(code, trouble.since, detail))
    return found
