"""An integrator's client, generated from the OpenAPI document, does the main job against a real service."""

import json
import os
import subprocess

from tests.machine import missing
from tests.service.helpers import town_csv
from tests.service.live import ROOT, environment

TOOLS = ROOT / ".venv" / "client-generator" / "bin"

PROGRAM = """
import csv, datetime, json, sys, time
from clearload_client import Client, models
from clearload_client.api.forecasts import forecast_what_if, get_forecast
from clearload_client.api.jobs import get_job
from clearload_client.api.models import get_model, train_model
from clearload_client.api.observations import upload_observations
from clearload_client.api.series import put_series
from clearload_client.api.weather_forecasts import upload_weather_forecast

where = {"client": Client(sys.argv[1], raise_on_unexpected_status=True, httpx_args={"trust_env": False})}
series, moment = {"series_id": "generated", **where}, datetime.datetime.fromisoformat
put_series.sync(**series, body=models.SeriesSettings(timezone="America/New_York", country="US"))
rows = [
    models.Observation(timestamp=moment(start), load=float(load), temperature=float(temperature))
    for start, load, temperature in list(csv.reader(sys.stdin))[1:]
]
receipt = upload_observations.sync(**series, body=models.ObservationUpload(observations=rows))
ahead = [rows[-1].timestamp + datetime.timedelta(hours=hours) for hours in range(1, 48)]
run = models.WeatherUpload(observations=[models.WeatherRow(timestamp=each, temperature=2.0) for each in ahead])
upload_weather_forecast.sync(**series, body=run, issued_at=rows[-1].timestamp.isoformat())

job = train_model.sync(**series, body=models.Training(method=models.TrainingMethod.REGRESSION))
while job.finished_at is None:
    time.sleep(0.1)
    job = get_job.sync(job.id, **where)
score = get_model.sync(job.result.model_id, **where).scores["next-day"]

asked = {**series, "as_of": "latest", "quantiles": [0.05, 0.5, 0.95]}
forecast = get_forecast.sync(product=models.GetForecastProduct.NEXT_DAY, **asked)
what_ifs = (
    models.WhatIf(temperature_offset=-8.0),
    models.WhatIf(observations=[models.Observation(timestamp=each, temperature=-6.0) for each in ahead]),
)
colder = [forecast_what_if.sync(product=models.ForecastWhatIfProduct.NEXT_DAY, body=each, **asked) for each in what_ifs]
print(json.dumps({
    "inserted": receipt.inserted == len(rows),
    "read": [receipt.interpretation.format_, receipt.interpretation.columns["load"]],
    "scored": score.count > 0 and score.mape < 10,
    "forecast": [forecast.model.method, forecast.fallback, forecast.weather_source, len(forecast.points)],
    "levels": forecast.points[0].quantiles.additional_keys,
    "colder_is_higher": [each.points[12].value > forecast.points[12].value for each in colder],
}))
"""


def test_it_uploads_trains_and_forecasts_with_typed_bodies_and_replies(server, tmp_path):
    if not (TOOLS / "openapi-python-client").exists():
        missing("openapi-python-client (make install-dev)")
    (tmp_path / "config.json").write_text('{"post_hooks": []}')
    command = [TOOLS / "openapi-python-client", "generate", f"--path={ROOT / 'openapi.yaml'}", "--meta=none"]
    command += ["--config=config.json", "--output-path=clearload_client"]
    made = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert made.returncode == 0, made.stderr
    # It skips a body of text/csv, which the same routes take as a file. It must skip no route and no schema.
    assert not any(words in made.stdout + made.stderr for words in ("will not be generated", "Unable to")), made.stderr
    program = [TOOLS / "python", "-c", PROGRAM, server.url]
    variables = environment(PYTHONPATH=os.fspath(tmp_path))
    done = subprocess.run(program, input=town_csv(), env=variables, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == {
        "inserted": True,
        "read": ["json", "load"],
        "scored": True,
        "forecast": ["regression", None, "forecast", 24],
        "levels": ["0.05", "0.5", "0.95"],
        "colder_is_higher": [True, True],
    }
