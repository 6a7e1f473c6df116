from importlib.metadata import version

import pytest

from hydnet.analysis.steady import pseudo_transient
from tests.support import CASES, ROOT, command


def test_it_tells_the_sorts_apart_and_solves_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(pseudo_transient.PseudoTransientSolver, "settle", lambda *_, **__: pytest.fail("it solved"))
    (tmp_path / "log.csv").write_text("time [s];p [bar]\n0;1,5\n1;2,5\n")
    (tmp_path / "study.toml").write_text(
        f"format = 1\nstudy = 'size'\nmodel = '{CASES / 'round_pad.toml'}'\nrequire = ['pad.gap > 20 um']\n"
        "smallest = 'supply.pressure'\nbetween = ['10 bar', '50 bar']"
    )
    files = [CASES / "round_pad.toml", CASES / "load_step.toml", ROOT / "models" / "briefs" / "pad.toml"]
    outcome = command("check --json", *files, tmp_path / "study.toml", tmp_path / "log.csv")
    assert (outcome.status, outcome.err) == (0, "")
    assert [each["sort"] for each in outcome.json["files"]] == ["model", "scenario", "brief", "study", "log"]
    assert "p: 1.5 to 2.5 bar" in command("check", tmp_path / "log.csv").out


def test_it_lists_the_faults_of_every_file():
    outcome = command("check --json --set pad.gap=40 --set cut.fzz=1N", CASES / "round_pad.toml", CASES / "none.toml")
    assert outcome.status == 2
    assert [[fault["key"] for fault in each["faults"]] for each in outcome.json["files"]] == [
        ["pad.gap", "cut.fzz"],
        [""],
    ]
    assert outcome.err.count("error: ") == 3


def test_it_finds_what_shows_only_in_the_equations():
    outcome = command("""check --set 'table.free=["x", "z"]'""", CASES / "round_pad.toml")
    assert outcome.status == 2
    assert "no bearing resists x" in outcome.err


def test_the_version_is_that_of_the_installed_package():
    assert command("--version").out == f"hydnet {version('hydnet')}\n"
