"""freq, campbell and curves, as a user calls them."""

import csv
import json
from math import tau

import pytest

from tests.support import CASES, command


@pytest.fixture(autouse=True)
def among_the_cases(monkeypatch):
    monkeypatch.chdir(CASES)


def table(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


def test_a_response_is_printed_and_written(tmp_path):
    outcome = command(
        "freq thin_oil.toml --input cut.fz --output cut.z --set 'pad.dead_volume=300 cm^3' --out", tmp_path
    )
    assert outcome.status == 0
    for words in ("UNSTABLE: pocket volume", "Static stiffness 1326 N/um", "Least dynamic stiffness", "table z"):
        assert words in outcome.out
    names = {"bode.png", "nyquist.png", "poles.png", "response.csv", "modes.csv", "summary.json", "report.html"}
    assert {path.name for path in tmp_path.iterdir()} == names
    summary = json.loads((tmp_path / "summary.json").read_text())
    largest = max(float(row["magnitude [(m)/(N)]"]) for row in table(tmp_path / "response.csv"))
    assert 1 / largest == pytest.approx(summary["least_dynamic_stiffness"], rel=0.01)
    assert "UNSTABLE: pocket volume" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("pair", "says"),
    [
        ("--input supply.pressure --output cut.z", "um/bar"),
        ("--input cut.fx --output cut.z", "does not respond"),
        ("--input drive.speed --output table.travel", "drifts without end"),
        ("", "STABLE"),
    ],
)
def test_any_pair_will_do_or_none(pair, says):
    assert says in command(f"freq round_pad.toml {pair}").out
    assert command(f"freq round_pad.toml {pair} --json").json["stable"] is True


def test_the_ross_table_is_in_the_axes_of_ross(tmp_path):
    """Its rotor lies along z and turns from x to y, so that kxy is positive however ours lies and turns."""
    turned = """--set shaft.moves=rx --set 'shaft.free=["y", "z"]' --set 'shaft.speed=-300 rad/s'"""
    assert command(f"freq journal.toml --bearing bearing {turned} --out", tmp_path).status == 0
    rows = table(tmp_path / "ross.csv")
    assert [float(rows[place]["frequency"]) for place in (0, -1)] == [0, 300]
    upright = f"freq journal.toml --bearing bearing --set 'shaft.speed=300 rad/s' --at '{300 / tau} Hz' --json"
    [expected] = command(upright).json["points"]
    assert expected["stiffness"]["xy"] > 0
    for term in ("xx", "xy", "yx", "yy"):
        assert float(rows[-1]["k" + term]) == pytest.approx(expected["stiffness"][term], rel=1e-6)
        assert float(rows[-1]["c" + term]) == pytest.approx(expected["damping"][term], rel=1e-6)


def test_the_table_for_ross_3_runs_over_speed_and_whirl_frequency(tmp_path):
    """Against the matrices of an upright rotor, at a speed and a frequency that are not the same."""
    turned = """--set shaft.moves=rx --set 'shaft.free=["y", "z"]' --set 'shaft.speed=-300 rad/s'"""
    assert command(f"freq journal.toml --bearing bearing {turned} --out", tmp_path).status == 0
    found = json.loads((tmp_path / "ross3.json").read_text())
    speeds, frequencies = found.pop("speed"), found.pop("frequency")
    assert [speeds[0], speeds[10], speeds[-1], frequencies[0], frequencies[37]] == pytest.approx(
        [0, 150, 300, 0, 1000 * tau]
    )
    assert set(found) == set(table(tmp_path / "ross.csv")[0]) - {"frequency"}
    assert {(len(rows), len(row)) for rows in found.values() for row in rows} == {(len(speeds), len(frequencies))}
    upright = "freq journal.toml --bearing bearing --set 'shaft.speed=150 rad/s' --at '1000 Hz' --json"
    [expected] = command(upright).json["points"]
    for term in ("xx", "xy", "yx", "yy"):
        assert found["k" + term][10][37] == pytest.approx(expected["stiffness"][term], rel=1e-6)
        assert found["c" + term][10][37] == pytest.approx(expected["damping"][term], rel=1e-6)
    # Beyond the table ROSS extrapolates, which can give a damping below zero.
    assert min(map(min, found["cxx"])) > 0
    assert frequencies[-1] == pytest.approx(1e5 * tau)


def test_a_bearing_over_speed():
    speeds = command("freq journal.toml --bearing bearing --up-to '200 rad/s' --json").json["speeds"]
    assert (speeds[-1]["speed"], speeds[-1]["frequency"]) == pytest.approx((200, 200 / tau))
    assert "kxy" in command("freq journal.toml --bearing bearing --up-to '200 rad/s'").out


@pytest.mark.parametrize(
    ("line", "says", "key"),
    [
        ("campbell journal.toml", "half-speed whirl", "onset"),
        ("curves metered_pad.toml --bearing pad --direction 0,0,-1", "no restrictor of its own", "curves"),
    ],
)
def test_campbell_and_curves_write_a_plot_a_table_and_a_report(line, says, key, tmp_path):
    name = line.split()[0]
    assert says in command(line, "--out", tmp_path).out
    assert len(table(tmp_path / f"{name}.csv")) > 40
    assert (tmp_path / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    assert says in (tmp_path / "report.html").read_text("utf-8")
    assert json.loads((tmp_path / "summary.json").read_text())[key]


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("freq round_pad.toml --input cut.fz", "--output: is missing"),
        ("freq round_pad.toml --at '1 Hz'", "--input: is missing"),
        ("freq round_pad.toml --bearing pad --input cut.fz", "give either"),
        ("freq round_pad.toml --bearing pat", "did you mean 'pad'"),
        ("freq round_pad.toml --input cut.z --output cut.fz", "no such quantity"),
        ("freq round_pad.toml --bearing pad --at 5", "needs a unit"),
        ("freq round_pad.toml --bearing pad --at '-5 Hz'", "between 0 Hz"),
        ("freq round_pad.toml --up-to '5 rpm'", "goes with --bearing"),
        ("freq thin_oil.toml --bearing pad --up-to '5 rpm'", "does not rotate"),
        ("campbell thin_oil.toml", "no body rotates"),
        ("campbell journal.toml --body shafts", "did you mean 'shaft'"),
        ("campbell journal.toml --up-to '0 rpm'", "above zero"),
        ("curves round_pad.toml --bearing pad --direction +z", "closes no gap"),
        ("curves round_pad.toml --bearing pad --direction down", "signed axis"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(line, says, tmp_path):
    outcome = command(line, "--out", tmp_path / "out")
    assert (outcome.status, outcome.out) == (2, "")
    assert says in outcome.err
    assert not (tmp_path / "out").exists()
