"""Wherever the simulator differs from a reference for a stated cause, taking that cause away must close the gap."""

from math import cos, pi, sin, tau

import pytest

import hydnet
from hydnet.facade import internals
from tests.published.by_simulator import ces200, hudec_slides, hudec_tables, kukac
from tests.published.by_simulator._bench import (
    NO_RECESS_DRAG,
    coefficients,
    for_each,
    oil_of,
    shipped,
    source,
    steady,
    stiffness,
    without,
)
from tests.published.harness import CASES, TOLERANCE, Given, size_of, values_of
from tests.support import HANDBOOK


def inputs(case):
    return Given(CASES[case]["inputs"])


def assert_agrees(case, ours):
    entries = values_of(case)
    expected = {
        name: entries[name].get("exact", entries[name]["recomputed"]) * size_of(entries[name]["unit"]) for name in ours
    }
    assert ours == pytest.approx(expected, rel=TOLERANCE, abs=0)


def point_pad(model, point, bearing):
    """A pad with one gap all over, and the feed and coefficients of a bearing's pockets."""
    kept = ("body", "from", "position", "gap", "contact_gap", "recess_depth", "restrictor")
    pad = {key: value for key, value in internals(model).tables[bearing].items() if key in kept}
    sizes = {"type": "pad", "shape": "circular", "diameter": 1e-3, "recess_diameter": 0.5e-3}
    return pad | sizes | coefficients(point, f"{bearing}.1")


def pushing_at_the_mean_radius(model, tracks):
    """Each track moved outwards until its pockets' centroids lie on Hudec's circle, with its coefficients kept."""
    point, changes = steady(model, {"workpiece.fz": 0.0}), {}
    for track in tracks:
        half = pi / model.parts[track].pockets
        outer, inner = model[f"{track}.outer_diameter"], model[f"{track}.inner_diameter"]
        shift = (outer + inner) / 2 * (half / sin(half) - 1)
        changes[track] = {"outer_diameter": outer + shift, "inner_diameter": inner + shift}
        changes[track] |= coefficients(point, f"{track}.1")
    return model.with_changes(changes)


def test_one_ring_tilts_as_hudecs_once_it_pushes_at_the_mean_radius():
    model = pushing_at_the_mean_radius(shipped("ring_track"), ["track"])
    assert_agrees("hudec_hydrostatic_10", hudec_tables.tilted_ring(inputs("hudec_hydrostatic_10"), model))


def test_four_rings_tilt_as_hudecs_once_they_push_at_the_mean_radius():
    given = inputs("hudec_hydrostatic_12")
    model = pushing_at_the_mean_radius(shipped("four_track_table"), hudec_tables.TRACKS[:3])
    ours = hudec_tables.tilted_tracks(given, model)
    del ours["eps_axis_b"]
    assert_agrees("hudec_hydrostatic_12", ours)

    # That small difference of two gaps also feels how the long pockets of the inner tracks leak when tilted.
    point, changes = steady(model, {"workpiece.fz": 0.0}), without("track3", "track4")
    for number in (3, 4):
        track, pockets = f"track{number}", given[f"pockets_{number}"]
        radius = given[f"outer_radius_{number}"] * (1 - given[f"width_ratio_{number}"]) * (pockets > 1)
        for pocket in range(pockets):
            angle = tau * (pocket + 0.5) / pockets
            place = {"position": [radius * cos(angle), radius * sin(angle), 0.0]}
            changes[f"{track}_{pocket}"] = point_pad(model, point, track) | place
    assert_agrees("hudec_hydrostatic_12", hudec_tables.tilted_tracks(given, model.with_changes(changes)))


@pytest.mark.parametrize(
    ("case", "model", "tracks", "films"),
    [
        ("hudec_hydrostatic_10", "ring_track", ["track"], {"centric": "axis_film"}),
        ("hudec_hydrostatic_12", "four_track_table", hudec_tables.TRACKS, {s: f"axis_film_{s}" for s in "abc"}),
    ],
)
def test_level_rings_without_bridges_drag_as_hudecs(case, model, tracks, films):
    model = hudec_tables.turning(shipped(model), tracks, inputs(case).speed)
    for state, film in films.items():
        gap = values_of(case)[film]["recomputed"] * 1e-3
        point = steady(model, {"table.free": [], **for_each(tracks, {"pockets": 1, "gap": gap})})
        assert_agrees(case, {f"friction_power_{state}": sum(point[f"{track}.friction_power"] for track in tracks)})


def test_the_carriage_shares_its_loads_as_hudecs_once_its_inner_pads_lie_480_mm_apart():
    model, changes = shipped("lathe_carriage"), {}
    for way in hudec_slides.GUIDEWAYS:
        changes[way] = {"pads": 2, "pitch": 0.72}
        changes[f"inner_{way}"] = internals(model).tables[way] | {"pads": 2, "pitch": 0.48}
    spaced, small = model.with_changes(changes), hudec_slides.SMALL

    def pair_loads(*keys):
        """On the outer pairs: 1 and 2 of way A, 3 and 4 of way B."""
        idle = dict.fromkeys(("cut.fx", "cut.fz", "cut.mx", "cut.mz"), 0.0)
        once, twice = (steady(spaced, idle | {key: times * small * model[key] for key in keys}) for times in (1, 2))
        pair = hudec_slides.pair_load
        return [(pair(twice, "A", number) - pair(once, "A", number)) / small for number in range(1, 5)]

    weights = pair_loads("carriage.mass")
    assert_agrees("hudec_hydrostatic_07", {"pair_load_heaviest": min(weights), "pair_load_lightest": max(weights)})
    given, lightest = inputs("hudec_hydrostatic_06"), max(pair_loads("carriage.mass", "cut.fx", "cut.fz", "cut.mx"))
    carried = hudec_slides.pair_load(hudec_slides.displaced(model, given.eps_max), "B", 1)
    required = given.supply_pressure * lightest / carried
    assert_agrees("hudec_hydrostatic_06", {"supply_required_vertical_eps_max": required})


