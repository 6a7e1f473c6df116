"""The shipped briefs and variants of them: each sheet is right, and each model does what its brief asks."""

import math
import re
from functools import cache

import pytest

import hydnet
from hydnet.briefs import KINDS
from hydnet.files.briefs import design_files, load_brief
from tests.support import BY_HAND, HANDBOOK, ROOT

BRIEFS = ROOT / "models" / "briefs"
BEARINGS = ("pad", "opposed_pair", "guideway", "ring_table", "journal")
UNSET = "unset"
INNER_TRACKS = [
    {"outer_diameter": "2500 mm", "inner_diameter": "1700 mm", "pockets": 3},
    {"outer_diameter": "1400 mm", "inner_diameter": "400 mm", "pockets": 1},
]

VARIANTS = {
    **{kind: (kind, {}) for kind in KINDS},
    "round_pad_on_a_pm_regulator": (
        "pad",
        {"pad.length": UNSET, "pad.width": UNSET, "pad.diameter": "300 mm", "restrictor.type": "pm_regulator"}
        | {"sliding_speed": UNSET},
    ),
    "pair_on_orifices": ("opposed_pair", {"restrictor.type": "orifice", "recess_ratio": 0.9, "gravity": "-z"}),
    "open_guideway": (
        "guideway",
        {"keeper_width": UNSET, "mass": "40 t", "restrictor.type": "flow_regulator", "recess_ratio": 0.7}
        | {"loads.cut.fx": "20 kN", "loads.cut.fy": "30 kN", "drive_position": ["100 mm", "0 mm", "-80 mm"], "pads": 2},
    ),
    "table_on_two_tracks": (
        "ring_table",
        {"tracks": INNER_TRACKS, "restrictor.type": "capillary", "allowed_displacement": "20 um", "stiffness": UNSET},
    ),
    "journal_without_grooves": (
        "journal",
        {"groove_width": UNSET, "pockets": 5, "restrictor.kr": UNSET, "restrictor.type": "capillary"}
        | {"oil.grade": "ISO VG 32", "shaft_speed": "0 rpm"},
    ),
    "swash_plate": (
        "piston_machine",
        {"type": "swash_plate", "angle": "18 deg", "rolling_bearings": UNSET, "slipper.gap": "10 um"},
    ),
    "sliding_guide_cutting": ("sliding_guide", {"loads.cut": {"fx": "-5 kN", "fz": "-60 kN", "my": "-3 kN*m"}}),
    "sliding_guide_flat": ("sliding_guide", {"loads.clamping.fy": "-1 kN", "loads.weight.fz": "-60 kN"}),
}
each_bearing = pytest.mark.parametrize("name", [name for name, (kind, _) in VARIANTS.items() if kind in BEARINGS])


@cache
def brief(name):
    """By hand, with the oils and feeds of the sources. test_full_laws.py has the briefs as they are shipped."""
    kind, changes = VARIANTS[name]
    by_hand = BY_HAND if kind in BEARINGS else {} if kind == "spindle" else HANDBOOK
    oil = {"oil.grade": "ISO VG 68"} if kind in ("pad", "guideway") else {}
    feed = {"restrictor.type": "capillary"} if kind == "opposed_pair" else {}
    return load_brief(BRIEFS / f"{kind}.toml").with_changes(by_hand | oil | feed).with_changes(changes)


@cache
def design(name):
    return brief(name).work_out()


@cache
def at_standstill(name):
    """The model with a probe, in the state for which its gap and stiffness are stated."""
    asked, model = brief(name), design(name).model
    changes = {"probe": {"type": "load", "body": asked.body}} | ({f"{asked.body}.speed": 0.0} if asked.moves else {})
    centring = {"probe.fz": asked.weight} if asked.design == "journal" else {}
    return model.with_changes(changes).with_changes(centring)


@cache
def nominal_point(name):
    return hydnet.steady(at_standstill(name))


def simulated_stiffness(name, motion, step):
    model, signal = at_standstill(name), f"{brief(name).body}.{motion}"
    load = f"probe.{'m' if motion[0] == 'r' else 'f'}{motion[-1]}"
    return step / (hydnet.steady(model.with_changes({load: model[load] + step}))[signal] - nominal_point(name)[signal])


@pytest.mark.parametrize("laws", ["handbook", "full"])
@pytest.mark.parametrize("name", VARIANTS)
def test_each_formula_on_the_sheet_gives_its_result(name, laws):
    sheet = brief(name).with_changes({"laws": laws}).work_out()
    functions = vars(math) | {"ln": math.log, "min": min, "max": max, "abs": abs, "__builtins__": {}}
    steps = [step for step in sheet.steps if step.formula]
    assert len(steps) > 3
    assert len(set(sheet)) == len(sheet), "two steps share a name"
    for step in steps:
        operands = {symbol: operand.value for symbol, operand in step.operands.items()}
        assert eval(step.formula.replace("^", "**"), functions, operands) == pytest.approx(step.value, 1e-9, 0), (
            step.name
        )


