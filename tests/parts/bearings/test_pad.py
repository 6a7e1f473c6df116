from math import pi, radians, sqrt

import numpy as np
import pytest
from pytest import approx

import hydnet
from hydnet.network.assembly import assemble
from tests.parts.bearings import reynolds
from tests.parts.bearings.rigs import (
    GAP,
    SUPPLY,
    VISCOSITY,
    coefficients_of,
    moved,
    rig,
    stiffness_and_damping,
    tilted,
)
from tests.support import events_of, run

PAD = {"type": "pad"}
CIRCLE = PAD | {"shape": "circular", "diameter": 0.2, "recess_diameter": 0.14}
RECTANGLE = PAD | {"shape": "rectangular", "length": 0.2, "width": 0.1, "recess_length": 0.15, "recess_width": 0.05}
ROUNDED = RECTANGLE | {"recess_corner_radius": 0.02}
ANNULUS = CIRCLE | {"shape": "annular", "inner_diameter": 0.06, "recess_inner_diameter": 0.1}
SECTOR = ANNULUS | {"shape": "sector", "angle": 0.3, "sector_angle": 1.5, "recess_angle": 1.0}
SPHERE = CIRCLE | {"shape": "spherical"}
SHAPES = {"circle": CIRCLE, "rounded": ROUNDED, "annulus": ANNULUS, "sector": SECTOR, "sphere": SPHERE}
RECESS_AREAS = {
    "circle": pi * 0.07**2,
    "rounded": 0.15 * 0.05 - (4 - pi) * 0.02**2,
    "annulus": pi * (0.07**2 - 0.05**2),
    "sector": (0.07**2 - 0.05**2) / 2,
    "sphere": pi * 0.07**2,
}
ALL_ROUND = np.linspace(0, 2 * pi, 3601)


def on_circles(radii, angles):
    return np.array([(r * np.cos(a), r * np.sin(a), 0.0) for r in radii for a in angles])


def test_with_its_feed_shut_a_round_pad_sinks_as_stefans_plate():
    force = 2e4
    model = rig(CIRCLE, {"fz": -force}, free=["z"])
    result = run(model, "5 s", events=[{"at": "0 s", "set": {"bearing.restrictor.diameter": "0.001 mm"}}])
    start = hydnet.steady(model)["bearing.gap"]
    expected = 1 / sqrt(1 / start**2 + 4 * force * 5 / (3 * pi * VISCOSITY * (0.1**4 - 0.07**4)))
    assert expected < start / 3
    assert result["bearing.gap"][-1] == approx(expected, rel=1e-3)


def test_two_pads_in_a_v_share_the_load_and_the_sinking():
    left, right = (RECTANGLE | {"normal": [side, 0, 2]} for side in (1, -1))
    model = rig(left, {"fz": -2e4, "fx": 2e3}, free=["x", "z"], moves="y")
    point = hydnet.steady(model.with_changes({"other": rig(right).parts["bearing"]}))
    assert point["bearing.force"] == approx(sqrt(5) * (2e4 / 4 - 2e3 / 2))
    assert point["other.force"] == approx(sqrt(5) * (2e4 / 4 + 2e3 / 2))
    assert point["other.gap"] == approx(GAP + (2 * point["body.z"] - point["body.x"]) / sqrt(5))


