"""What differs on Windows, as far as it can be had anywhere: code pages, files held open, and names of any case."""

import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import hydnet
from hydnet.files.output import csv_text
from tests.support import CASES, ROOT, command

RUN = CASES / "load_step.toml"


@pytest.mark.parametrize("code_page", ["cp1252", "cp932", "ascii"])
def test_redirected_output_takes_any_title(code_page):
    line = [sys.executable, "-m", "hydnet", "steady", CASES / "round_pad.toml", "--set", "title=Kukač 主軸 ☃"]
    done = subprocess.run(line, capture_output=True, env=os.environ | {"PYTHONIOENCODING": code_page})
    assert done.returncode == 0
    assert done.stdout.decode(code_page).startswith("Kukac ")


def test_an_unexpected_error_is_no_failed_check(monkeypatch):
    monkeypatch.setattr("hydnet.analysis.transient.simulation.simulate", lambda *_, **__: 1 / 0)
    outcome = command("run", RUN)
    assert outcome.status == 4
    assert "there is no verdict: ZeroDivisionError" in outcome.err
    assert "Traceback" not in outcome.err


def test_a_file_that_is_held_open_is_named_and_all_old_ones_stay(tmp_path, monkeypatch):
    assert command("run --out", tmp_path, RUN).status == 0
    before, replace = {path.name: path.read_bytes() for path in tmp_path.iterdir()}, Path.replace

    def as_on_windows(source, target):
        if "summary.json" in (source.name, Path(target).name):
            raise PermissionError(13, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    outcome = command("run --set 'pad.gap=35 um' --out", tmp_path, RUN)
    assert outcome.status == 2
    assert "summary.json" in outcome.err
    assert "Excel" in outcome.err
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_an_input_is_known_under_another_name(tmp_path):
    """A second link to a file stands in for its name in other letters."""
    (tmp_path / "MODEL.TOML").write_bytes(brief := (ROOT / "models/briefs/pad.toml").read_bytes())
    if not (tmp_path / "model.toml").exists():
        (tmp_path / "model.toml").hardlink_to(tmp_path / "MODEL.TOML")
    assert "would overwrite an input" in command("design --out", tmp_path, tmp_path / "MODEL.TOML").err
    assert (tmp_path / "model.toml").read_bytes() == brief


def test_a_model_that_was_edited_is_kept_and_one_that_was_not_is_replaced(tmp_path):
    def design(*more):
        return command("design --out", tmp_path, ROOT / "models/briefs/pad.toml", *more)

    assert (design().err, design("--set", "title=another").err) == ("", "")
    model = tmp_path / "model.toml"
    for copy in ("model.edited.toml", "model.edited-2.toml"):
        model.write_text(edited := f"# For {copy}.\n{model.read_text('utf-8')}", "utf-8")
        assert f"it is kept as {copy}" in design().err
        assert (tmp_path / copy).read_text("utf-8") == edited
    assert "# For" not in model.read_text("utf-8")


def test_excel_gets_a_mark_where_it_would_misread_the_text():
    marked = [csv_text([name], [[1.5]]).startswith("\ufeff") for name in ("gap", "Lager_vorn_ä", "ID.gap")]
    assert marked == [False, True, True]


def test_tables_can_have_decimal_commas_and_read_back(tmp_path):
    assert command("run --decimal-comma --out", tmp_path / "comma", RUN).status == 0
    assert command("run --out", tmp_path / "point", RUN).status == 0
    commas = pd.read_csv(tmp_path / "comma/signals.csv", sep=";", decimal=",")
    assert commas.equals(pd.read_csv(tmp_path / "point/signals.csv"))
    assert len(hydnet.load_log(tmp_path / "comma/signals.csv")) == len(commas)