@pytest.mark.parametrize("kind", KINDS)
def test_a_shipped_brief_is_met(kind):
    assert brief(kind).design == kind
    assert design(kind).passed
    assert design(kind).warnings == []


@each_bearing
def test_the_model_floats_at_the_gap_of_its_brief(name):
    point, sheet = nominal_point(name), design(name)
    gaps = [value for signal, value in point.items() if signal.endswith((".gap", ".min_gap"))]
    assert gaps == pytest.approx([brief(name).gap] * len(gaps), rel=0.002)
    assert point["line.pressure"] == pytest.approx(sheet["supply_pressure"], rel=0.002)
    assert point["check.flow"] == pytest.approx(sheet["flow"], rel=0.002)
    assert [warning for warning in point.warnings if not re.search("is off by|are off by|film_heating", warning)] == []


@each_bearing
def test_the_model_has_the_stiffness_of_its_sheet_and_brief(name):
    asked, sheet = brief(name), design(name)
    motions = {"stiffness": "z", "vertical.stiffness": "z", "lateral.stiffness": "x", "tilt_stiffness": "rx"}
    motions |= {"pitch_stiffness": "rx", "roll_stiffness": "ry", "yaw_stiffness": "rz"}
    for key in motions.keys() & sheet.keys():
        simulated = simulated_stiffness(name, motions[key], step=1e-8 * sheet[key])
        assert simulated == pytest.approx(sheet[key], rel=0.02), key
        assert motions[key][0] == "r" or simulated >= 0.98 * (asked.stiffness or 0)


@each_bearing
def test_the_model_has_the_friction_of_its_sheet(name):
    asked = brief(name)
    point = hydnet.steady(at_standstill(name).with_changes({f"{asked.body}.speed": asked.speed}))
    friction = sum(value for signal, value in point.items() if signal.endswith(".friction_power"))
    assert friction == pytest.approx(design(name)["friction_power"], rel=0.02)


@each_bearing
def test_its_scenarios_pass_and_the_loads_move_it_as_the_sheet_says(name, tmp_path):
    for file, text in design_files(design(name)).items():
        (tmp_path / file).write_text(text, "utf-8")
    for scenario in ("start_up", "supply_loss"):
        result = hydnet.simulate(hydnet.load_scenario(tmp_path / f"{scenario}.toml"))
        assert [check.passed for check in result.checks] == [True] * len(result.checks), scenario

    asked, loads = brief(name), hydnet.load_scenario(tmp_path / "loads.toml")
    # The sheet holds at standstill. A table has to turn, slowly, for its workpiece to pass every pocket.
    speed = 1e-3 if asked.design == "ring_table" else 0.0
    slowly = {"duration": loads.duration + 2 * math.pi / speed} if speed else {}
    result = hydnet.simulate(loads.with_changes(slowly | ({f"{asked.body}.speed": speed} if asked.moves else {})))
    assert result.passed
    closed = asked.gap - result[f"{asked.body}.min_gap"].min()
    assert closed == pytest.approx(asked.gap - design(name)["least_gap"], rel=0.02)
    assert closed <= 1.02 * asked.allowed_displacement


def test_the_pad_of_hudec_s_first_example_gets_his_supply_and_capillary():
    his = {"recess_ratio": 0.715, "stiffness": UNSET, "restrictor.diameter": "0.8 mm", "mass": 26e3 / 9.80665}
    sheet = brief("pad").with_changes(his).work_out()
    assert sheet["supply_pressure"] == 11e5
    assert sheet["pad.restrictor.length"] == pytest.approx(0.27063, rel=1e-3)
    assert sheet["lift_off_pressure"] == pytest.approx(0.82422e6, rel=1e-3)


def test_no_other_recess_or_lower_supply_does_better():
    def power(sheet):
        return sheet["pump_power"] + sheet["friction_power"]

    chosen = design("pad")
    for ratio in (0.5, 0.7, 0.8):
        assert power(brief("pad").with_changes({"recess_ratio": ratio}).work_out()) >= power(chosen)
    with pytest.raises(hydnet.InputError):
        lower = {"recess_ratio": chosen["recess_ratio"], "supply_pressure": chosen["supply_pressure"] - 1e5}
        brief("pad").with_changes(lower).work_out()


