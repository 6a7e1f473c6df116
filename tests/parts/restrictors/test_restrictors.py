"""Each restrictor against its closed form, worked out here, and all of them for passivity."""

from math import log, pi, radians, sin, sqrt

import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

import hydnet
from hydnet.laws.restrictors import tabulated_flow
from hydnet.parts import Restrictor
from hydnet.parts.base.part import PART_TYPES
from tests.support import HANDBOOK, run

MU, RHO = 0.01, 870.0
OIL = {"viscosity": MU, "density": RHO}
RING = {"inner_diameter": 4e-3, "outer_diameter": 10e-3, "gap": 40e-6}
CURVE = [(5e5, 4e-6), (10e5, 6e-6), (20e5, 5e-6), (40e5, 2e-6)]
KEYS = {
    "capillary": {"diameter": 0.5e-3, "length": 0.1},
    "orifice": {"diameter": 0.5e-3, "discharge_coefficient": 0.65},
    "flow_regulator": {"flow": 1e-5},
    "pm_regulator": {"q0": 1e-5, "kr": 3.0, "rated_pressure": 40e5, "rated_viscosity": MU},
    "slot": {"width": 10e-3, "gap": 50e-6, "length": 20e-3},
    "annular_restrictor": RING,
    "conical_restrictor": RING | {"half_angle": "15 deg"},
    "annular_orifice": {"diameter": 2e-3, "gap": 100e-6, "discharge_coefficient": 0.65},
    "resistance": {"resistance": 2e11},
    "flow_divider": {"rated_flow": 1e-5, "volumetric_efficiency": 0.9, "rated_pressure": 50e5},
    "membrane_regulator": RING | {"membrane_diameter": 25e-3, "stiffness": 60e6, "preload": 100.0},
    "measured_restrictor": {"points": [{"drop": drop, "flow": flow} for drop, flow in CURVE]},
}
SILL = pi * (5e-3**2 - 2e-3**2) / (2 * log(2.5))


def source(node, pressure):
    return {"type": "pressure_source", "node": node, "pressure": pressure}


def bench(kind, inlet=30e5, outlet=10e5, **keys):
    part = {"type": kind, "from": "a", "to": "b", **KEYS[kind], **keys}
    return hydnet.Model.from_tables(
        {"oil": OIL, "up": source("a", inlet), "down": source("b", outlet), "part": part} | HANDBOOK
    )


def flow(kind, *pressures, **keys):
    return hydnet.steady(bench(kind, *pressures, **keys))["part.flow"]


def membrane_flow(supply, pocket):
    force = supply * SILL + pocket * (pi * 25e-3**2 / 4 - SILL)
    return pi * (40e-6 + max(force - 100, 0) / 60e6) ** 3 * (supply - pocket) / (6 * MU * log(2.5))


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("slot", 10e-3 * 50e-6**3 * 20e5 / (12 * MU * 20e-3)),
        ("annular_restrictor", pi * 40e-6**3 * 20e5 / (6 * MU * log(2.5))),
        ("conical_restrictor", pi * 40e-6**3 * sin(radians(15)) * 20e5 / (6 * MU * log(2.5))),
        ("annular_orifice", 0.65 * pi * 2e-3 * 100e-6 * sqrt(2 * 20e5 / RHO)),
        ("resistance", 20e5 / 2e11),
        ("flow_divider", 1e-5 * 20e5 / 5e5 + 0.1 * 1e-5 * 20e5 / 50e5),
        ("membrane_regulator", membrane_flow(30e5, 10e5)),
        ("measured_restrictor", 5e-6),
    ],
)
def test_its_flow_is_the_closed_form(kind, expected):
    point = hydnet.steady(bench(kind))
    assert point["part.flow"] == pytest.approx(expected, rel=1e-6)
    assert [warning for warning in point.warnings if "entrance loss" not in warning] == []


def test_a_steep_cone_is_a_slot_round_a_pin():
    length = (10.02e-3 - 10e-3) / (2 * sin(1e-3))
    cone = flow("conical_restrictor", inner_diameter=10e-3, outer_diameter=10.02e-3, half_angle=1e-3)
    assert cone == pytest.approx(flow("slot", width=pi * 10.01e-3, gap=40e-6, length=length), rel=1e-6)


