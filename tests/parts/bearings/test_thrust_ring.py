from math import pi

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import fsolve

import hydnet
from tests.parts.bearings import reynolds
from tests.parts.bearings.rigs import GAP, SUPPLY, VISCOSITY, even, moved, rig, stiffness_and_damping, tilted

RING = {"type": "thrust_ring", "outer_diameter": 0.5, "inner_diameter": 0.4, "recess_width": 0.03, "pockets": 6}
WIDE = RING | {"inner_diameter": 0.3, "recess_width": 0.06}
FREE = ["z", "rx", "ry"]


@pytest.mark.parametrize(
    ("normal", "zero", "quarter"),
    [("+z", "x", "y"), ("-z", "x", "y"), ("+x", "y", "z"), ("-x", "y", "z"), ("+y", "z", "x"), ("-y", "z", "x")],
)
def test_pockets_count_anticlockwise_about_the_positive_axis_from_where_the_first_starts(normal, zero, quarter):
    sense, axis = float(normal[0] + "1"), normal[1]
    angles = np.radians(20 + 30 + 60 * np.arange(6))
    position = [{zero: np.cos(angles[1]), quarter: np.sin(angles[1]), axis: 0.0}[name] * 0.03 for name in "xyz"]
    load = {"f" + axis: -sense * 3e4, "position": position}
    keys = RING | {"normal": normal, "angle": "20 deg"}
    point = hydnet.steady(rig(keys, load, free=[axis, "r" + zero, "r" + quarter]))
    gaps = np.array([point[f"bearing.{number}.gap"] for number in range(1, 7)])
    closing = gaps.mean() - gaps
    assert closing[1] > 1e-6
    assert closing == approx(closing[1] * np.cos(angles - angles[1]), abs=1e-11)


def test_a_tilted_table_on_constant_flow_follows_hudecs_sums():
    """With 24 pockets, it matters little whether each lies on the mean radius, as he has it, or at its centroid."""
    count, flow, force, moment, radius = 24, 3e-6, 5e4, 3e3, 0.225
    area = pi / 2 * ((0.25**2 - 0.24**2) / np.log(25 / 24) - (0.21**2 - 0.2**2) / np.log(21 / 20)) / count
    flow_coefficient = 2 * pi * (1 / np.log(25 / 24) + 1 / np.log(21 / 20)) / count
    x = radius * np.cos((np.arange(count) + 0.5) * 2 * pi / count)

    def unbalance(unknowns):
        forces = 12 * VISCOSITY * flow * area / flow_coefficient / (1e-6 * (unknowns[0] - unknowns[1] * x)) ** 3
        return forces.sum() / force - 1, forces @ x / moment - 1

    film, tilt = fsolve(unbalance, [40.0, 10.0]) * 1e-6
    keys = RING | {"pockets": count, "restrictor": {"type": "flow_regulator", "flow": flow}}
    model = rig(keys, {"fz": -force, "my": moment}, free=FREE)
    point = hydnet.steady(model.with_changes({"supply.pressure": "100 bar"}))
    assert GAP + point["body.z"] == approx(film, rel=1e-3)
    assert point["body.ry"] == approx(tilt, rel=7e-3)
    assert point["bearing.min_gap"] == approx(film - 0.25 * tilt, rel=2e-3)


@pytest.mark.parametrize(("pockets", "groove"), [(1, None), (2, None), (6, None), (3, 0.2)])
def test_the_thinnest_point_is_on_the_rim_of_a_pad(pockets, groove):
    point = tilted(RING | {"pockets": pockets, "groove_width": groove}, mx=1e3, my=8e3)
    aside, pitch = (groove or 0.0) / 0.45, 2 * pi / pockets
    angles = np.concatenate([n * pitch + np.linspace(aside, pitch - aside, 3000) for n in range(pockets)])
    rim = 0.25 * np.array([np.cos(angles), np.sin(angles), 0 * angles]).T
    assert point["bearing.min_gap"] == approx(100e-6 + moved(point, rim)[:, 2].min(), abs=1e-11)


def test_a_pocket_on_the_side_that_opens_is_thinnest_at_its_inner_edge():
    point = tilted(RING | {"2": {"gap": 50e-6}}, mx=8e3, my=0.0)
    corner = 0.2 * np.array([np.cos(pi / 3), np.sin(pi / 3), 0])
    assert point["bearing.min_gap"] == approx(50e-6 + moved(point, corner)[2], abs=1e-11)


def test_a_pocket_set_apart_changes_alone():
    usual = hydnet.steady(rig(RING))["bearing.1.pressure"]
    point = hydnet.steady(rig(RING).with_changes({"bearing.2.restrictor.length": 0.6}))
    expected = [usual, SUPPLY / (1 + 2 * (SUPPLY / usual - 1)), *[usual] * 4]
    assert [point[f"bearing.{number}.pressure"] for number in range(1, 7)] == approx(expected)


