import re
from itertools import combinations
from math import log, pi
from xml.etree import ElementTree

import numpy as np
import pytest

import hydnet
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.state.film_pressure import film_pressure
from hydnet.analysis.state.pose import Pose
from hydnet.facade import internals
from hydnet.laws.film_grid import grid_pressure
from hydnet.parts.base.part import PART_TYPES
from hydnet.parts.base.shapes import Arrow, Matter
from hydnet.parts.bearings.bearing import Bearing
from hydnet.report.circuit.branches import branches
from hydnet.report.circuit.diagram import circuit_diagram
from hydnet.report.circuit.layout import arrange
from hydnet.report.colours import MOTION, OIL
from hydnet.report.drawing.assembly import assembly
from hydnet.report.drawing.samples import SAMPLES, sketch_of
from hydnet.report.drawing.scene import Scene
from hydnet.report.drawing.sheets import machine_drawing
from hydnet.report.drawing.view import View
from hydnet.report.run.report import critical_moment
from tests.support import CASES, ROOT, case, command, run

MODELS = sorted((ROOT / "models").glob("*.toml"))
each_model = pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)


def shipped(name):
    return hydnet.load_model(ROOT / "models" / f"{name}.toml")


def elements(svg, tag):
    return list(ElementTree.fromstring(svg).iter(f"{{http://www.w3.org/2000/svg}}{tag}"))


def texts(svg):
    return [element.text for element in elements(svg, "text")]


def field(point, name, patch=0):
    bearing = point.model.parts[name]
    patch = bearing.face(point.model.parts[bearing.body]).patches[patch]
    return patch, film_pressure(point, Pose.of(point), name, bearing, patch)


@each_model
def test_each_pocket_is_drawn_where_the_equations_have_it(path):
    """Move the bodies at random: the gap at the middle of each drawn recess must change as the model's own does."""
    point = internals(hydnet.steady(hydnet.load_model(path)))
    moved = type(point)(
        point.model, point.system, point.setting, np.random.default_rng(1).normal(size=len(point.states))
    )
    pose, drawn, own = Pose.of(moved), [], []
    for name, bearing in ((name, part) for name, part in point.model.parts.items() if isinstance(part, Bearing)):
        for patch in bearing.face(point.model.parts[bearing.body]).patches:
            for number, recess in patch.recesses.items():
                # A flat pocket's gap counts at its centroid, which on an arc lies within the recess's middle.
                u = recess.middle[0] if patch.surface.is_bore else np.linspace(*recess.u, 200)
                shifts = pose.shifts(bearing.body, patch.surface.points(u, recess.middle[1]), bearing.base)
                drawn.append(np.mean(np.sum(shifts * patch.surface.normals(u, recess.middle[1]), axis=-1)))
                own.append(moved[f"{name}.{number}.gap" if number else f"{name}.gap"] - bearing.gap)
    assert drawn == pytest.approx(own, abs=0.03 * np.abs(own).max())


@each_model
def test_a_drawing_names_every_bearing_and_load_and_numbers_every_pocket(path):
    model = hydnet.load_model(path)
    for state in (None, internals(hydnet.steady(model))):
        words = texts(machine_drawing(Scene(model, state)))
        for name, part in model.parts.items():
            assert name in " ".join(words) or not list(part.sketch(model.parts))
            if isinstance(part, Bearing):
                assert {str(number + 1) for number in range(part.pocket_count() or 0)} <= set(words)


def test_the_shaft_is_to_scale_and_loads_point_their_true_way():
    scene = Scene(shipped("grinding_spindle_flexible"))
    body = np.concatenate([shape.points for _, shape in scene.shapes if getattr(shape, "matter", 0) is Matter.BODY])
    assert (body[:, 0].min(), body[:, 0].max(), body[:, 2].max()) == pytest.approx((-0.33, 0.465, 0.381), rel=1e-3)
    arrows = {name: shape.vector for name, shape in scene.shapes if isinstance(shape, Arrow)}
    section, plan = scene.views["Section"], scene.views["Plan"]
    # On a screen y runs downwards: the belt pulls down the page, and the cut up the plan.
    assert section(arrows["belt"]).tolist() == [0, 1773]
    assert plan(arrows["cut"]).tolist() == [0, -2845]