def test_every_restrictor_is_on_the_bench():
    ours = {name for name, part in PART_TYPES.items() if part.__module__.startswith("hydnet.parts.restrictors")}
    assert ours == set(KEYS)
    assert all(issubclass(PART_TYPES[name], Restrictor) for name in ours)


@pytest.mark.parametrize("kind", KEYS)
def test_oil_only_ever_runs_downhill(kind):
    model = bench(kind)
    for inlet, outlet in [*np.random.default_rng(0).uniform(0, 100e5, (12, 2)).tolist(), (30e5, 30e5), (0.0, 0.0)]:
        found = hydnet.steady(model.with_changes({"up.pressure": inlet, "down.pressure": outlet}))["part.flow"]
        assert np.sign(round(found, 15)) == np.sign(inlet - outlet)


@pytest.mark.parametrize("kind", ["resistance", "measured_restrictor"])
def test_a_rated_viscosity_makes_it_laminar(kind):
    assert flow(kind, rated_viscosity=3 * MU) == pytest.approx(3 * flow(kind))


@pytest.mark.parametrize(
    ("kind", "keys", "words"),
    [
        ("slot", {"gap": "0.4 mm"}, "turbulent"),
        ("slot", {"width": "0.5 mm"}, "only 10 gaps wide"),
        ("annular_restrictor", {"gap": "0.3 mm"}, "turbulent"),
        ("annular_orifice", {"gap": "1 mm"}, "the bore throttles"),
        ("measured_restrictor", {"inlet": 90e5}, "extrapolated"),
    ],
)
def test_it_warns_outside_its_range(kind, keys, words):
    assert any(words in warning for warning in hydnet.steady(bench(kind, **keys)).warnings)


@pytest.mark.parametrize(
    ("kind", "keys", "words"),
    [
        ("annular_restrictor", {"inner_diameter": "10 mm"}, "part.inner_diameter.*less than"),
        ("conical_restrictor", {"half_angle": "120 deg"}, "part.half_angle.*90 deg"),
        ("membrane_regulator", {"membrane_diameter": "8 mm"}, "part.outer_diameter.*membrane_diameter"),
        ("flow_divider", {"rated_pressure": None}, "part.rated_pressure.*missing"),
        ("measured_restrictor", {"points": []}, "part.points.*at least one"),
        ("measured_restrictor", {"points": [{"drop": 0.0, "flow": 1e-6}]}, "points.1.flow.*without a pressure drop"),
        ("measured_restrictor", {"points": [{"drop": 1e5, "flow": -1e-6}]}, "points.1.flow.*at least 0"),
        ("measured_restrictor", {"points": [{"drop": 1e5, "flow": 1e-6}] * 2}, "points.2.drop.*rising"),
    ],
)
def test_bad_input_is_refused(kind, keys, words):
    with pytest.raises(hydnet.InputError, match=words):
        bench(kind, **keys)


class TestMeasuredCurve:
    def test_between_its_points_it_is_scipys_monotone_cubic(self):
        reference = PchipInterpolator(*np.array([(-5e5, -4e-6), (0, 0), *CURVE]).T)
        drops = np.linspace(0, 40e5, 81).tolist()
        assert [tabulated_flow(drop, CURVE) for drop in drops] == pytest.approx(reference(drops), abs=1e-18)

    def test_beyond_them_it_runs_straight_on_but_never_falls(self):
        assert tabulated_flow(-7e5, [(1e5, 1e-6)]) == pytest.approx(-7e-6)
        assert tabulated_flow(400e5, CURVE) == pytest.approx(2e-6)


def on_pads(restrictor, supply, *loads):
    """Round pads of 100 and 60 mm, each under a load of its own."""
    tables = {"gravity": "none", "oil": OIL, "supply": supply}
    for n, load in enumerate(loads):
        tables[f"table{n}"] = {"type": "body", "mass": 100.0, "free": ["z"]}
        tables[f"load{n}"] = {"type": "load", "body": f"table{n}", "fz": -load}
        sizes = {"shape": "circular", "diameter": 0.1, "recess_diameter": 0.06, "recess_depth": 1e-3, "gap": 50e-6}
        tables[f"pad{n}"] = {"type": "pad", "body": f"table{n}", "from": "line", "restrictor": restrictor, **sizes}
    return hydnet.Model.from_tables(tables)


