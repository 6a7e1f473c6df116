"""The data come from equations written out here, with none of hydnet's laws, and get seeded noise."""

from functools import cache
from math import log, pi

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, curve_fit
from scipy.signal import lfilter

import hydnet
from hydnet import InputError
from hydnet.files.results.run import signals_csv
from hydnet.fitting.comparison import compare
from hydnet.fitting.estimation import fit
from hydnet.fitting.uncertainty import Block, noise_levels, uncertainty
from hydnet.scenario.log import Log
from tests.support import CASES, case, command

# The round pad of cases/round_pad.toml.
OUTER, INNER, VISCOSITY, MASS, SUPPLY = 0.1, 0.07, 0.04, 2000.0, 30e5
WEIGHT, SPREAD = 9.80665 * MASS, log(OUTER / INNER)
AREA = pi * (OUTER**2 - INNER**2) / (2 * SPREAD)
SQUEEZE = 1.5 * pi * VISCOSITY * (OUTER**4 - INNER**4 - (OUTER**2 - INNER**2) ** 2 / SPREAD)
LEAK = pi / (6 * VISCOSITY * SPREAD)
CAPILLARY = pi * 0.8e-3**4 / (128 * VISCOSITY * 0.3)

TRUE = {"oil.air_content": 0.02, "pad.restrictor.time_constant": 0.05, "pad.restrictor.supply_sensitivity": 0.6}
Q0, KR, VOLUME = 4e-6, 2.5, pi * INNER**2 * 2e-3 + 2e-3
CORNERS = [0, 0.05, 0.06, 0.5, 0.52, 1.0]
FORCES, SUPPLIES = [0, 0, -10e3, -10e3, -10e3, -10e3], [30e5, 30e5, 30e5, 30e5, 24e5, 24e5]
TIMES = np.linspace(0, 1, 401)


@cache
def regulated_pad():
    """Gap, pocket pressure and feed of the pad on a lagging PM regulator, under a load step and a sinking supply."""
    air, lag, sensitivity = TRUE.values()

    def feed(time, felt):
        supply = SUPPLY + sensitivity * (np.interp(time, CORNERS, SUPPLIES) - SUPPLY)
        return Q0 * (supply + (KR - 1) * felt) / SUPPLY

    def rates(time, states):
        gap, speed, pressure, felt = states
        force = AREA * pressure - SQUEEZE / gap**3 * speed - WEIGHT + np.interp(time, CORNERS, FORCES)
        capacitance = VOLUME * (1 / 1.4e9 + air * 101325 / (pressure + 101325) ** 2)
        inflow = feed(time, felt) - LEAK * gap**3 * pressure - AREA * speed
        return speed, force / MASS, inflow / capacitance, (pressure - felt) / lag

    pressure = WEIGHT / AREA
    start = (feed(0, pressure) / LEAK / pressure) ** (1 / 3), 0, pressure, pressure
    tolerances = {"rtol": 1e-8, "atol": [1e-13, 1e-10, 1e-2, 1e-2], "max_step": 5e-3}
    gap, _, pressure, felt = solve_ivp(rates, (0, 1), start, "BDF", TIMES, **tolerances).y
    return gap, pressure, feed(TIMES, felt)


def regulated_scenario(values):
    regulator = {"type": "pm_regulator", "q0": Q0, "kr": KR, "rated_pressure": SUPPLY, "rated_viscosity": VISCOSITY}
    model = case("round_pad", {"pad.restrictor": regulator, "pad.dead_volume": "2 l"}).with_changes(values)
    inputs = Log({"t [s]": CORNERS, "cut.fz [N]": FORCES, "supply.pressure [Pa]": SUPPLIES})
    return hydnet.Scenario(model=model, follow=[{"parameter": name, "log": inputs} for name in inputs.columns[1:]])


def regulated_log(noise=1.0, zero=0.0):
    (gap, pressure, flow), normal = regulated_pad(), np.random.default_rng(5).normal
    return Log(
        {
            "time [ms]": 1e3 * TIMES,
            "pad.gap [um]": 1e6 * gap + normal(zero, 0.05 * noise, len(TIMES)),
            "pad.pressure [bar]": pressure / 1e5 + normal(0, 0.02 * noise, len(TIMES)),
            "pad.flow [ml/s]": 1e6 * flow + normal(0, 0.03 * noise, len(TIMES)),
        }
    )