def test_the_deflection_line_passes_through_the_motion_of_each_load():
    point = internals(hydnet.steady(shipped("grinding_spindle_flexible")))
    for load in ("cut", "belt"):
        shift = Pose.of(point).shifts("spindle", np.array(point.model.parts[load].position))
        assert shift[1:] == pytest.approx([point[f"{load}.y"], point[f"{load}.z"]], abs=2e-8)


def test_the_drawn_shaft_sinks_onto_its_seat_as_the_accumulator_empties():
    scenario = hydnet.load_scenario(ROOT / "scenarios/emergency_stop.toml")
    result = hydnet.simulate(scenario.with_changes({"accumulator.volume": "0.1 l"}))
    before, after = (machine_drawing(Scene(scenario.model, internals(result.at(time)))) for time in (0.5, 29.0))
    assert all(float(each) < 0.1 for each in re.findall(r"ε = ([\d.]+)", before))
    # It rests on the contact gap: 1 - 3 um / 35 um, and a little more as the seat gives.
    assert [float(each) for each in re.findall(r"ε = ([\d.]+)", after)] == pytest.approx([0.94] * 2, abs=0.04)
    assert "cut 2845 N" in texts(before)
    assert "cut" in texts(after)
    assert MOTION in after


def test_an_attached_load_goes_round_with_its_table():
    model = shipped("ces200_table").with_changes({"cut.attached": True, "cut.fz": "-1 kN"})
    state = internals(run(model, 7.5).at(7.5))
    [arrow] = (shape for _, shape in Scene(model, state).shapes if isinstance(shape, Arrow))
    assert arrow.point == pytest.approx((0, 1.5, 0.8), abs=2e-3)  # A quarter of a turn at 2 rpm.


def test_the_first_bending_mode_of_the_spindle_swings_the_wheel():
    point = internals(hydnet.steady(shipped("grinding_spindle_flexible")))
    mode = min((each for each in Stability(point).modes if "bending" in each.motion), key=lambda each: each.frequency)
    places = np.array([[0.45, 0, 0], [0.142, 0, 0]])
    wheel, bearing = np.linalg.norm(Pose.of_mode(point, mode.shape).shifts("spindle", places), axis=1)
    assert wheel > 5 * bearing


def test_the_field_of_a_round_pad_is_the_logarithm():
    point = internals(hydnet.steady(case("round_pad")))
    patch, found = field(point, "pad")
    inner, outer = patch.recesses[None].v[1], patch.land.v[1]
    expected = [point["pad.pressure"] * min(log(outer / max(r, inner)) / log(outer / inner), 1) for r in found.v]
    assert found.pressures[5] == pytest.approx(expected, rel=1e-3, abs=1)


def test_the_field_of_a_plain_short_journal_is_ocvirks():
    radius, length, clearance, eccentricity, viscosity, speed = 0.05, 0.004, 30e-6, 0.5, 0.01, 100.0
    u, v = np.linspace(0, 2 * pi, 241), np.linspace(-length / 2, length / 2, 11)
    gaps = np.outer(clearance * (1 + eccentricity * np.cos(u)), np.ones(11))
    held = np.where(np.abs(v) == length / 2, 0.0, np.nan) * np.ones_like(gaps)
    found = grid_pressure(u, v, np.full(11, radius), gaps, held, 6 * viscosity * speed, is_closed=True)
    shape = eccentricity * np.sin(u) / (1 + eccentricity * np.cos(u)) ** 3
    expected = 3 * viscosity * speed / clearance**2 * length**2 / 4 * shape
    assert found[:, 5] == pytest.approx(expected, abs=0.01 * expected.max())


def test_the_field_of_a_rectangular_pad_carries_its_load():
    point = internals(hydnet.steady(case("rectangular_pad")))
    _, found = field(point, "pad")
    assert np.trapezoid(np.trapezoid(found.pressures, found.v), found.u) == pytest.approx(point["pad.force"], rel=0.015)


@pytest.mark.parametrize("type_name", [name for name, part in PART_TYPES.items() if issubclass(part, Bearing)])
def test_the_reference_has_a_current_sketch_with_every_size(type_name):
    words = texts(sketch_of(type_name))
    assert words == texts((ROOT / "docs/images" / f"{type_name}.svg").read_text("utf-8")), "see docs/images/draw.py"
    sizes = {key for keys in SAMPLES[type_name].values() for key, value in keys.items() if isinstance(value, float)}
    assert sizes | {"gap", "recess_depth"} <= set(re.findall(r"\w+", " ".join(words)))
    assert ("gap 30 µm, radial" in words) == (type_name == "journal_bearing")