@pytest.mark.parametrize("groove", [None, 0.02])
def test_friction_counts_lands_and_bridges_but_no_grooves(groove):
    covered = 2 * pi - 6 * (groove or 0.0) / 0.225
    whole, recess = covered / 4 * (0.25**4 - 0.2**4), (covered - 6 * 0.02 / 0.225) / 4 * (0.24**4 - 0.21**4)
    torque = VISCOSITY * 10.0 * ((whole - recess) / GAP + 4 * recess / (GAP + 1e-3))
    point = hydnet.steady(rig(RING | {"groove_width": groove}, moves="rz", speed=10.0))
    assert point["bearing.friction_power"] == approx(torque * 10.0)


def test_grooves_and_round_corners_make_the_pads_of_the_ces_200():
    """The resistance constant of the thesis's main pad, recomputed, and the area of its unrolled outline."""
    sizes = {"outer_diameter": 1.42, "inner_diameter": 1.18, "recess_width": 0.06}
    point = hydnet.steady(rig(RING | sizes | {"groove_width": 0.02, "recess_corner_radius": 0.01}))
    pressure, length = point["bearing.1.pressure"], pi * 1.3 / 6 - 0.02
    assert pressure * GAP**3 / point["bearing.1.flow"] == approx(0.0104 * VISCOSITY / (4.6e-5 * 865), rel=5e-4)
    recess, straight = (length - 0.06) * 0.06 - (4 - pi) * 1e-4, 0.03 * (length + 0.12 - 0.16)
    corners = pi * (0.03 * 0.05 / (2 * np.log(4)) - 1e-4)
    assert point["bearing.1.force"] == approx(pressure * (recess + straight + corners), rel=1e-4)


@pytest.mark.parametrize(
    ("keys", "level", "tilt"),
    [
        # The closed form lets no oil over the bridges. Under a tilt, they would add 5 % to this ring's outflow.
        (RING | {"recess_width": 0.044}, 0.01, 0.025),
        (RING | {"recess_width": 0.044, "groove_width": 0.01}, 0.01, 0.012),
        (WIDE | {"coefficients": "field"}, 0.004, 0.012),
        (WIDE | {"coefficients": "field", "groove_width": 0.01}, 0.004, 0.012),
    ],
    ids=["thin lands", "thin lands with grooves", "field", "field with grooves"],
)
def test_load_stiffness_and_damping_against_the_reference_film(keys, level, tilt):
    part = rig(keys).parts["bearing"]
    film, feed = reynolds.ring(part), reynolds.capillary_feed(SUPPLY, part.restrictor, VISCOSITY)
    load = film.solve(even, VISCOSITY, feed).load()
    held = 6 * hydnet.steady(rig(keys))["bearing.1.force"]
    assert held == approx(load, rel=level)

    stiffness, damping = stiffness_and_damping(rig(keys, {"fz": -held}, free=FREE), ["fz", "my"], ["z", "ry"])
    motions = [(lambda angle, r: 1 + 0 * r, level), (lambda angle, r: r * np.cos(angle), tilt)]
    for place, (pattern, tolerance) in enumerate(motions):
        pushed = film.solve(lambda angle, r, pattern=pattern: GAP - 1e-9 * pattern(angle, r), VISCOSITY, feed)
        added = pushed.load(pattern) - (load if place == 0 else 0.0)
        assert stiffness[place, place] == approx(added / 1e-9, rel=2 * tolerance)
        squeezed = film.solve(even, VISCOSITY, (0.0, feed[1]), closing=pattern)
        assert damping[place, place] == approx(squeezed.load(pattern), rel=2 * tolerance)


def test_with_the_field_a_clogged_pocket_is_fed_over_its_bridges():
    model = rig(WIDE | {"coefficients": "field", "2": {"restrictor": {"diameter": 1e-5}}})
    part = model.parts["bearing"]
    flow, droop = (
        np.where(np.arange(6) == 1, 0, x) for x in reynolds.capillary_feed(SUPPLY, part.restrictor, VISCOSITY)
    )
    point = hydnet.steady(model)
    expected = reynolds.ring(part).solve(even, VISCOSITY, (flow, droop)).pressures
    assert [point[f"bearing.{number}.pressure"] for number in range(1, 7)] == approx(expected, rel=5e-3)


@pytest.mark.parametrize(
    ("keys", "key", "mend"),
    [
        ({"inner_diameter": 0.5}, "inner_diameter", "less than outer_diameter"),
        ({"recess_width": 0.05}, "recess_width", "50 mm"),
        ({"pockets": 80}, "pockets", "take fewer"),
        ({"groove_width": 0.22}, "groove_width", "less than 215"),
        ({"recess_corner_radius": 0.005}, "recess_corner_radius", "give groove_width"),
        ({"recess_corner_radius": 0.02, "groove_width": 0.01}, "recess_corner_radius", "at most 15 mm"),
        ({"7": {"gap": 1e-5}}, "7", "from 1 to 6"),
    ],
)
def test_bad_keys_are_named_with_their_mend(keys, key, mend):
    with pytest.raises(hydnet.InputError, match=rf"bearing\.{key}.*{mend}"):
        rig(RING | keys)