@pytest.mark.parametrize(
    ("kind", "changes", "key", "words"),
    [
        # 3 W / h is 2599 N/um, which a capillary only nears.
        ("pad", {"stiffness": "2600 N/um"}, "stiffness", "it is 2540 N/um"),
        # A constant flow closes the gap by 1 - (26 / 64)^(1/3) of 30 um.
        (
            "pad",
            {"allowed_displacement": "7 um", "restrictor.type": "flow_regulator"},
            "allowed_displacement",
            "7.78 um",
        ),
        (
            "pad",
            {"loads.workpiece.fz": "30 kN", "supply_pressure": "20 bar"},
            "allowed_displacement",
            "lift the body off",
        ),
        ("pad", {"max_supply_pressure": "2 bar"}, "max_supply_pressure", "for the weight alone"),
        ("pad", {"supply_pressure": "6 bar"}, "supply_pressure", "lifting off"),
        ("pad", {"restrictor.type": "orifice", "gap": "20 um", "recess_ratio": 0.9}, "restrictor", "clogs"),
        ("pad", {"material": "turcite", "recess_ratio": 0.9}, "material", "seated lands"),
        ("ring_table", {"max_temperature_rise": "2 K", "recess_ratio": 0.8}, "max_temperature_rise", "warms by"),
        ("journal", {"pockets": 36}, "recess_ratio", "leave no recess"),
    ],
)
def test_an_impossible_brief_is_refused_with_its_requirement(kind, changes, key, words):
    with pytest.raises(hydnet.InputError) as refusal:
        brief(kind).with_changes(changes).work_out()
    [fault] = refusal.value.faults
    assert (fault.key, fault.file) == (key, str(BRIEFS / f"{kind}.toml"))
    assert fault.message.startswith("cannot be met")
    assert words in fault.message


@pytest.mark.parametrize(
    ("kind", "changes", "key"),
    [
        ("pad", {"allowed_displacement": "29 um"}, "allowed_displacement"),
        ("pad", {"gravity": "none"}, "gravity"),
        ("pad", {"pressure_ratio": 0.5}, "pressure_ratio"),
        ("pad", {"pad.diameter": "1 m"}, "pad"),
        ("pad", {"restrictor.kr": 3}, "restrictor.kr"),
        ("pad", {"shaft_speed": "10 rpm"}, "shaft_speed"),
        ("pad", {"loads.pump.fz": "1 N"}, "loads.pump"),
        ("guideway", {"span": "100 mm"}, "span"),
        ("ring_table", {"tracks.1.pockets": 1}, "tracks"),
        ("piston_machine", {"oil": UNSET}, "oil"),
        ("piston_machine", {"slipper.gap": "10 um"}, "slipper"),
        ("belt_drive", {"centre_distance": "100 mm"}, "centre_distance"),
        ("accumulator", {"low_pressure": "120 bar"}, "low_pressure"),
        ("accumulator", {"precharge": "60 bar"}, "precharge"),
    ],
)
def test_keys_that_contradict_each_other_are_refused(kind, changes, key):
    with pytest.raises(hydnet.InputError) as refusal:
        brief(kind).with_changes(changes)
    assert [fault.key for fault in refusal.value.faults] == [key]


def test_lands_too_broad_for_the_closed_forms_are_pointed_out():
    [warning] = brief("pad").with_changes({"recess_ratio": 0.5}).work_out().warnings
    assert 'coefficients = "field"' in warning


def test_an_unloaded_journal_has_nothing_to_lift():
    sheet = brief("journal").with_changes({"loads.cut": UNSET, "gravity": "none", "recess_ratio": 0.9}).work_out()
    assert (sheet["lift_off_pressure"], sheet["displacement"]) == pytest.approx((0, 0), abs=1e-12)


def test_absurd_numbers_are_refused():
    with pytest.raises(hydnet.InputError, match="check their units"):
        brief("guideway").with_changes({"span": 1e200}).work_out()


def test_a_load_that_the_bearing_cannot_take_is_pointed_out():
    sheet = brief("pad").with_changes({"loads.workpiece.fx": "1 kN", "recess_ratio": 0.9}).work_out()
    assert sheet.warnings == ["loads.workpiece also acts along x; other bearings must take that"]


def test_the_drive_force_of_a_sliding_guide_includes_the_friction_that_it_causes():
    # With equal faces and no force across the way, the ends react at 2/3 of the length: friction is 3 f M / L.
    sheet = brief("sliding_guide").with_changes({"upper_width": "33 mm"}).work_out()
    locking = 0.2 / (3 * 0.15)
    assert sheet["efficiency"] == pytest.approx((locking - 0.015) / (locking + 0.110))


def test_a_guide_that_locks_itself_fails():
    sheet = brief("sliding_guide").with_changes({"drive_position.z": "-500 mm"}).work_out()
    assert not sheet.passed
    assert "drive_force" not in sheet


def test_a_guide_is_held_against_its_material():
    sheet = brief("round_guide").with_changes({"material": "turcite", "sliding_speed": "20 m/min"}).work_out()
    assert [check.passed for check in sheet.checks] == [True, False, False]
    assert sheet["friction_force"] == pytest.approx(186.25e3 * 0.08 / 0.15, rel=1e-3)  # Hudec's example 5
