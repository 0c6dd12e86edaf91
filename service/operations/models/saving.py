"""Storing a newly trained model, whether of one series or of a total."""

from typing import Any

from sqlalchemy import Connection

from forecasting import Model
from forecasting.totals.model import TotalModel
from service.operations.context import Context
from service.storage.artifacts import series_folder
from service.storage.ids import new_id
from service.storage.jobs import Job
from service.storage.models import models
from service.storage.models.models import ModelRecord
from service.storage.series.series import Series


def save_model(
    context: Context,
    connection: Connection,
    series: Series,
    job: Job,
    model: Model | TotalModel,
    content: bytes,
    **columns: Any,
) -> ModelRecord:
    """Writes ``content`` as its file, and then its row with any further ``columns``. The series is locked."""
    # Named after the job, so a second attempt overwrites whatever a crash left of the first.
    path = f"{series_folder(series.key)}/models/{job.id}.joblib"
    return models.insert(
        connection,
        id=new_id(),
        series_key=series.key,
        job_id=job.id,
        method=model.method,
        params=dict(model.params),
        products=list(model.products),
        trained_from=int(model.start),
        trained_to=int(model.end),
        scores=model.scores,
        weather=model.weather,
        path=path,
        sha256=context.artifacts.write(path, content),
        created_at=context.now(),
        **columns,
    )