def test_the_true_model_leaves_just_the_noise():
    scenario = regulated_scenario(TRUE)
    assert compare(scenario, regulated_log(noise=0)).errors["pad.gap"].rms < 1e-9
    errors = compare(scenario, regulated_log(zero=300), zero=["pad.gap"]).errors
    assert [error.rms for error in errors.values()] == pytest.approx([0.05e-6, 0.02e5, 0.03e-6], rel=0.1)
    assert errors["pad.gap"].zero == pytest.approx(300e-6, abs=1e-8)


def test_air_lag_and_supply_sensitivity_from_a_noisy_log():
    guess = regulated_scenario(dict(zip(TRUE, (0.005, 0.02, 1.0), strict=True)))
    found = fit(guess, regulated_log(zero=300), list(TRUE), zero=["pad.gap"])
    assert (found.converged, found.warnings) == (True, [])
    for name, true in TRUE.items():
        estimate = found.estimates[name]
        assert abs(estimate.value - true) < 3 * estimate.standard_error < 0.1 * true
        assert found.model[name] == estimate.value


def test_a_wrong_model_is_told_from_noise():
    wrong = regulated_scenario(TRUE | {"pad.restrictor.supply_sensitivity": 1.0})
    found = fit(wrong, regulated_log(), ["pad.restrictor.time_constant"], columns={"pad.flow": "pad.flow"})
    assert any("errors of pad.flow are not noise" in warning for warning in found.warnings)


LOADS = np.linspace(0, 24e3, 9)


def opposed_lift(loads, gap, conductance=CAPILLARY):
    """How far a weightless slide moves between two of the pads, each on its capillary."""

    def pressure(film):
        return SUPPLY * conductance / (conductance + LEAK * film**3)

    def lift(load):
        return brentq(lambda z: AREA * (pressure(gap + z) - pressure(gap - z)) + load, -gap, gap, xtol=1e-16)

    return np.array([lift(load) for load in loads])


@pytest.fixture
def opposed(tmp_path):
    text = (CASES / "round_pad.toml").read_text("utf-8").replace('"40 um"', '"$gap"')
    pad = text[text.index("[pad]") : text.index("[cut]")].replace("[pad]", '[upper]\nnormal = "-z"')
    (tmp_path / "pair.toml").write_text(f'gravity = "none"\n{text}\n{pad}\n[parameters]\ngap = "40 um"', "utf-8")
    lifts = opposed_lift(LOADS, 33e-6) + np.random.default_rng(6).normal(0, 0.1e-6, len(LOADS))
    rows = "".join(f"{load / 1e3};{-1e6 * lift}\n" for load, lift in zip(LOADS, lifts, strict=True))
    (tmp_path / "points.csv").write_text("cut.fz [kN];<b>$dial$ [µm]\n" + rows.replace(".", ","), "cp1252")
    return [tmp_path / "pair.toml", tmp_path / "points.csv", "--column", "table.z=-<b>$dial$"], lifts


def test_the_real_gap_from_steady_points_agrees_with_scipys_own_fit(opposed, tmp_path):
    arguments, lifts = opposed
    outcome = command("fit --vary parameters.gap --json --out", tmp_path / "out", *arguments)
    [gap], [[variance]] = curve_fit(lambda loads, um: 1e6 * opposed_lift(loads, 1e-6 * um), LOADS, 1e6 * lifts, [35])
    found, half = outcome.json["parameters"]["parameters.gap"], 2.306e-6 * variance**0.5  # Student's t for 8 degrees.
    assert found["value"] == pytest.approx(1e-6 * gap, abs=0.02 * half)
    assert (found["high"] - found["low"]) / 2 == pytest.approx(half, rel=0.01)
    assert found["low"] < 33e-6 < found["high"]

    again = command("compare --json", tmp_path / "out" / "fitted.toml", *arguments[1:]).json
    assert again["signals"]["table.z"]["rms"] == pytest.approx(outcome.json["signals"]["table.z"]["rms"], rel=1e-3)
    assert "&lt;b&gt;$dial$" in (tmp_path / "out" / "report.html").read_text("utf-8")


def loaded_points(**more):
    pressures = (WEIGHT + LOADS) / AREA
    gaps = (CAPILLARY * (SUPPLY - pressures) / LEAK / pressures) ** (1 / 3)
    noise = np.random.default_rng(7).normal(0, 0.1, len(LOADS))
    return Log({"cut.fz [N]": -LOADS, "pad.gap [um]": 1e6 * gaps + noise} | more)


