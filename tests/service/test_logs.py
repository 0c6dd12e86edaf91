import json
import logging

import pytest

from service import logs

SECRET = 'pass/word"with-marks'


def line(message, *, as_json=True, error=None, **fields):
    trace = error and (type(error), error, None)
    record = logging.makeLogRecord({"msg": message, "levelname": "INFO", "exc_info": trace, "fields": fields})
    return logs.Formatter((SECRET, "load"), as_json=as_json).format(record)


def test_a_line_carries_what_its_thread_is_working_on():
    with logs.about(job_id="7"):
        inside = json.loads(line("load", status=200))
    assert (inside["message"], inside["level"], inside["job_id"], inside["status"]) == ("load", "info", "7", 200)
    assert "job_id" not in json.loads(line("load"))


@pytest.mark.parametrize("as_json", [True, False])
@pytest.mark.parametrize(
    "secret",
    [SECRET, "pass%2Fword%22with-marks", "clk_" + "marks" * 9, "Bearer unknown-key-with-marks", "x://me:marks@host"],
)
def test_no_part_of_a_line_shows_a_secret(secret, as_json):
    with logs.about(request_id=secret):
        written = line(f"got {secret}", as_json=as_json, error=ValueError(secret), path=f"/{secret}")
    assert "marks" not in written and "[hidden]" in written


@pytest.mark.parametrize("as_json", [True, False])
def test_a_users_text_cannot_forge_a_line(as_json):
    assert line("a\nb\r\x1b[2J\u2028", as_json=as_json).isprintable()