class TestThinnestPoint:
    @pytest.mark.parametrize(
        ("keys", "lengthwise"),
        [
            ({}, (1, 0, 0)),
            ({"along": "y"}, (0, 1, 0)),
            ({"along": [1, 1, 5]}, (1, 1, 0)),
            ({"normal": "-z"}, (1, 0, 0)),
            ({"normal": [1, 0, 1], "along": "y"}, (0, 1, 0)),
            ({"normal": [1, 0, 1], "along": "x"}, (1, 0, -1)),
        ],
    )
    def test_of_a_rectangle_is_a_corner(self, keys, lengthwise):
        position = np.array([0.1, -0.05, 0.2])
        point = tilted(RECTANGLE | keys | {"position": position.tolist()}, mx=4e3, my=-7e3)
        normal, along = np.array(point.model.parts["bearing"].normal), lengthwise / np.linalg.norm(lengthwise)
        corners = [position + a * along + b * np.cross(normal, along) for a in (-0.1, 0.1) for b in (-0.05, 0.05)]
        assert point["bearing.gap"] == approx(100e-6 + moved(point, position) @ normal, abs=1e-11)
        assert point["bearing.min_gap"] == approx(100e-6 + min(moved(point, corners) @ normal), abs=1e-11)
        assert point["bearing.gap"] - point["bearing.min_gap"] > 1e-7

    @pytest.mark.parametrize(
        ("keys", "edge"),
        [
            (CIRCLE, on_circles([0.1], ALL_ROUND)),
            (ANNULUS, on_circles([0.03, 0.1], ALL_ROUND)),
            (SECTOR, on_circles([0.03, 0.1], np.linspace(0.3, 1.8, 900))),
        ],
        ids=["circle", "annulus", "sector"],
    )
    @pytest.mark.parametrize(("mx", "my"), [(7e3, -4e3), (-7e3, 4e3), (4e3, 7e3)])
    def test_of_a_round_outline_is_on_its_edge(self, keys, edge, mx, my):
        point = tilted(keys, mx, my)
        assert point["bearing.min_gap"] == approx(100e-6 + moved(point, edge)[:, 2].min(), abs=1e-11)

    @pytest.mark.parametrize("normal", ["+z", "-z"])
    @pytest.mark.parametrize("height", [0.0, 0.3, 3.0])
    def test_of_a_sphere_is_on_its_land(self, normal, height):
        point = tilted(SPHERE | {"normal": normal, "position": [0, 0, height], "rim_angle": 1.4}, mx=4e3, my=-7e3)
        polar, azimuth = np.meshgrid(np.linspace(np.arcsin(0.7), 1.4, 300), ALL_ROUND[::4])
        sense = 1 if normal == "+z" else -1
        outward = [np.sin(polar) * np.cos(azimuth), np.sin(polar) * np.sin(azimuth), -sense * np.cos(polar)]
        closed = np.tensordot(moved(point, [0, 0, height]), outward, 1)
        assert point["bearing.min_gap"] == approx(100e-6 - closed.max(), abs=1e-9)


class TestFriction:
    @staticmethod
    def expected(land, recess, speed):
        """From the integrals of (sliding speed / speed)^2 over lands and recess."""
        return VISCOSITY * speed**2 * (land / GAP + 4 * recess / (GAP + 1e-3))

    @pytest.mark.parametrize(
        ("keys", "whole", "recess"),
        [
            (CIRCLE, pi / 2 * 0.1**4, pi / 2 * 0.07**4),
            (CIRCLE | {"position": [0.3, 0.4, 1]}, pi * (0.1**4 / 2 + 0.05**2), pi * (0.07**4 / 2 + 0.035**2)),
            (RECTANGLE, 0.02 * 0.05 / 12, 0.0075 * 0.025 / 12),
            (ANNULUS, pi / 2 * (0.1**4 - 0.03**4), pi / 2 * (0.07**4 - 0.05**4)),
            (SECTOR, 1.5 / 4 * (0.1**4 - 0.03**4), (0.07**4 - 0.05**4) / 4),
        ],
    )
    def test_when_turning(self, keys, whole, recess):
        point = hydnet.steady(rig(keys, moves="rz", speed=30.0))
        assert point["bearing.friction_power"] == approx(self.expected(whole - recess, recess, 30.0))

    def test_when_sliding(self):
        point, recess = hydnet.steady(rig(ROUNDED, moves="x", speed=0.5)), RECESS_AREAS["rounded"]
        assert point["bearing.friction_power"] == approx(self.expected(0.02 - recess, recess, 0.5))

    @pytest.mark.parametrize("axis", ["z", "x"])
    def test_of_a_ball(self, axis):
        def integral(start, end):
            polar = np.linspace(start, end, 2000)
            from_axis = np.sin(polar) ** 2 if axis == "z" else 1 - np.sin(polar) ** 2 / 2
            return 2 * pi * 0.1**4 * np.trapezoid(from_axis * np.sin(polar), polar)

        point, edge = hydnet.steady(rig(SPHERE, moves="r" + axis, speed=30.0)), np.arcsin(0.7)
        expected = self.expected(integral(edge, pi / 2), integral(0, edge), 30.0)
        assert point["bearing.friction_power"] == approx(expected, rel=1e-5)


