"""``clearload train --tag``."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from service.commands.remote import Remote, Unavailable, path_of
from service.commands.terminal import Failure, json_text, note, say


def train_many(remote: Remote, body: Mapping[str, Any], *, wait: bool, as_json: bool) -> None:
    """It fails, once all have ended, if any series has no new model."""
    accepted = remote.json("POST", path_of("models"), body)
    jobs, errors, results = accepted["jobs"], accepted["errors"], {}
    try:
        for place, job in enumerate(jobs if wait else (), 1):
            try:
                results[job["series"]] = remote.wait(job, f"Training {job['series']} ({place:,} of {len(jobs):,})")
            except Unavailable:
                raise
            except Failure as failure:
                errors.append({"series": job["series"], "code": failure.code, "detail": failure.detail})
    except KeyboardInterrupt:
        for job in jobs[place:]:
            with suppress(Failure):
                remote.json("DELETE", path_of("jobs", job["id"]))
        raise
    if as_json:
        say(json_text({"results": results, "errors": errors} if wait else accepted))
    else:
        say(f"Trained {len(results):,} series." if wait else "\n".join(job["id"] for job in jobs))
        for error in errors:
            note(f"{error['series']}: {error['detail']}")
    if errors:
        raise Failure(f"{len(errors):,} of the series could not be trained.")
