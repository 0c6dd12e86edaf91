"""Gives thousands of series a model each, without the hours that training them all would take.

A copy has its own row and its own file, so the service loads and caches it as it would any other model.
"""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

import sqlalchemy as sa

from service.storage.ids import new_id


def copy_models(database_url: str, artifacts: Path, takers: Mapping[str, Sequence[str]]) -> None:
    """By the id of each series that has one model, the ids of those that get a copy. It suits any release's tables."""
    engine, found = sa.create_engine(sa.make_url(database_url).set(drivername="postgresql+psycopg")), sa.MetaData()
    with engine.begin() as connection:
        found.reflect(connection)
        series, models = found.tables["series"], found.tables["models"]
        keys = {row.id: row.key for row in connection.execute(sa.select(series.c.id, series.c.key))}
        for giver, names in takers.items():
            if not names:
                continue
            model = dict(connection.execute(models.select().filter_by(series_key=keys[giver])).mappings().one())
            original, rows = model.pop("key"), []
            for name in names:
                path = f"series/{keys[name]}/models/copy.joblib"
                (artifacts / path).parent.mkdir(parents=True, exist_ok=True)
                os.link(artifacts / model["path"], artifacts / path)
                rows.append(model | {"id": new_id(), "job_id": new_id(), "series_key": keys[name], "path": path})
            made = connection.execute(models.insert().returning(models.c.key, models.c.series_key), rows).all()
            for table in (each for each in found.tables.values() if "model_key" in each.c):
                for row in connection.execute(table.select().filter_by(model_key=original)).mappings().all():
                    owners = ({"model_key": key, "series_key": owner} for key, owner in made)
                    connection.execute(
                        table.insert(), [{name: each.get(name, row[name]) for name in row} for each in owners]
                    )
        connection.execute(series.update().values(version=series.c.version + 100))
        connection.execute(sa.text("ANALYZE"))
    engine.dispose()
