from math import pi, radians

import numpy as np
import pytest
from pytest import approx

import hydnet
from tests.circuits import circuit, source
from tests.parts.bearings import reynolds
from tests.parts.bearings.rigs import GAP, SUPPLY, VISCOSITY, even, moved, rig, stiffness_and_damping
from tests.support import case

JOURNAL = {"type": "journal_bearing", "diameter": 0.1, "length": 0.1, "pockets": 4}
THIN = JOURNAL | {"land": 0.005, "pocket_angle": radians(80)}
THIN_GROOVED = THIN | {"pocket_angle": radians(70), "grooves": True}
WIDE = JOURNAL | {"land": 0.025, "pocket_angle": radians(70), "coefficients": "field"}
WIDE_GROOVED = WIDE | {"land": 0.015, "pocket_angle": radians(50), "grooves": True}
WIDE_THREE = WIDE | {"pockets": 3, "angle": 0.4}
BEARINGS = {
    "thin lands": (THIN, 0.03),
    "thin lands, grooves": (THIN_GROOVED, 0.03),
    "field": (WIDE, 0.004),
    "field, grooves": (WIDE_GROOVED, 0.004),
    "field, three pockets": (WIDE_THREE, 0.004),
}


def shaft(keys, load=None, **body):
    """On capillaries that leave about half the supply pressure in the pockets."""
    restrictor = {"type": "capillary", "diameter": 0.8e-3, "length": 15 * keys["land"]}
    return rig(keys | {"restrictor": restrictor}, load, **{"free": ["x", "y"], "moves": "rz"} | body)


def reference(model):
    part = model.parts["bearing"]
    return reynolds.journal(part, cells=18), reynolds.capillary_feed(SUPPLY, part.restrictor, VISCOSITY)


def along_x(angle, y):
    return np.cos(angle)


@pytest.mark.parametrize(("keys", "tolerance"), BEARINGS.values(), ids=BEARINGS)
def test_the_centred_shaft_against_the_reference_film(keys, tolerance):
    model = shaft(keys, speed=20.0)
    film, feed = reference(model)
    nudged = film.solve(lambda angle, y: GAP - 1e-9 * np.cos(angle), VISCOSITY, feed, speed=20.0)
    direct, cross = (nudged.load(lambda angle, y, way=way: way(angle)) / 1e-9 for way in (np.cos, np.sin))
    damped = film.solve(even, VISCOSITY, (0.0, feed[1]), closing=along_x).load(along_x)

    stiffness, damping = stiffness_and_damping(model, ["fx", "fy"], ["x", "y"])
    assert hydnet.steady(model)["bearing.flow"] == approx(nudged.flows.sum(), rel=tolerance)
    assert stiffness == approx(np.array([[direct, -cross], [cross, direct]]), rel=tolerance)
    assert np.diag(damping) == approx([damped, damped], rel=tolerance)
    assert stiffness[0, 1] == approx(damping[0, 0] * 20.0 / 2, rel=1e-3)


@pytest.mark.parametrize("keys", [keys for keys, _ in BEARINGS.values()], ids=BEARINGS)
@pytest.mark.parametrize("between_pockets", [False, True])
def test_the_load_that_closes_half_the_gap(keys, between_pockets):
    way = keys.get("angle", 0.0) + between_pockets * pi / keys["pockets"]
    film, feed = reference(shaft(keys))
    pushed = film.solve(lambda angle, y: GAP * (1 - np.cos(angle - way) / 2), VISCOSITY, feed)
    load = {"fx": pushed.load(along_x), "fy": pushed.load(lambda angle, y: np.sin(angle))}
    point = hydnet.steady(shaft(keys, load))
    tolerance = 0.01 if "coefficients" in keys else 0.035
    assert np.hypot(point["body.x"], point["body.y"]) / GAP == approx(0.5, abs=tolerance)


def test_the_field_gives_the_figures_of_a_separate_reynolds_solution():
    """They are those of the `frequency` cases in cases.toml."""
    motions, field = (["fx", "fy"], ["x", "y"], "cut", "shaft"), {"bearing.coefficients": "field"}
    stiffness, damping = stiffness_and_damping(case("journal", field), *motions)
    assert (stiffness[0, 0], damping[0, 0]) == approx((8.80e8, 1.25e7), rel=4e-3)
    turning, _ = stiffness_and_damping(case("journal", field | {"shaft.speed": "3000 rpm"}), *motions)
    assert (turning[0, 1], turning[1, 0]) == approx((2.04e9, -2.04e9), rel=4e-3)
    assert stiffness_and_damping(case("journal_pm", field), *motions)[0][0, 0] == approx(4.968e9, rel=4e-3)


@pytest.mark.parametrize(("axis", "zero", "quarter"), ["zxy", "xyz", "yzx"])
def test_pockets_count_anticlockwise_from_the_one_centred_on_angle(axis, zero, quarter):
    load = {"f" + zero: 900.0, "f" + quarter: 2000.0}
    keys = THIN | {"pockets": 5, "pocket_angle": 1.0, "angle": 0.2}
    point = hydnet.steady(shaft(keys, load, free=[zero, quarter], moves="r" + axis))
    angles = 0.2 + 2 * pi / 5 * np.arange(5)
    expected = GAP - point["body." + zero] * np.cos(angles) - point["body." + quarter] * np.sin(angles)
    assert [point[f"bearing.{number}.gap"] for number in range(1, 6)] == approx(expected, abs=1e-12)
    assert max(range(1, 6), key=lambda number: point[f"bearing.{number}.pressure"]) == 2


