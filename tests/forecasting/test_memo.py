import pickle

import numpy as np

from forecasting.core.memo import Memo, fingerprint
from tests.forecasting.town import TOWN, trained, values, with_load


def test_a_memo_keeps_only_what_was_used_last():
    memo = Memo(2)
    assert [memo.get(key, lambda value=value: value) for value, key in enumerate("abacab")] == [0, 1, 0, 3, 0, 5]
    assert len(memo) == 2 and len(pickle.loads(pickle.dumps(memo))) == 0


def test_a_fingerprint_tells_shapes_types_and_names_apart():
    zeros = np.zeros(4)
    parts = [zeros, zeros.reshape(2, 2), zeros.astype(int), [zeros[:1], zeros[1:]], {"a": zeros}, {"b": zeros}]
    assert len({fingerprint(part) for part in parts}) == len(parts)
    assert fingerprint(zeros) == fingerprint(np.zeros(8)[::2])


def test_a_history_that_was_changed_in_place_gets_a_new_forecast():
    history = with_load(TOWN.load.copy()).between("2023-03-01", "2023-06-03")
    before = values(trained().forecast(history, as_of="2023-06-01", weather="observed"))
    history.load[-72:] *= 1.03
    assert (values(trained().forecast(history, as_of="2023-06-01", weather="observed")) > before).all()
