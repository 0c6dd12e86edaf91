"""Adds a model file in the present format for each method that has none in that format's folder. It rewrites none."""

import gzip
import json

import numpy as np

from forecasting import METHODS, dump_model, train
from forecasting.evaluation.synthetic import synthetic_history
from forecasting.persistence.files import VERSION
from tests.forecasting.released.samples import FOLDER, HISTORY, SETTINGS, answers, synthetic_town

if not HISTORY.exists():
    made = synthetic_history(SETTINGS, "2022-11-01", "2024-04-01")
    np.savez_compressed(HISTORY, start=made.start, load=made.load, temperature=made.weather["temperature"])

for name, method in METHODS.items():
    path = FOLDER / f"v{VERSION}" / f"{name}.joblib.gz"
    if not path.exists():
        start = None if "weekly" in method.products or name == "regression" else "2024-01-01"
        model = train(synthetic_town().between(start, "2024-03-01"), name)
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(gzip.compress(dump_model(model), mtime=0))
        path.with_name(f"{name}.json").write_text(json.dumps(answers(model)) + "\n")
        print(f"Wrote {path}")