@pytest.mark.parametrize(("axis", "zero", "quarter"), ["zxy", "xyz", "yzx"])
def test_a_turning_shaft_gives_way_ahead_of_its_load(axis, zero, quarter):
    point = hydnet.steady(shaft(THIN, {"f" + zero: 500.0}, free=[zero, quarter], moves="r" + axis, speed=50.0))
    assert point["body." + quarter] > 0.1 * point["body." + zero] > 0


@pytest.mark.parametrize("keys", [THIN, THIN_GROOVED | {"pocket_angle": radians(50)}], ids=["whole", "grooves"])
def test_a_tilted_shaft_is_nearest_at_an_end_of_its_lands(keys):
    load = {"fx": 900.0, "fy": 800.0, "position": [0, 0, 0.3]}
    model = shaft(keys | {"position": [0, 0, 0.1]}, load, free=["x", "y", "rx", "ry"])
    point = hydnet.steady(model.with_changes({"rear": shaft(keys | {"position": [0, 0, -0.1]}).parts["bearing"]}))
    half = keys["pocket_angle"] / 2 + 0.1 if "grooves" in keys else pi / 4
    angles = np.concatenate([n * pi / 2 + np.linspace(-half, half, 2000) for n in range(4)])
    outward = np.array([np.cos(angles), np.sin(angles), 0 * angles])
    for name, ends in (("bearing", (0.05, 0.15)), ("rear", (-0.15, -0.05))):
        nearest = (moved(point, [[0, 0, z] for z in ends]) @ outward).max()
        assert point[f"{name}.min_gap"] == approx(GAP - nearest, abs=1e-11)


@pytest.mark.parametrize(("keys", "tolerance"), [(THIN, 0.04), (WIDE, 0.01)], ids=["thin lands", "field"])
def test_a_clogged_pocket_is_fed_by_its_neighbours(keys, tolerance):
    model = shaft(keys, free=[]).with_changes({"bearing.2.restrictor.diameter": 1e-5})
    film, feed = reference(model)
    expected = film.solve(even, VISCOSITY, [np.array([x, 0, x, x]) for x in feed]).pressures
    point = hydnet.steady(model)
    assert [point[f"bearing.{number}.pressure"] for number in range(1, 5)] == approx(expected, rel=tolerance)


@pytest.mark.parametrize("keys", [THIN, THIN_GROOVED], ids=["whole", "grooves"])
@pytest.mark.parametrize(("moves", "arm"), [("rz", 0.05), ("z", 1.0)])
def test_friction_is_petroffs(keys, moves, arm):
    recess = 4 * 0.09 * 0.05 * keys["pocket_angle"]
    whole = 4 * 0.1 * (0.05 * keys["pocket_angle"] + 0.01) if "grooves" in keys else pi * 0.1 * 0.1
    expected = VISCOSITY * (3.0 * arm) ** 2 * ((whole - recess) / GAP + 4 * recess / (GAP + 1e-3))
    assert hydnet.steady(shaft(keys, moves=moves, speed=3.0))["bearing.friction_power"] == approx(expected)


@pytest.mark.parametrize(
    ("keys", "key", "mend"),
    [
        (THIN | {"land": 0.05}, "land", "less than 50 mm"),
        (THIN | {"pocket_angle": pi / 2}, "pocket_angle", "less than 90 deg"),
        (THIN | {"grooves": True}, "pocket_angle", "less than 78"),
        (THIN | {"grooves": True, "land": 0.04}, "land", "do not fit"),
    ],
)
def test_bad_keys_are_named_with_their_mend(keys, key, mend):
    with pytest.raises(hydnet.InputError, match=rf"bearing\.{key}.*{mend}"):
        shaft(keys)


def test_it_needs_a_working_motion_to_lie_along():
    with pytest.raises(hydnet.InputError, match="moves"):
        hydnet.steady(shaft(THIN, moves=None))


@pytest.mark.parametrize(("span", "warns"), [(0.1, True), (0.3, False)])
def test_it_warns_where_its_own_tilt_stiffness_matters(span, warns):
    sizes = {"diameter": 0.1, "length": 0.1, "land": 0.025, "pockets": 4, "pocket_angle": "60 deg", "gap": 3e-5}
    feed = {"from": "line", "recess_depth": 1e-3, "restrictor": {"type": "resistance", "resistance": 1e12}}
    journal = {"type": "journal_bearing", "body": "shaft", **sizes, **feed}
    shaft = {"type": "body", "mass": 10, "inertia": [1, 1, 1], "free": ["y", "z", "ry", "rz"], "moves": "rx"}
    model = circuit(supply=source("line", 30), shaft=shaft, front=journal, rear=journal | {"position": [span, 0, 0]})
    assert any("own tilt stiffness" in warning for warning in hydnet.steady(model).warnings) == warns

    whole = reynolds.journal(model.parts["front"], cells=10)
    flow = (2e-5, 1e-5 / whole.solve(lambda angle, y: 3e-5 + 0 * angle, 0.01, (1e-5, 0)).pressures[0])
    force = whole.solve(lambda a, y: 3e-5 - 1e-7 * np.cos(a), 0.01, flow).load(lambda a, y: np.cos(a))
    moment = whole.solve(lambda a, y: 3e-5 - 1e-7 * y * np.cos(a), 0.01, flow).load(lambda a, y: y * np.cos(a))
    assert (moment / (force * (span / 2) ** 2) > 0.05) == warns
