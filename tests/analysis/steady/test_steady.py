"""Steady states, and the reasons given where there is none. Expected numbers are closed forms of the round pad."""

from math import log, pi

import pytest

import hydnet
from tests.support import BY_HAND, ROOT, case

AREA = pi * (0.1**2 - 0.07**2) / (2 * log(0.1 / 0.07))
WEIGHT = 2000 * 9.80665


@pytest.mark.parametrize("supply", [8.9e5, 12e5, 30e5, 300e5])
@pytest.mark.parametrize("reference_gap", ["5 um", "40 um", "2 mm"])
def test_it_needs_no_guess(supply, reference_gap):
    pressure = WEIGHT / AREA
    flow = pi * 0.8e-3**4 / (128 * 0.04 * 0.3) * (supply - pressure)
    gap = (6 * 0.04 * log(0.1 / 0.07) * flow / (pi * pressure)) ** (1 / 3)
    point = hydnet.steady(case("round_pad", {"supply.pressure": supply, "pad.gap": reference_gap}))
    assert (point["pad.gap"], point["pad.flow"], point["pad.force"]) == pytest.approx((gap, flow, WEIGHT), rel=1e-6)


def test_an_unstable_equilibrium_is_found_too():
    stable, unstable = (hydnet.steady(case("thin_oil", {"pad.dead_volume": volume})) for volume in ("5 cm^3", "3 l"))
    assert unstable["pad.gap"] == pytest.approx(stable["pad.gap"], rel=1e-8)


@pytest.mark.parametrize(
    ("name", "changes", "reason"),
    [
        ("round_pad", {"cut.fz": WEIGHT - 41e5 * AREA}, "pad overloaded: needs 41 bar, the supply gives 30 bar"),
        ("constant_flow", {"pad.restrictor.flow": "1e-6 l/min"}, "below the contact gap"),
        ("round_pad", {"cut.fz": "30 kN"}, "nothing holds table"),
        ("pump_unit", {"relief": "unset", "pad": "unset", "table": "unset"}, "pressure at line rises without limit"),
        ("journal", {"cut.fx": "100 kN"}, r"bearing overloaded: needs .* in bearing\.1"),
    ],
)
def test_where_there_is_none_it_says_why(name, changes, reason):
    with pytest.raises(hydnet.SolveError, match=reason):
        hydnet.steady(case(name, changes))


@pytest.mark.parametrize(
    ("name", "changes", "warning"),
    [
        # Weight over recess area is 12.74 bar.
        ("round_pad", {"supply.pressure": "12.6 bar"}, "cannot lift from rest: that needs 12.7 bar"),
        ("thin_oil", {"pad.restrictor.diameter": "1.2 mm"}, "turbulent"),
        ("constant_flow", {"supply.pressure": "15 bar"}, "flow regulator is saturated"),
        ("journal_pm", {"bearing.restrictor.q0": "120 ml/s"}, "PM regulator is saturated"),
        ("journal", {"shaft.speed": "6000 rpm", "cut.fx": "40 kN", "bearing.flooded": True}, "cavitation"),
        ("pump_unit", {"accumulator.precharge": "5 bar"}, "times the precharge"),
    ],
)
def test_a_law_out_of_its_range_warns(name, changes, warning):
    assert any(warning in text for text in hydnet.steady(case(name, changes)).warnings)


@pytest.mark.parametrize("name", ["round_pad", "pump_unit", "constant_flow", "journal", "journal_pm", "metered_pad"])
def test_a_sound_machine_has_no_warnings(name):
    assert hydnet.steady(case(name, {"laws": "full"})).warnings == []


def test_a_film_too_hot_for_one_viscosity_warns():
    model = hydnet.load_model(ROOT / "models/opposed_thrust.toml")
    warnings = hydnet.steady(model.with_changes(BY_HAND)).warnings
    assert any("pad: its oil would warm by up to 270 K" in warning for warning in warnings)
    assert hydnet.steady(model.with_changes({"shaft.speed": "0 rpm"})).warnings == []


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"spindle.speed": "1000 rpm"}, "it runs at 3008 rpm, not at spindle.speed"),
        ({"drive.max_torque": "10 N*m"}, "misses the speed aimed at: spindle runs at"),
        ({"spindle.speed": "3008 rpm"}, None),
        ({"spindle.speed": "1000 rpm", "drive.max_torque": "0 N*m"}, None),
        ({"drive.speed": "0 rpm"}, None),
    ],
)
def test_a_speed_other_than_the_one_set_warns(changes, words):
    model = hydnet.load_model(ROOT / "models/grinding_spindle.toml").with_changes(changes)
    warnings = [warning for warning in hydnet.steady(model).warnings if "has no effect" not in warning]
    assert [words in warning for warning in warnings] == ([True] if words else [])


def test_just_above_weight_over_recess_area_it_lifts():
    assert hydnet.steady(case("round_pad", {"supply.pressure": "12.9 bar"})).warnings == []


def test_a_point_is_a_mapping_in_si():
    point = hydnet.steady(case("round_pad"))
    assert point.to_frame().loc["line.pressure"].tolist() == [30e5, "Pa"]
    with pytest.raises(KeyError, match=r"did you mean 'pad\.gap'"):
        point["pad.gapp"]
