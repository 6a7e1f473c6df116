import re

import pytest

import hydnet
from hydnet import units
from hydnet.facade import internals
from hydnet.studies.cases.variation import Deviation
from hydnet.units.doubts import two_readings
from tests.support import CASES, ROOT, case, command, run


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        (units.TEMPERATURE, "50 °C.", 323.15),
        (units.TEMPERATURE, "122 deg. F.", 323.15),
        (units.TEMPERATURE, "\uff15\uff10\u2103", 323.15),
        (units.TEMPERATURE, "50 (°C)", 323.15),
        (units.TEMPERATURE, "50 ºC", 323.15),
        (units.PRESSURE, "\uff14\u3000\uff2d\uff30\uff41", 4e6),
        (units.PRESSURE, "2 bar (abs).", 2e5 - 101325),
        (units.PRESSURE, "4 \u33ab", 4e6),
        (units.PRESSURE, "1,5·10⁵ Pa", 1.5e5),
        (units.LENGTH, "1½ in", 0.0381),
        (units.LENGTH, "\u20113\u200e \u339c", -3e-3),
        (units.GAP, "30 \u339b", 30e-6),
        (units.FLOW, "1 \u33a5/h", 1 / 3600),
    ],
)
def test_any_keyboard_gives_the_same_value(kind, text, value):
    assert kind.parse(text) == pytest.approx(value, rel=1e-12)


def test_a_shift_is_read_as_any_quantity_but_as_a_difference():
    assert Deviation.parse("t", "\uff0b\uff15 °C.", units.TEMPERATURE).shift == pytest.approx(5)
    assert Deviation.parse("t", "-9 °F", units.TEMPERATURE).shift == pytest.approx(-5)
    assert Deviation.parse("p", "\uff0d\uff11\uff10\uff05", units.PRESSURE).factor == pytest.approx(0.9)


@pytest.mark.parametrize("unit", ["µ", "my", "gph", "mpa", "mPa", "Mm", "mN", "cfm", "dl", "kilometer", "lps", "mins"])
def test_no_hint_changes_the_value(unit):
    with pytest.raises(ValueError, match=r"unit|not known|thousandth") as caught:
        units.LENGTH.parse(f"3 {unit}")
    assert "did you mean" not in str(caught.value)


@pytest.mark.parametrize(("unit", "meant"), [("kn", "kN"), ("bAR", "bar"), ("milimeter", "mm")])
def test_a_slip_is_mended(unit, meant):
    with pytest.raises(ValueError, match=f"did you mean '{meant}'"):
        units.FORCE.parse(f"3 {unit}")


@pytest.mark.parametrize(
    ("key", "typed", "readings"),
    [
        ("table.mass", "1.275 kg", ("1.2750 kg", "1275 kg")),
        ("cut.fz", "-2.500\u00a0N", ("2.5 N", "2500 N")),
        ("cut.position.x", "1.500 mm", ("1.5 mm", "1500 mm")),
        ("oil.bulk_modulus", "14.000 bar", ("14 bar", "14000 bar")),
        ("oil.density", "0.87 kg/m^3", ("0.87 kg/m^3", "870 kg/m^3")),
        ("pad.gap", "30 mm", ("30 mm", "0.03 mm")),
        ("pad.recess_depth", 1.0, ("1000 mm", "1 mm")),
    ],
)
def test_a_doubtful_value_opens_and_is_warned_of_with_both_readings(key, typed, readings):
    [warning] = (each for each in internals(case("round_pad", {key: typed})).warnings if each.startswith(key))
    assert all(reading in warning for reading in readings)


def test_a_shaft_of_light_steel_is_warned_of_once():
    model = hydnet.load_model(ROOT / "models/grinding_spindle_flexible.toml")
    [warning] = internals(model.with_changes({"spindle.density": "7.85 kg/m^3"})).warnings
    assert re.fullmatch(r"spindle.density: .*7\.85 kg.*7850 kg.*", warning)


