"""What the full laws add, each against a closed form or a figure worked out here; and the warnings without it."""

from math import log, log10, pi, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import hydnet
from hydnet.laws import restrictors, turbulence
from tests.circuits import assert_balanced, at, between, change, circuit, source
from tests.support import CASES, HANDBOOK, ROOT, case, command, events_of, run

TURNING = {"laws": "full", "table.moves": "rz", "table.speed": "600 rpm", "drive": "unset"}
WARMING = TURNING | {"oil.viscosity": "unset", "oil.grade": "ISO VG 46"}


def warnings_on(found, words):
    return [warning for warning in found.warnings if words in warning]


class TestEntranceLoss:
    @staticmethod
    def shah(x, friction, developing, fitted):
        """The drop in velocity heads, in the form that he gives."""
        apparent = 3.44 / sqrt(x) + (developing / (4 * x) + friction - 3.44 / sqrt(x)) / (1 + fitted / x**2)
        return 1 + 4 * x * apparent

    @pytest.mark.parametrize("duct", [(16, 1.25, 0.00021), (24, 0.674, 0.000029)], ids=["tube", "slot"])
    @pytest.mark.parametrize("x", np.geomspace(1e-4, 10, 6))
    def test_the_flow_is_shahs(self, duct, x):
        laminar_graetz = self.shah(x, *duct) / (4 * duct[0] * x**2)
        assert laminar_graetz * restrictors.developing_share(laminar_graetz, duct) == approx(1 / x, rel=2e-3)

    @pytest.mark.parametrize("length", [1e-5, 1e-3, 0.1])
    def test_no_tube_passes_more_than_a_frictionless_hole(self, length):
        tube = between("capillary", "tank", "a", diameter=1e-3, length=length)
        point = hydnet.steady(circuit({"viscosity": 1e-3, "density": 1e3}, "full", up=source("a", 50), tube=tube))
        assert 0 < -point["tube.flow"] < pi / 4 * 1e-6 * sqrt(2 * 50e5 / 1e3)

    def test_the_handbook_says_by_how_much_it_is_off(self):
        point = hydnet.steady(case("physics/thin_oil_pad", HANDBOOK))
        assert warnings_on(point, "its flow is off by about 51")

    def test_the_curves_of_the_other_kinds_pass_through_the_design_point(self):
        model = CASES / "physics" / "back_pressure.toml"
        found = command(
            "curves --json --bearing pad --set 'oil.viscosity=5 mPa*s' --set 'pad.restrictor.resistance=1e11 Pa*s/m^3'",
            model,
        ).json
        gaps = [np.interp(found["design_load"], each["load"], each["gap"]) for each in found["curves"]]
        assert gaps == approx([gaps[0]] * 5, rel=3e-3)


class TestTurbulence:
    @pytest.mark.parametrize(("reynolds", "drag"), [(500, 4), (2280, 8.6), (4550, 14)])
    def test_a_recess_drags_as_hydrojet_worked_by_hand(self, reynolds, drag):
        assert 4 * turbulence.recess_turbulence(reynolds) == approx(drag, rel=0.01)

    @pytest.mark.parametrize("reynolds", [1500, 4000, 10_000])
    def test_the_outflow_over_a_land_has_moodys_friction(self, reynolds):
        k = 0.001375 * (1 + (5e5 / reynolds) ** (1 / 3)) * reynolds
        assert turbulence.land_turbulence(0.0, k * reynolds / 12) == approx(k / 12, rel=0.02)

    def test_the_handbook_warns_of_it(self):
        assert len(warnings_on(hydnet.steady(case("physics/water_journal", HANDBOOK)), "turbulence")) == 2

    @pytest.mark.parametrize("roughness", [0.0, 50e-6])
    def test_a_pipe_has_colebrooks_friction(self, roughness):
        point = hydnet.steady(case("physics/water_pipe", {"pipe.roughness": roughness}))
        speed = point["pipe.flow"] / (pi / 4 * 0.05**2)
        reynolds = 998 * speed * 0.05 / 1e-3
        root = brentq(lambda x: x + 2 * log10(roughness / 0.05 / 3.7 + 2.51 * x / reynolds), 1, 20)
        assert point["line.pressure"] == approx(100 / 0.05 * 998 * speed**2 / 2 / root**2, rel=0.015)


def test_a_turning_pad_has_dowsons_flow_and_load():
    point = hydnet.steady(case("physics/footstep"))
    outer, inner, gradient = 0.075, 0.045, 0.15 * 850 * (200 * pi) ** 2
    driving = point["pad.pressure"] + gradient * (outer**2 - inner**2)
    assert point["pad.flow"] == approx(pi * point["pad.gap"] ** 3 * driving / (6 * 4e-3 * log(outer / inner)))
    radii = np.linspace(inner, outer, 2001)
    land = driving * np.log(outer / radii) / log(outer / inner) - gradient * (outer**2 - radii**2)
    load = pi * inner**2 * point["pad.pressure"] + np.trapezoid(2 * pi * radii * land, radii)
    assert load == approx(600 * 9.80665, rel=1e-5)


