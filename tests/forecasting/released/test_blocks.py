"""The pinned forecasts notice a change to any feature block, and old files do not notice a new one."""

import dataclasses
import io

import joblib
import pytest

from forecasting import dump_model, load_model
from forecasting.errors import UnreadableModel
from forecasting.features import linear
from forecasting.methods.auto.blocks import NONLINEAR
from forecasting.uncertainty.covariates import COVARIATES
from tests.forecasting.released import curves


def released_blocks():
    ensemble = curves.released_model("auto-long").forecaster.daily
    for kind, registry, fixture, blocks in (
        ("linear", linear.LINEAR, "regression-long", ensemble.predictor.regression.blocks),
        ("nonlinear", NONLINEAR, "auto-long", ensemble.predictor.members.blocks),
        ("covariate", COVARIATES, "regression-long", ensemble.pipeline.calibration.covariates.blocks),
    ):
        for block in blocks:
            yield pytest.param(registry, fixture, block, id=f"{kind}-{block.name}-{block.subject}".strip("-"))


@pytest.mark.parametrize(("registry", "fixture", "block"), list(released_blocks()))
def test_zeroing_a_block_moves_a_pinned_forecast(monkeypatch, registry, fixture, block):
    definition = registry.definitions[block.name]

    def zeroed(context, *subject):
        return definition.build(context, *subject) * ("".join(subject) != block.subject)

    monkeypatch.setitem(registry.definitions, block.name, dataclasses.replace(definition, build=zeroed))
    model, history = curves.released_model(fixture), curves.synthetic_series("city")
    asked = curves.questions(curves.FIXTURES[fixture], model.products)["measured weather"]
    pinned = curves.pinned_answers(fixture)["measured weather"]
    assert any(
        curves.differences({"": {label: curves.answer(model, history, question)}}, {"": {label: pinned[label]}})
        for label, question in asked.items()
    )


def with_first_block(**changes):
    content, file = joblib.load(io.BytesIO(dump_model(curves.released_model("regression-long")))), io.BytesIO()
    content["forecaster"]["predictor"]["blocks"][0] |= changes
    joblib.dump(content, file)
    return load_model(file.getvalue())


@pytest.mark.parametrize(("changes", "words"), [({"name": "tides"}, "newer release"), ({"width": 9}, "trained on 9")])
def test_a_block_that_cannot_be_built_as_it_was_is_refused(changes, words):
    with pytest.raises(UnreadableModel, match=words):
        with_first_block(**changes).forecast(curves.synthetic_series("city"), as_of="2024-07-04")


def test_an_upgraded_file_is_saved_and_read_again_unchanged():
    history, model = curves.synthetic_series("city"), curves.released_model("auto-long")
    again = load_model(dump_model(model))
    assert again.forecast(history, as_of="2024-07-04") == model.forecast(history, as_of="2024-07-04")
