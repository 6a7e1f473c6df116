"""The commands `steady`, `run` and `init`, as a user meets them."""

import csv
import json
import re
import subprocess
import sys

import pytest

from tests.support import CASES, ROOT, command


def test_steady_shows_each_pocket_in_workshop_units():
    outcome = command("steady", CASES / "rectangular_pad.toml")
    assert re.search(r"pad +29\.99 +2\.645 +0\.0303\d +26000", outcome.out)
    for heading in ("gap [um]", "pressure [bar]", "flow [l/min]", "temperature rise, at most [K]", "Pump power"):
        assert heading in outcome.out


def test_steady_shows_pocket_temperatures_only_where_heat_is_followed():
    followed = command("steady", ROOT / "models/grinding_spindle_circuit.toml").out
    assert re.search(r"temperature \[degC\]\s+─+\s+front\.1( +[\d.]+){5}", followed)
    assert "temperature [degC]" not in command("steady", CASES / "rectangular_pad.toml").out


def test_a_touchdown_at_standstill_shows_no_speed():
    outcome = command("run --set 'accumulator.volume=0.1 l'", ROOT / "scenarios/supply_loss.toml")
    assert re.search(r"pad touches down after [\d.]+ s, standing still\.", outcome.out)


def test_run_gives_the_verdict_first_and_writes_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = command("run", CASES / "hold_a_minute.toml")
    assert (outcome.status, outcome.out[:4]) == (0, "PASS")
    assert list(tmp_path.iterdir()) == []


def test_out_writes_signals_summary_and_a_self_contained_report(tmp_path):
    outcome = command("run --json --set 'accumulator.volume=0.05 l' --out", tmp_path, CASES / "hold_a_minute.toml")
    assert outcome.status == 1
    assert sorted(path.name for path in tmp_path.iterdir()) == ["report.html", "signals.csv", "summary.json"]
    assert json.loads((tmp_path / "summary.json").read_text()) == outcome.json

    rows = list(csv.DictReader((tmp_path / "signals.csv").open(encoding="utf-8-sig")))
    assert float(rows[0]["line.pressure [bar]"]) == pytest.approx(31.856, rel=1e-4)
    assert float(rows[-1]["time [s]"]) == 61

    report = (tmp_path / "report.html").read_text("utf-8")
    for words in ("FAIL", "runs empty", "The circuit", "Where the energy went", "Assumptions", "Inputs"):
        assert words in report
    assert not re.search(r"""(src|href)=["'](?!data:)""", report)


def test_out_is_written_though_nobody_reads_the_terminal(tmp_path):
    line = [sys.executable, "-m", "hydnet", "run", CASES / "hold_a_minute.toml", "--out", tmp_path]
    with subprocess.Popen(line, stdout=subprocess.PIPE) as process:
        process.stdout.close()
    assert process.returncode == 0
    assert (tmp_path / "report.html").exists()


def test_users_text_stays_text(tmp_path):
    title = r"<script>alert(1)</script> $\frac{a$ [bold red]"
    outcome = command(
        "run --out", tmp_path, CASES / "load_step.toml", "--set", f"title={title}", "--set", f"pad.source={title}"
    )
    report = (tmp_path / "report.html").read_text("utf-8")
    assert title in outcome.out
    assert "<script>" not in report
    assert report.count("&lt;script&gt;") >= 2


def test_bad_input_exits_2_naming_file_key_and_mend():
    outcome = command("run --json --set 'pump.sped=0 rpm'", CASES / "supply_loss.toml")
    assert (outcome.status, outcome.out) == (2, "")
    assert re.search(r"supply_loss\.toml.*pump\.sped.*did you mean 'speed'", outcome.err)


def test_a_failed_solve_exits_3_naming_time_and_part_and_keeps_the_results(tmp_path):
    outcome = command("run --set solver.max_steps=70 --out", tmp_path, CASES / "load_step.toml")
    assert outcome.status == 3
    assert re.search(r"stopped at [\d.]+ s, in (pad|table)", outcome.err)
    assert outcome.out.startswith("INCOMPLETE")
    assert (tmp_path / "signals.csv").exists()


def test_a_machine_that_cannot_float_exits_3():
    outcome = command("run --set 'supply.pressure=5 bar'", CASES / "load_step.toml")
    assert outcome.status == 3
    assert "pad overloaded" in outcome.err


def test_init_copies_the_examples_and_spares_edited_ones(tmp_path):
    assert command("init", tmp_path).status == command("init", tmp_path).status == 0
    copy = tmp_path / "models" / "grinding_spindle.toml"
    assert copy.read_bytes() == (ROOT / "models" / "grinding_spindle.toml").read_bytes()
    copy.write_text("mine")
    assert command("init", tmp_path).status == 2
    assert copy.read_text() == "mine"


def imported_by(*arguments):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "hydnet", *arguments], capture_output=True, text=True, cwd=ROOT
    )
    assert done.returncode == 0, done.stderr[-500:]
    return {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


def test_heavy_libraries_are_imported_only_on_demand():
    assert not imported_by("--help") & {"numpy", "scipy", "casadi", "pydantic", "pint", "networkx"}
    unneeded = {"matplotlib", "pandas", "sympy", "control", "skfem", "joblib", "hydnet.report.page"}
    assert not imported_by("run", "tests/cases/load_step.toml", "--json") & unneeded