class TestTurningRing:
    @staticmethod
    def ring(rpm):
        sizes = {"inner_diameter": 0.12, "recess_inner_diameter": 0.14, "recess_diameter": 0.22, "diameter": 0.24}
        return hydnet.steady(
            case("physics/footstep", {"pad": sizes | {"shape": "annular"}, "rotor.speed": f"{rpm} rpm"})
        )

    def test_it_has_the_flow_and_load_of_its_radial_pressure(self):
        point, gradient = self.ring(3000), 0.15 * 850 * (100 * pi) ** 2
        radii, level = np.linspace(0.06, 0.12, 6001), point["pad.pressure"] - gradient * 0.09**2
        drops = level + gradient * 0.06**2, level + gradient * 0.12**2
        inward = drops[0] * np.log(np.minimum(radii / 0.07, 1)) / log(7 / 6)
        outward = -drops[1] * np.log(np.maximum(radii / 0.11, 1)) / log(12 / 11)
        pressure = level + gradient * radii**2 + inward + outward
        assert np.trapezoid(2 * pi * radii * pressure, radii) == approx(600 * 9.80665, rel=1e-5)
        per_drop = pi * point["pad.gap"] ** 3 / (6 * 4e-3)
        assert point["pad.flow"] == approx(per_drop * (drops[0] / log(7 / 6) + drops[1] / log(12 / 11)))
        assert not warnings_on(point, "turning lands")

    def test_it_warns_once_its_inner_land_would_draw_air(self):
        assert warnings_on(self.ring(6000), "keep the turning lands full")


def test_a_slide_that_loses_its_supply_is_not_said_to_outrun_its_oil():
    result = run(case("physics/slide", {"table.speed": "0.2 m/min"}), 20, events=[change(1, {"pump.speed": 0.0})])
    assert events_of(result, "touchdown") and not warnings_on(result, "outruns")


def test_a_wedge_that_tears_the_film_warns():
    """Pfeil's solver has 12 % of this film cavitated."""
    loaded = {"shaft.speed": "3000 rpm", "cut.fx": 7869.0, "cut.fy": -22547.0}
    assert warnings_on(hydnet.steady(case("physics/broad_journal", loaded)), "tears the film")
    assert not warnings_on(hydnet.steady(case("physics/spindle_journal")), "tears the film")


@pytest.mark.parametrize("laws", ["full", "handbook"])
def test_a_drain_under_pressure_keeps_the_balances(laws):
    result = run(case("physics/back_pressure", {"laws": laws}), 2, events=[change(0.5, {"cut.fz": "-5 kN"})])
    assert_balanced(result)
    end = result.at(2)
    area = pi * (0.045**2 - 0.035**2) / (2 * log(45 / 35))
    assert area * (end["pad.pressure"] - end["housing.pressure"]) == approx(9806.65 + 5000, rel=1e-4)


class TestThermalExpansion:
    SCENARIO = CASES / "physics" / "blocked_line_warms.toml"

    def test_it_keeps_the_balances(self):
        assert_balanced(hydnet.simulate(hydnet.load_scenario(self.SCENARIO)))

    def test_the_handbook_warns_of_oil_that_is_shut_in(self):
        result = hydnet.simulate(hydnet.load_scenario(self.SCENARIO).with_changes(HANDBOOK))
        assert warnings_on(result, "9.8 bar for each kelvin")

    def test_a_jump_of_the_temperature_says_that_it_has_none(self):
        result = hydnet.simulate(hydnet.load_scenario(self.SCENARIO).with_changes({"events.2.over": 0.0}))
        assert warnings_on(result, "give it an `over`")

    def test_a_throttle_heats_by_less_than_it_loses(self):
        parts = {"main": at("reservoir", "tank", volume="50 l", warmed_up=False), "supply": source("a", 100)}
        parts |= {
            name: between("resistance", *ends, resistance=3e10)
            for name, ends in (("one", "ab"), ("two", ("b", "tank")))
        }
        point = hydnet.steady(circuit(laws="full", **parts))
        assert point["b.temperature"] - point["a.temperature"] == approx(50e5 * (1 - 7e-4 * 313.15) / (870 * 2000))