AREA, LEAK = pi * (0.05**2 - 0.03**2) / (2 * log(5 / 3)), pi / (6 * MU * log(5 / 3))


class TestMembraneRegulator:
    MODEL = on_pads({"type": "membrane_regulator", **KEYS["membrane_regulator"]}, source("line", 40e5), 6e3)

    def test_on_its_stop_it_is_an_annular_restrictor(self):
        assert flow("membrane_regulator", preload="5 kN") == pytest.approx(flow("annular_restrictor"))

    def test_the_film_carries_what_it_passes(self):
        gap = brentq(lambda h: LEAK * h**3 * 6e3 / AREA - membrane_flow(40e5, 6e3 / AREA), 1e-6, 1e-3, xtol=1e-15)
        assert hydnet.steady(self.MODEL)["pad0.gap"] == pytest.approx(gap, rel=1e-6)

    def test_the_right_spring_makes_the_film_infinitely_stiff(self):
        # The gap stands still where Q/p does: 3 (dz/dp)/z = 1/p + 1/(ps - p), with z = z0 + F/k.
        pocket, chamber = 20e5, pi * 25e-3**2 / 4 - SILL
        stiffness = (3 * chamber * pocket / 2 - 40e5 * SILL - pocket * chamber) / 10e-6
        keys = {"stiffness": stiffness, "gap": 10e-6, "preload": 0.0}
        model = self.MODEL.with_changes({"pad0": {"restrictor": keys}})
        less, more = (hydnet.steady(model.with_changes({"load0.fz": -k * pocket * AREA})) for k in (0.99, 1.01))
        # On a capillary, the gap would close by 1.3 %.
        assert more["pad0.gap"] == pytest.approx(less["pad0.gap"], rel=1e-5)

    def test_it_takes_up_the_oil_that_it_sweeps(self):
        model = bench("membrane_regulator", 10e5, 10e5, preload=0.0)
        both = {"up.pressure": 20e5, "down.pressure": 20e5}
        result = run(model, "1 s", events=[{"at": "0 s", "set": both, "over": "1 s"}])
        midway = result.at("0.5 s")
        assert midway["up.flow"] + midway["down.flow"] == pytest.approx(
            (pi * 25e-3**2 / 4) ** 2 / 60e6 * 10e5, rel=1e-3
        )

    def test_a_load_step_conserves_oil_and_energy(self):
        result = run(self.MODEL, "1 s", events=[{"at": "0.1 s", "set": {"load0.fz": "-10 kN"}}])
        assert max(result.balance.oil, result.balance.energy) < 1e-3


class TestFlowDivider:
    PUMP = {"type": "pump", "to": "line", "displacement": 1e-6, "speed": "30 rev/s"}  # noqa: RUF012
    MODEL = on_pads({"type": "flow_divider", "rated_flow": 1e-5}, PUMP, 2e3, 20e3).with_changes(
        {"pad1.restrictor.rated_flow": 2e-5}
    )

    def test_it_shares_a_pumps_flow_whatever_the_loads(self):
        point = hydnet.steady(self.MODEL)
        assert [point["pad0.flow"], point["pad1.flow"]] == pytest.approx([1e-5, 2e-5])

    def test_the_pump_feels_the_mean_pressure_so_one_outlet_can_lie_above_it(self):
        point = hydnet.steady(self.MODEL)
        assert point["line.pressure"] == pytest.approx((2e3 + 2 * 20e3) / (3 * AREA) + 5e5)
        assert point["pad1.pressure"] > point["line.pressure"]

    def test_sections_on_another_node_have_a_shaft_of_their_own(self):
        model = self.MODEL.with_changes({"second": self.PUMP | {"to": "other"}, "pad1.from": "other"})
        point = hydnet.steady(model)
        assert [point["pad0.flow"], point["pad1.flow"]] == pytest.approx([3e-5, 3e-5])

    def test_no_section_gives_energy(self):
        result = run(self.MODEL, "1 s", events=[{"at": "0.1 s", "set": {"load0.fz": "-10 kN"}}])
        assert max(result.balance.oil, result.balance.energy) < 1e-3
        assert min(entry.energy for entry in result.energy if entry.account == "lost") >= 0