def test_it_warns_where_the_data_cannot_tell_parameters_apart():
    """Only d^4 / l of a capillary acts, and in a steady state the recess's depth does not act at all."""
    names = ["pad.restrictor.diameter", "pad.restrictor.length", "pad.recess_depth", "table.mass"]
    found = fit(case("round_pad", {"table.mass": "1800 kg"}), loaded_points(), names)
    alike, idle = found.warnings
    assert "cannot tell pad.restrictor.diameter and pad.restrictor.length apart" in alike
    assert "pad.recess_depth has no effect" in idle
    assert [np.isinf(found.estimates[name].high) for name in names] == [True, True, True, False]
    assert found.estimates["table.mass"].low < MASS < found.estimates["table.mass"].high < 1.05 * MASS


@pytest.mark.parametrize("memory", [0.0, 0.8], ids=["white noise", "filtered noise"])
def test_the_intervals_cover_the_truth_95_times_in_100(memory):
    """A straight line seen by two sensors, one thirty times as noisy as the other."""
    chance, covered, trials = np.random.default_rng(8), 0, 300
    slopes = np.column_stack([np.ones(400), np.linspace(0, 1, 400)])
    for _ in range(trials):
        noises = [level * lfilter([1], [1, -memory], chance.normal(size=400)) for level in (1, 30)]
        levels = np.ones(2)
        for _ in range(3):
            weighted = np.vstack([slopes / level for level in levels])
            estimate = np.linalg.lstsq(weighted, np.concatenate(noises / levels[:, None]))[0]
            blocks = [Block(slopes @ estimate - noise, slopes, zeroed=False, in_time=True) for noise in noises]
            levels, freedom = noise_levels(blocks, levels, 0.0)
        covered += abs(estimate[1]) < uncertainty(blocks, levels, freedom).half_widths[1]
    assert 0.91 < covered / trials < 0.98


def test_a_column_that_goes_unused_is_named():
    found = compare(case("round_pad"), loaded_points(**{"suply.pressure [bar]": LOADS}))
    assert found.warnings == ["the column 'suply.pressure' is not used; did you mean 'supply.pressure'?"]


@pytest.mark.parametrize(
    ("vary", "keys", "words"),
    [
        ("pad.gpa", {}, "did you mean 'pad.gap'?"),
        ("cut.fz", {}, "the log sets it"),
        ("oil.air_content", {}, "first guess"),
        ("table.mass", {"columns": {"pad.presure": "pad.gap"}}, "did you mean 'pad.pressure'?"),
        ("table.mass", {"columns": {"pad.pressure": "pad.gap"}}, "'um' is not a unit of pressure"),
        ("table.mass", {"zero": ["pad.flow"]}, "is not measured"),
        ("table.mass", {"start": "1 s"}, "steady points have no time"),
    ],
)
def test_what_cannot_be_fitted_is_refused(vary, keys, words):
    with pytest.raises(InputError) as refusal:
        fit(case("round_pad"), loaded_points(), [vary], **keys)
    assert words in str(refusal.value)


def test_a_runs_own_signals_read_back_as_a_log(tmp_path):
    (tmp_path / "signals.csv").write_text(signals_csv(hydnet.simulate(hydnet.load_scenario(CASES / "load_step.toml"))))
    outcome = command("compare --json --column pad.gap", CASES / "load_step.toml", tmp_path / "signals.csv")
    assert list(outcome.json["signals"]) == ["pad.gap"]
    assert abs(outcome.json["signals"]["pad.gap"]["largest"]) < 1e-11


def test_a_signal_that_no_estimate_can_meet_is_warned_of():
    """The pocket's pressure is the load over the area, whatever the capillary, but the gauge reads a tenth high."""
    forces = np.linspace(0, -2e4, 6)
    pressures = (WEIGHT - forces) / AREA
    columns = {"cut.fz [N]": forces, "pad.pressure [Pa]": 1.1 * pressures}
    log = Log(columns | {"pad.flow [m^3/s]": CAPILLARY * (SUPPLY - pressures)})
    found = fit(case("round_pad"), log, vary=["pad.restrictor.length"])
    assert any("pad.pressure all lie to one side" in text for text in found.warnings)