class TestFilmHeating:
    def test_the_film_has_the_mean_of_its_heat_less_what_the_metal_takes(self):
        model = case("round_pad", WARMING | {"oil.film_heating": True})
        point = hydnet.steady(model)
        flow, pressure = point["pad.flow"], point["pad.pressure"]
        throttled = flow * (point["line.pressure"] - pressure / 2) * (1 - 7e-4 * 313.15)
        carried = 870 * model["oil.specific_heat"] * flow + 200 * pi * 0.1**2
        rise = point["pad.temperature"] - point["oil.temperature"]
        lands, recess = (0.1**4 - 0.07**4) / point["pad.gap"], 4 * 0.07**4 / (point["pad.gap"] + 2e-3)
        friction = point["pad.friction_power"] * (lands / 2 + recess) / (lands + recess)
        assert rise == approx((throttled + friction) / carried, rel=0.002)
        assert "pad.metal_conductance" in point.summary()["assumed"]
        assert warnings_on(point, "whose conductance is assumed")

    def test_the_warning_without_it_has_the_change_that_it_makes(self):
        cold, warm = (hydnet.steady(case("round_pad", WARMING | {"oil.film_heating": on})) for on in (False, True))
        assert warnings_on(cold, f"least gap of pad falls by {100 * (1 - warm['pad.gap'] / cold['pad.gap']):.0f} %")
        assert not warnings_on(warm, "film_heating")

    def test_a_run_from_rest_warns_too(self):
        model = case(
            "physics/spindle_journal", {"oil.viscosity": "unset", "oil.grade": "ISO VG 10", "shaft.speed": 0.0}
        )
        assert warnings_on(run(model, 1, start="rest"), "film_heating")


class TestFirstContact:
    def test_trapped_oil_does_not_carry_a_seated_table(self):
        """Sooner or later the whole weight rubs, at the lands' root mean square radius."""
        end = run(
            case("round_pad", TURNING | {"table.speed": "0.1 rpm"}), 400, events=[change(1, {"supply.pressure": 0.0})]
        ).at(400)
        assert end["pad.seat_pressure"] == approx(2000 * 9.80665 / (pi * (0.1**2 - 0.07**2)), rel=0.01)

    @pytest.mark.parametrize("mass", [200.0, 2000.0, 4000.0])
    def test_lifting_takes_the_load_over_the_recess_area(self, mass):
        model = case("round_pad", {"laws": "full", "table.mass": mass, "supply.pressure": 0.0})
        needed = mass * 9.80665 / (pi * 0.07**2)
        for share, lifts in ((0.96, False), (1.01, True)):
            result = run(model, 1e5, start="rest", events=[change(0, {"supply.pressure": share * needed}, 1e4)])
            assert bool(events_of(result, "lift_off")) == lifts


def test_the_time_constant_of_an_accumulator_goes_with_the_cube_root_of_its_volume():
    model = case("physics/large_accumulator")
    changes = ({}, {"accumulator.volume": 0.089 / 8}, HANDBOOK, {"accumulator.thermal_time_constant": 3.0})
    assert [model.with_changes(each)["accumulator.thermal_time_constant"] for each in changes] == approx(
        [34, 17, 10, 3]
    )


class TestComparison:
    def test_it_has_the_figures_of_both_laws_and_names_the_cause(self):
        file = CASES / "physics" / "spindle_journal.toml"
        full, handbook = (command(f"steady --json --set laws={laws}", file).json for laws in ("full", "handbook"))
        for summary in (full, handbook):
            found = {each["figure"]: each for each in summary["laws"]["differences"]}
            assert found["friction_power"]["full"] == approx(full["values"]["bearing.friction_power"])
            assert found["friction_power"]["handbook"] == approx(handbook["values"]["bearing.friction_power"])
            assert list(found["friction_power"]["causes"]) == ["turbulence in the film (a correlation)"]
            assert list(found["stiffness"]["causes"]) == ["the film's pressure field"]
            # Two Reynolds solvers give 4968 and 5007 N/um, and the strips 4587.
            assert (found["stiffness"]["full"], found["stiffness"]["handbook"]) == approx((4.99e9, 4.587e9), rel=0.005)

    def test_it_says_where_only_the_handbook_floats(self):
        outcome = command("steady --set laws=handbook --set 'cut.fx=14.6 kN'", CASES / "physics" / "broad_journal.toml")
        assert 'with laws = "full" it does not float' in outcome.out
        assert "its closed forms are off" in outcome.out

    def test_it_is_empty_where_the_handbook_is_right(self):
        assert hydnet.steady(case("round_pad", {"laws": "full"})).summary()["laws"] == {"differences": [], "note": ""}


def test_an_unknown_name_of_the_laws_is_refused():
    with pytest.raises(hydnet.InputError, match=r"laws.*handbook"):
        hydnet.load_model(ROOT / "models" / "single_pad.toml").with_changes({"laws": "textbook"})