@pytest.mark.parametrize("name", SHAPES)
def test_it_lifts_from_rest_at_load_over_recess_area_and_then_floats(name):
    lifting = 0.6 * SUPPLY
    model = rig(SHAPES[name], {"fz": -lifting * RECESS_AREAS[name]}, free=["z"])
    model = model.with_changes({"oil.bulk_modulus": "1.4 GPa", "oil.air_content": "0.1 %"})
    ramp = {"at": "0 s", "over": "400 s", "set": {"supply.pressure": SUPPLY}}
    result = run(model.with_changes({"supply.pressure": 0.0}), "500 s", start="rest", events=[ramp])
    [lift_off] = events_of(result, "lift_off")
    assert result.at(lift_off.time)["line.pressure"] == approx(lifting, rel=0.05)
    assert result["bearing.gap"][-1] == approx(hydnet.steady(model)["bearing.gap"], rel=1e-4)
    assert result.balance.oil < 1e-3
    assert result.balance.energy < 1e-3


@pytest.mark.parametrize("sunk", [0.0, 0.8, -1.0])
def test_a_ball_has_the_load_flow_and_damping_of_its_uneven_film(sunk):
    seat = reynolds.one_recess([1e-7, 1e-7, 0.1 * np.arcsin(0.7), 0.1 * pi / 2], lambda y: 0.1 * np.sin(y / 0.1))
    feed = reynolds.capillary_feed(SUPPLY, rig(SPHERE).parts["bearing"].restrictor, VISCOSITY)

    def facing(angle, y):
        return np.cos(y / 0.1)

    def gap(angle, y):
        return GAP * (1 - sunk * facing(angle, y))

    film = seat.solve(gap, VISCOSITY, feed)
    model = rig(SPHERE, {"fz": -film.load(facing)}, free=["z"])
    point = hydnet.steady(model)
    assert point["body.z"] == approx(-sunk * GAP, abs=1e-3 * GAP)
    assert point["bearing.flow"] == approx(film.flows[0], rel=1e-3)
    damping = seat.solve(gap, VISCOSITY, (0.0, feed[1]), closing=facing).load(facing)
    assert stiffness_and_damping(model, ["fz"], ["z"])[1].item() == approx(damping, rel=2e-3)