def with_flat_pads(model, bearings, effective_area=None):
    """Each pocket of some journal bearings as a flat pad that leaks as it does when centred."""
    body = model.parts[bearings[0]].body
    point, changes = steady(model, {f"{body}.free": []}), {}
    for name in bearings:
        bearing, pad = model.parts[name], point_pad(model, point, name)
        pad |= {"effective_area": effective_area} if effective_area else {}
        changes[name] = "unset"
        for number in range(bearing.pockets):
            inwards = [-cos(tau * number / bearing.pockets), -sin(tau * number / bearing.pockets)]
            normal = [0.0, *inwards] if model.parts[body].moves == "rx" else [*inwards, 0.0]
            changes[f"{name}{number + 1}"] = pad | {"normal": normal}
    return model.with_changes(changes)


def test_the_tables_radial_bearing_agrees_once_each_pocket_has_one_gap():
    given = inputs("ces200_radial")
    model = with_flat_pads(ces200.on_its_journal(given), ["radial"])
    eccentricity = steady(model, {"load.fx": given.radial_load})["table.x"]
    found = {"eccentricity": eccentricity, "eccentricity_ratio": eccentricity / given.film}
    assert_agrees("ces200_radial", ces200.radial_values(model) | found)


def mid_line_area(given):
    return (given.pad_length - given.land) * (given.pad_width - given.land)


@pytest.mark.parametrize("case", ["kukac_radial_final", "kukac_radial_check"])
def test_kukacs_journal_is_as_stiff_as_the_reference_once_its_pockets_are_flat(case):
    model = with_flat_pads(kukac.journal(inputs(case)), ["front"], mid_line_area(inputs(case)))
    assert_agrees(case, {"stiffness_per_pair": stiffness(model, "cut.fy", "spindle.y")})


def test_kukacs_shaft_yields_as_the_reference_once_its_pockets_are_flat():
    given = inputs("kukac_spindle_stiffness")
    model = with_flat_pads(kukac.overhung(given), kukac.JOURNALS, mid_line_area(inputs("kukac_radial_final")))
    # A hundredth of the force keeps the films as linear as his springs.
    point = steady(model, {"cut.fy": given.force / 100})
    ours = kukac.pushed_aside(given, {name: 100 * point[name] for name in ("spindle.y", "spindle.rz", "cut.y")})
    assert_agrees("kukac_spindle_stiffness", {"wheel_stiffness": ours.pop("wheel_stiffness")})
    as_printed = given.true_bearing_stiffness / given.bearing_stiffness
    assert_agrees("kukac_spindle_stiffness", {name: as_printed * value for name, value in ours.items()})


def unrolled_friction(given, speed, length, width, land, **keys):
    """The friction power of a straight pad that slides at one speed."""
    pad = {"type": "pad", "body": "slide", "from": "line", "shape": "rectangular", "length": length, "width": width}
    pad |= {"recess_length": length - 2 * land, "recess_width": width - 2 * land, **keys}
    slide = {"type": "body", "mass": 1.0, "free": [], "moves": "y", "speed": speed}
    model = hydnet.Model.from_tables(
        {"oil": oil_of(given), "supply": source(1e5), "slide": slide, "pad": pad} | HANDBOOK
    )
    return steady(model)["pad.friction_power"]


def test_kukacs_thrust_pads_drag_as_his_once_they_are_straight():
    given = inputs("kukac_axial")
    sizes = (given.pad_length, given.pad_width, given.land)
    friction = unrolled_friction(given, given.speed * given.diameter / 2, *sizes, gap=given.film, recess_depth=1e-3)
    assert_agrees("kukac_axial", {"friction_power_per_pocket": friction})


def test_the_tables_tracks_drag_as_the_reference_once_they_are_straight():
    given, sizes, power = inputs("ces200_drive"), inputs("ces200_axial"), 0.0
    for ring in ces200.RINGS:
        pitch = given[f"{ring}_pitch_diameter"]
        outline = (pi * pitch / sizes.pairs - 2 * sizes.groove_width, sizes[f"{ring}_pad_width"], sizes[f"{ring}_land"])
        keys = {"gap": given[f"{ring}_film"], "recess_depth": NO_RECESS_DRAG}
        keys["recess_corner_radius"] = sizes[f"{ring}_recess_corner_radius"]
        power += sizes.pairs * unrolled_friction(given, given.table_speed * pitch / 2, *outline, **keys)
    assert_agrees("ces200_drive", {"friction_torque": power / given.table_speed})
