import re
from pathlib import Path

import pandas as pd

import forecasting
from tests.forecasting.town import CLOCK, TOWN

PAGE = (Path(__file__).parents[2] / "docs" / "library.md").read_text()


def test_the_example_runs(tmp_path, monkeypatch, capsys):
    summer = TOWN.between("2023-06-01", "2023-07-20")
    columns = {"timestamp": map(CLOCK.text, summer.times), "load": summer.load, **summer.weather}
    pd.DataFrame(columns).to_csv(tmp_path / "load.csv", index=False)
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], {})
    printed = capsys.readouterr().out
    assert all(text in printed for text in ("2023-07-20 23:00:00-04:00", "q0.95", "THEN"))


def test_every_public_name_exists_and_is_on_the_page():
    assert all(getattr(forecasting, name) and name in PAGE for name in forecasting.__all__)
