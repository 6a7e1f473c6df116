"""Lines against pipe-flow formulas and the organ pipe; filters against their data-sheet point."""

from math import exp, pi, sqrt, tau

import numpy as np
import pytest
from pytest import approx

import hydnet
from tests.circuits import (
    BAR,
    BULK_MODULUS,
    DENSITY,
    LPM,
    OIL,
    VISCOSITY,
    assert_balanced,
    at,
    between,
    change,
    circuit,
    pump,
    source,
)
from tests.support import run

BORE, LENGTH = 0.01, 5.0
AREA = pi * BORE**2 / 4
RESISTANCE = 128 * VISCOSITY * LENGTH / (pi * BORE**4)


def line(inlet="line", outlet="tank", **keys):
    return between("line", inlet, outlet, diameter=BORE, length=LENGTH, **keys)


def dynamic_pressure(flow):
    return DENSITY / 2 * (flow / AREA) ** 2


@pytest.mark.parametrize("ends", [("line", "tank"), ("tank", "line")])
def test_laminar_friction_and_fittings_either_way(ends):
    point = hydnet.steady(circuit(pump=pump(), pipe=line(*ends, loss_coefficient=4, segments=3)))
    assert point["line.pressure"] == approx(RESISTANCE * 10 * LPM + 4 * dynamic_pressure(10 * LPM))


def test_turbulent_friction():
    """Prandtl's law for smooth pipes gives a friction factor of 0.0259 at Re = 20000; Blasius is 3 % above."""
    viscosity = DENSITY * 60 * LPM / AREA * BORE / 20000
    point = hydnet.steady(circuit(OIL | {"viscosity": viscosity}, pump=pump(lpm=60), pipe=line()))
    assert point["line.pressure"] == approx(0.0259 * LENGTH / BORE * dynamic_pressure(60 * LPM), rel=0.03)


def test_its_oil_takes_time_to_start():
    result = run(circuit(supply=source("line", 1), pipe=line()), 2, start="rest")
    lag = DENSITY * LENGTH / AREA / RESISTANCE
    assert result.at(lag)["pipe.flow"] == approx(BAR / RESISTANCE * (1 - exp(-1)), rel=1e-4)
    [moving] = (entry.energy for entry in result.energy if entry.label == "moving oil")
    assert moving == approx(dynamic_pressure(BAR / RESISTANCE) * AREA * LENGTH, rel=1e-3)
    assert_balanced(result)


def dead_end(**keys):
    return circuit(supply=source("line", 100), pipe=line("line", "end", **keys), cap=at("volume", "end", volume=1e-12))


def test_a_hose_swells():
    result = run(dead_end(wall_modulus="0.35 GPa"), 20, events=[change(0, {"supply.pressure": "200 bar"}, over=20)])
    assert result.at(10)["supply.flow"] == approx(AREA * LENGTH * (1 / BULK_MODULUS + 1 / 0.35e9) * 5 * BAR, rel=1e-3)
    assert_balanced(result)


@pytest.mark.parametrize(("keys", "modulus"), [({}, BULK_MODULUS), ({"wall_modulus": "0.35 GPa"}, 0.28e9)])
def test_a_dead_end_rings_at_a_quarter_wave(keys, modulus):
    system = hydnet.linearize(dead_end(segments=10, **keys), inputs=["supply.pressure"], outputs=["end.pressure"])
    poles = np.linalg.eigvals(system.A)
    assert min(np.abs(poles)) / tau == approx(sqrt(modulus / DENSITY) / (4 * LENGTH), rel=2e-3)


def filtered(**keys):
    rating = {"pressure_drop": "0.5 bar", "rated_flow": "20 l/min", "rated_viscosity": "20 mPa*s"}
    return circuit(pump=pump(), filter=between("filter", "line", "tank", **rating | keys))


@pytest.mark.parametrize(("clogging", "bar"), [(0, 0.5), (0.75, 2.0)])
def test_a_filter_drops_with_flow_viscosity_and_dirt(clogging, bar):
    point = hydnet.steady(filtered(clogging=clogging, bypass_pressure="3 bar"))
    assert point["filter.pressure_drop"] == approx(bar * BAR)
    assert point.warnings == []


def test_a_clogging_filter_opens_its_bypass_and_says_so():
    result = run(filtered(bypass_pressure="3 bar"), 100, events=[change(0, {"filter.clogging": 1}, over=60)])
    assert result["filter.pressure_drop"][-1] == approx(3 * BAR * (1 + 0.2 * 10 / 20), rel=1e-5)
    assert "its bypass is open, and 100 % of the oil passes unfiltered (between 50" in result.warnings[0]
    assert_balanced(result)


@pytest.mark.parametrize("over", [0.0, 0.03])
def test_a_peak_past_the_doubling_at_a_dead_end_comes_with_a_warning(over):
    """A wave doubles at a closed end, and no more."""
    pipe = between("line", "line", "end", diameter=0.02, length=10, segments=10)
    model = circuit(supply=source("line", 20), pipe=pipe, plug=at("volume", "end", volume=1e-6))
    result = run(model, 0.04, events=[change(0.001, {"supply.pressure": 60 * BAR}, over)])
    is_too_high = result.extremes("end.pressure")["max"] > 100 * BAR
    assert is_too_high == any("steeper" in warning for warning in result.warnings) == (over == 0)
