import gzip
import io
import json

import joblib
import pytest

from forecasting import METHODS, dump_model, load_model
from forecasting.errors import UnreadableModel
from tests.forecasting.released.samples import FOLDER, answers

FILES = sorted(FOLDER.glob("v*/*.joblib.gz"))


def content(method):
    return gzip.decompress((FOLDER / "v1" / f"{method}.joblib.gz").read_bytes())


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}-{path.name}")
def test_a_released_file_still_gives_its_forecasts(path):
    model = load_model(gzip.decompress(path.read_bytes()))
    expected = json.loads(path.with_name(f"{model.method}.json").read_text())
    assert answers(model) == {product: pytest.approx(numbers, rel=2e-4) for product, numbers in expected.items()}
    assert model.explanation().parts


@pytest.mark.parametrize("method", METHODS)
def test_a_file_names_no_class_of_the_project(method):
    written = dump_model(load_model(content(method)))
    assert b"forecasting." not in written
    assert b"lightgbm.basic" not in written


def test_a_file_from_a_newer_release_is_refused():
    current, file = joblib.load(io.BytesIO(dump_model(load_model(content("tree"))))), io.BytesIO()
    joblib.dump({**current, "version": current["version"] + 1}, file)
    with pytest.raises(UnreadableModel, match="newer release"):
        load_model(file.getvalue())


@pytest.mark.parametrize("length", [0, 100, -100])
def test_a_truncated_file_is_refused(length):
    with pytest.raises(UnreadableModel, match="damaged"):
        load_model(content("tree")[:length])