@each_model
def test_the_circuit_has_every_part_and_no_line_on_another(path):
    model = hydnet.load_model(path)
    layout = arrange(branches(model))
    placed = [data for _, data in layout.nodes(data=True) if data["item"] and data["item"].part]
    assert {name for data in placed for name in data["item"].names} >= set(model.parts)
    for one, other in combinations(placed, 2):
        assert one["row"] != other["row"] or abs(one["column"] - other["column"]) > 0.999

    pipes = [each.get("d") for each in elements(circuit_diagram(model), "path") if each.get("stroke") == OIL]
    lines = [np.array(d[1:].split(), float).reshape(2, 2) for d in pipes if re.fullmatch(r"M[-\d. ]+", d)]
    assert lines
    for one, other in combinations(lines, 2):
        shared = np.minimum(one.max(axis=0), other.max(axis=0)) - np.maximum(one.min(axis=0), other.min(axis=0))
        assert not (shared.min() > -0.5 and shared.max() > 0.5)


def test_twelve_like_branches_are_drawn_once_and_one_that_differs_apart():
    model = hydnet.load_model(CASES / "twelve_outlets/table_full.toml")
    words = texts(circuit_diagram(model))
    assert {"12 × pad1 … pad12", "12 × rv1 … rv12", "12 × out1 … out12", "12 × ecv1 … ecv12"} <= set(words)
    words = texts(circuit_diagram(model.with_changes({"rv7.set_pressure": "12 bar"})))
    assert {"11 × pad1 … pad12", "pad7", "rv7", "set pressure 12 bar"} <= set(words)


def test_restrictors_are_drawn_with_their_count():
    words = texts(circuit_diagram(shipped("grinding_spindle").with_changes({"front.2.restrictor.kr": 2})))
    assert [words.count(title) for title in ("4 × restrictor", "3 × restrictor", "restrictor")] == [1, 3, 1]


def test_draw_needs_no_solution_and_names_stay_text(tmp_path):
    outcome = command("draw --json --set 'supply.pressure=1 Pa' --out", tmp_path, CASES / "round_pad.toml")
    assert [path.name for path in sorted(tmp_path.iterdir())] == ["circuit.svg", "machine.svg"]
    assert len(outcome.json["files"]) == 2
    switch = {"type": "switch", "on": "pad.gap < 1 um </text><script>"}
    assert not elements(circuit_diagram(case("round_pad", {"主軸": switch})), "script")
    assert "主軸" in texts(circuit_diagram(case("round_pad", {"主軸": switch})))


def test_a_pad_behind_another_is_not_named_on_it():
    pad = case("round_pad").parts["pad"].given()
    rows = {"pad": pad | {"position": [0, 0.1, 0]}, "behind": pad | {"position": [0, -0.1, 0]}}
    scene = Scene(case("round_pad", rows))
    from_y = View((-1.0, 0.0, 0.0), (0.0, 0.0, 1.0), 2000.0)
    assert from_y.towards == (0, 1, 0)
    assert {"pad", "behind"} & set(texts(assembly(scene, from_y, "").svg())) == {"pad"}


def test_a_pocket_that_is_set_apart_is_named():
    svg = machine_drawing(Scene(shipped("grinding_spindle").with_changes({"front.2.gap": "20 um"})))
    assert any("set apart" in text and "2.gap 20 µm" in text for text in texts(svg))


def test_a_run_is_drawn_where_it_fails_or_else_where_its_gap_is_least():
    events = [{"at": 1, "set": {"cut.fz": "-5 kN"}}, {"at": 2, "set": {"cut.fz": 0}}]
    checks = [{"require": "pad.gap > 1 um"}, {"require": "pad.pressure > 900 bar", "after": 2.5}]
    assert "pad.pressure" in critical_moment(run(case("round_pad"), 3, events=events, checks=checks))[1]
    assert 1 < critical_moment(run(case("round_pad"), 3, events=events))[0] <= 2