@pytest.mark.parametrize(
    "changes", [{"pad.recess_depth": "1.500 mm"}, {"pad.diameter": "190.125 mm"}, {"table.mass": "1.2750 t"}]
)
def test_a_value_with_one_likely_reading_is_not(changes):
    assert internals(case("round_pad", changes)).warnings == []


def test_what_hydnet_writes_has_one_reading():
    assert [units.MASS.format(value) for value in (1.275, 12.75, 0.125)] == ["1.2750 kg", "12.75 kg", "0.125 kg"]


def test_events_checks_corners_and_briefs_are_warned_of_too():
    events = [{"at": 0.01, "set": {"cut.fz": "-1.275 N", "oil.density": "0.9 kg/m^3"}}]
    result = run(case("round_pad"), 0.005, events=events, checks=[{"require": "pad.force < 12.345 N"}])
    keys = {warning.partition(": ")[0] for warning in result.warnings}
    assert {"events.1.set.cut.fz", "events.1.set.oil.density", "checks.1.require"} <= keys
    corners = {"heavy": {"shift": {"cut.fz": "-2.500 N"}}}
    study = hydnet.SweepStudy(model=case("round_pad"), vary={"pad.gap": ["30 um"]}, corners=corners)
    assert any("'2500 N'" in warning for warning in study.run(jobs=1).warnings)
    for name in ("design", "check"):
        assert (
            "far out of scale"
            in command(f"{name} --set 'oil.specific_heat=1.9 J/(kg K)'", ROOT / "models/briefs/pad.toml").out
        )


def test_a_filter_takes_its_viscosity_in_centistokes():
    """Its drop goes with the viscosity: 46 cSt give 46/30 of the rated one."""
    keys = {"type": "filter", "from": "line", "to": "tank", "pressure_drop": "30 bar", "rated_flow": "10 l/min"}
    model = hydnet.load_model(CASES / "round_pad.toml").with_changes({"filter": keys | {"rated_viscosity": "30 cSt"}})
    point = hydnet.steady(model)
    kinematic = point["oil.viscosity"] / model["oil.density"]
    assert point["filter.flow"] == pytest.approx(10 / 6e4 * point["line.pressure"] / 30e5 * 30e-6 / kinematic, rel=1e-6)


@pytest.mark.parametrize(
    "text", ["1.950 Kg", "1.950 kilogram", "25.000 newton", "1.450 r/min", "1.450 u/min", "2.000 N/um"]
)
def test_two_readings_are_seen_in_any_spelling(text):
    assert len(list(two_readings(f"cut.z.stiffness > {text}"))) == 1


def test_a_slip_in_a_temperature_or_a_torque_is_not_mended_into_another_unit():
    with pytest.raises(ValueError, match="did you mean 'degC'"):
        units.TEMPERATURE.parse("50 °c")
    with pytest.raises(ValueError, match="write one such as"):
        units.TORQUE.parse("5 NM")


def test_a_limit_that_is_far_out_of_scale_is_warned_of():
    slips = ["oil.temperature > 50 K", "line.pressure > 50 Pa", "table.min_gap > 15 nm"]
    checks = [{"require": text} for text in [*slips, "table.z > -15 nm", "line.pressure > 0 bar"]]
    result = run(case("round_pad"), 0.01, checks=checks)
    assert [text.split("'")[1] for text in result.warnings if "out of scale" in text] == slips
    study = hydnet.SweepStudy(model=case("round_pad"), vary={"pad.gap": ["30 um"]}, require=slips[:1])
    assert any("if 50 degC is meant" in text for text in study.run(jobs=1).warnings)


def test_where_there_is_no_solution_the_error_names_the_doubt():
    with pytest.raises(hydnet.SolveError, match=r"overloaded.*supply\.pressure: .*'4000 kPa'"):
        hydnet.steady(case("round_pad", {"supply.pressure": "4.000 kPa"}))