class TestField:
    def test_a_sector_has_the_load_flow_damping_and_centre_of_the_reference_film(self):
        film = reynolds.track(1, 1.05, 1.0, 1.5, [0.03, 0.05, 0.07, 0.1], lambda r: r, cells=40)
        area, flow, squeeze = coefficients_of(film)
        keys = SECTOR | {"coefficients": "field"}
        held = hydnet.steady(rig(keys))
        pressure, conductance = held["bearing.pressure"], flow * GAP**3 / (12 * VISCOSITY)
        assert held["bearing.force"] == approx(area * pressure, rel=2e-3)
        assert held["bearing.flow"] == approx(conductance * pressure, rel=2e-3)

        _, damping = stiffness_and_damping(rig(keys, {"fz": -held["bearing.force"]}, free=["z"]), ["fz"], ["z"])
        through_pocket = area**2 / (conductance + held["bearing.flow"] / (SUPPLY - pressure))
        assert damping.item() == approx(squeeze * VISCOSITY / GAP**3 + through_pocket, rel=3e-3)

        fed, point = film.solve(lambda angle, r: GAP + 0 * r, VISCOSITY, (1.0, 0.0)), tilted(keys, 4e3, -7e3)
        centre = [fed.load(lambda angle, r, way=way: r * way(angle)) / fed.load() for way in (np.cos, np.sin)]
        assert point["bearing.gap"] == approx(100e-6 + moved(point, [*centre, 0])[2], abs=1e-9)

    def test_a_square_pad_passes_the_exact_flow(self):
        """The flow coefficient is that of the square coaxial line (Bowman)."""
        keys = RECTANGLE | {"length": 0.1, "recess_length": 0.05, "coefficients": "field"}
        point = hydnet.steady(rig(keys))
        assert point["bearing.flow"] / point["bearing.pressure"] == approx(10.2341 * GAP**3 / 12 / VISCOSITY, rel=3e-4)

    @pytest.mark.parametrize("keys", [CIRCLE, ANNULUS, SPHERE])
    def test_an_exact_closed_form_stays(self, keys):
        assert dict(hydnet.steady(rig(keys | {"coefficients": "field"}))) == dict(hydnet.steady(rig(keys)))

    def test_sizes_share_one_system_and_are_solved_anew(self):
        model = rig(ROUNDED | {"coefficients": "field"})
        wider = model.with_changes({"bearing.width": 0.12})
        assert assemble(wider) is assemble(model)
        assert hydnet.steady(wider)["bearing.pressure"] > 1.05 * hydnet.steady(model)["bearing.pressure"]

    def test_given_coefficients_come_first(self):
        point = hydnet.steady(rig(ROUNDED | {"coefficients": "field", "effective_area": 0.01, "flow_coefficient": 9.0}))
        assert point["bearing.force"] == approx(0.01 * point["bearing.pressure"])
        assert point["bearing.flow"] == approx(9 * GAP**3 / (12 * VISCOSITY) * point["bearing.pressure"])


@pytest.mark.parametrize(
    ("keys", "key", "mend"),
    [
        (CIRCLE | {"recess_diameter": 0.2}, "recess_diameter", "less than the diameter of 200 mm"),
        (CIRCLE | {"length": 0.1}, "length", "remove it"),
        (CIRCLE | {"shape": "annular"}, "inner_diameter", "is missing"),
        (CIRCLE | {"shape": "anular"}, "shape", "annular"),
        (RECTANGLE | {"recess_corner_radius": 0.03}, "recess_corner_radius", "at most 25 mm"),
        (RECTANGLE | {"along": "-z"}, "along", "in the pad's face"),
        (ANNULUS | {"recess_inner_diameter": 0.15}, "recess_inner_diameter", "leaves no recess"),
        (ANNULUS | {"inner_diameter": 0.1}, "inner_diameter", "leaves no land"),
        (SECTOR | {"recess_angle": 1.5}, "recess_angle", "less than the sector_angle"),
        (SECTOR | {"sector_angle": "360 deg"}, "sector_angle", "annular"),
        (SPHERE | {"rim_angle": radians(100)}, "rim_angle", "at most 90 deg"),
        (SPHERE | {"rim_angle": radians(30)}, "recess_diameter", "100 mm"),
        (RECTANGLE | {"coefficients": "field", "recess_width": 0.0999}, "coefficients", "too unequal"),
        (RECTANGLE | {"coefficients": "field", "recess_width": 1e-9}, "coefficients", "too thin"),
        (RECTANGLE | {"solved": {}}, "solved", "unknown key"),
    ],
)
def test_bad_keys_are_named_with_their_mend(keys, key, mend):
    with pytest.raises(hydnet.InputError, match=rf"bearing\.\w*{key}.*{mend}"):
        rig(keys)


@pytest.mark.parametrize(("keys", "moves", "words"), [(SPHERE, "x", "cannot travel"), (CIRCLE, "z", "off this face")])
def test_a_travel_that_would_leave_the_pad_is_refused(keys, moves, words):
    with pytest.raises(hydnet.InputError, match=words):
        hydnet.steady(rig(keys, moves=moves))
