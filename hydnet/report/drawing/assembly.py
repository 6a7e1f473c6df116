"""The whole machine in one view, with the names of its parts."""

from collections import defaultdict
from collections.abc import Iterator
from math import hypot, tau

import numpy as np
from scipy.optimize import isotonic_regression

from hydnet.analysis.state.pose import Pose
from hydnet.errors import dotted
from hydnet.facade import internals
from hydnet.laws.maths import Array
from hydnet.parts.base.geometry import dot
from hydnet.parts.base.shapes import Arrow, CentreLine, Marker, Matter, Solid, Turned
from hydnet.parts.base.symbols import CROSS
from hydnet.report.canvas import FONT, THIN, Canvas, Pen
from hydnet.report.colours import BAD, INK, MOTION, MUTED, WHITE
from hydnet.report.drawing.scene import Scene
from hydnet.report.drawing.view import View, draw_scale
from hydnet.report.text import quantity_text, text_width
from hydnet.units import GAP

PENS = {
    Matter.ASSUMED: Pen(MUTED, 0.7, "#f3f4f6", "4 2"),
    Matter.BODY: Pen(INK, 1.0, "#d5dae0"),
    Matter.FIXED: Pen(INK, 0.8, "#efe2c3"),
    Matter.RECESS: Pen(INK, 0.5),
}
CENTRE_LINE = Pen(MUTED, 0.6, dashes="12 2 2 2")
_ARROW, _LARGEST_MOTION = 42.0, 28.0
_UNSEEN = 0.005
"""The share of the largest motion below which none is drawn."""

Callouts = dict[str, tuple[Array, str]]
"""By part, the place that its name points to, and the colour."""


def assembly(scene: Scene, view: View, title: str) -> Canvas:
    canvas = Canvas()
    callouts = _draw_solids(canvas, scene, view)
    for name, shape in scene.shapes:
        if isinstance(shape, Marker):
            canvas.symbol(shape.symbol, view(shape.point), 0.8)
            callouts[name] = view(shape.point), INK
        elif isinstance(shape, Arrow):
            size = quantity_text(hypot(*shape.vector), shape.kind)
            callouts[f"{name} {size}"] = _draw_arrow(canvas, view, shape), BAD
    if scene.pose is not None:
        _draw_motion(canvas, scene, view, scene.pose, scene.ranges.motion)
    _draw_callouts(canvas, callouts)

    corner = np.array([canvas.box[0], canvas.box[3] + 30])
    view.draw_axes(canvas, corner + np.array([24, 4]), internals(scene.model).header.gravity_vector)
    draw_scale(canvas, corner + np.array([100, -8]), view.scale)
    if scene.pose is not None and any(scene.motions(scene.pose)):
        draw_scale(
            canvas, corner + np.array([100, 10]), _LARGEST_MOTION / scene.ranges.motion, GAP, MOTION, "of motion"
        )
    canvas.heading(title)
    return canvas


def mode_shape(scene: Scene, view: View, pose: Pose) -> Canvas:
    canvas = Canvas()
    _draw_solids(canvas, scene, view, numbered=False)
    _draw_motion(canvas, scene, view, pose, scene.largest_motion(pose) or 1.0, with_sizes=False)
    view.draw_axes(canvas, np.array([canvas.box[0] - 34, canvas.box[3]]))
    return canvas


def _draw_solids(canvas: Canvas, scene: Scene, view: View, numbered: bool = True) -> Callouts:
    callouts: Callouts = {}
    numbers: list[tuple[Solid, str, Array]] = []
    for name, solid, outlines in _visible(scene, view):
        pen, pocket = PENS[solid.matter], dotted(name, solid.pocket or "")
        canvas.area(outlines, pen.filled(scene.colour(pocket)) if solid.matter is Matter.RECESS else pen)
        if solid.matter is Matter.FIXED and len(outlines) == 1 and getattr(solid, "is_whole", True):
            hidden = [each for each in numbers if _covers(outlines[0], each[2].mean(axis=0))]
            numbers = [each for each in numbers if not any(each is other for other in hidden)]
            callouts = {key: at for key, at in callouts.items() if all(key != other for _, other, _ in hidden)}
        if solid.matter is Matter.RECESS:
            numbers += [(solid, name, outline) for outline in outlines]
        elif solid.matter is Matter.FIXED or name not in callouts:
            callouts[name] = _edge(outlines[0]), INK
    for _, shape in scene.shapes:
        if isinstance(shape, CentreLine):
            canvas.line(view(shape.points[[0, -1]]), CENTRE_LINE)
    marks = [view(shape.point) for _, shape in scene.shapes if isinstance(shape, Marker | Arrow)]
    for solid, name, outline in reversed(numbers) if numbered else ():
        is_arc = isinstance(solid, Turned) and view.faces(solid.axis) and not solid.is_whole
        at = (outline[len(outline) // 4] + outline[-1 - len(outline) // 4]) / 2 if is_arc else outline.mean(axis=0)
        text = str(solid.pocket or name)
        narrow, wide = sorted(np.ptp(outline, axis=0))
        fits = wide > 0.8 * FONT * text_width(text) and (solid.pocket or narrow > FONT)
        # The middle of a ring is no part of it.
        is_ring = isinstance(solid, Turned) and view.faces(solid.axis) and solid.is_whole and solid.profile[:, 0].min()
        is_taken = not solid.pocket and any(np.hypot(*(at - mark)) < 2 * FONT for mark in marks)
        if fits and not (is_ring or is_taken) and canvas.has_room(at, text, FONT - 1):
            canvas.text(at, text, size=FONT - 1, bold=True, halo=True)
            callouts.pop(text, None)
    return callouts


def _visible(scene: Scene, view: View) -> Iterator[tuple[str, Solid, list[Array]]]:
    """From the back to the front. Of like pockets round an axis, the section cuts the nearest on each side."""
    solids = [(name, shape, view.sides(shape)) for name, shape in scene.shapes if isinstance(shape, Solid)]
    nearest: dict[object, tuple[float, int]] = defaultdict(lambda: (tau / 4 + 1e-6, -1))
    for place, (_, solid, sides) in enumerate(solids):
        for side, miss in sides.items():
            nearest[_family(solid), side] = min(nearest[_family(solid), side], (miss, place))

    lands: dict[str, list[tuple[Array, float]]] = defaultdict(list)
    for name, solid, sides in solids:
        if solid.matter is Matter.FIXED:
            cut_at = np.array([solid.centre]) if isinstance(solid, Turned) and sides else solid.points
            lands[name].append((solid.points.mean(axis=0), round(float(np.max(cut_at @ view.towards)), 9)))

    def front(name: str, solid: Solid) -> float:
        """A recess counts as near as the land round it."""
        middle = solid.points.mean(axis=0)
        return min(lands[name], key=lambda land: np.square(land[0] - middle).sum(), default=(middle, 0.0))[1]

    def order(place: int) -> tuple[float, ...]:
        """Bodies lie beneath all bearings, and small ones on large ones. A pad that is nearer hides another."""
        name, solid, _ = solids[place]
        if solid.matter >= Matter.FIXED:
            return 1, front(name, solid), solid.matter
        return 0, solid.matter, -np.ptp(view(solid.points), axis=0).prod()

    for place in sorted(range(len(solids)), key=order):
        name, solid, sides = solids[place]
        cut = [side for side in sides if nearest[_family(solid), side][1] == place]
        if cut or not sides:
            yield name, solid, view.outlines(solid, cut)


def _covers(convex: Array, point: Array) -> bool:
    edges, ways = np.roll(convex, -1, axis=0) - convex, point - convex
    turns = edges[:, 0] * ways[:, 1] - edges[:, 1] * ways[:, 0]
    return bool((turns >= -1e-6).all() or (turns <= 1e-6).all())


def _family(solid: Solid) -> object:
    return (solid.centre, solid.axis, solid.matter, solid.profile.tobytes()) if isinstance(solid, Turned) else solid


def _edge(outline: Array) -> Array:
    """The middle of its top."""
    return outline[outline[:, 1] < outline[:, 1].min() + 0.05].mean(axis=0)


def _draw_arrow(canvas: Canvas, view: View, arrow: Arrow) -> Array:
    """Its tip is where it acts. Returns the place for its name."""
    tip, way = view(arrow.point), view(arrow.vector) / view.scale / hypot(*arrow.vector)
    if np.hypot(*way) > 0.15:
        tail = tip - _ARROW * way * max(1.0, 0.5 / np.hypot(*way))
        canvas.line([tail, tip - 4 * way], Pen(BAD, 1.8))
        for head in range(arrow.heads):
            canvas.arrowhead(tip - 8 * head * way / np.hypot(*way), way, BAD, 11)
        return tail
    for head in range(arrow.heads, 0, -1):
        canvas.circle(tip, 3.5 + 3 * head, Pen(BAD, 1.4, WHITE))
    if dot(arrow.vector, view.towards) > 0:
        canvas.circle(tip, 2, Pen("none", fill=BAD))
    else:
        canvas.symbol(CROSS, tip, 0.85, BAD)
    return tip


def _draw_motion(canvas: Canvas, scene: Scene, view: View, pose: Pose, largest: float, with_sizes: bool = True) -> None:
    furthest: dict[str, tuple[float, Array]] = {}
    for body, points, shifts in scene.motions(pose):
        moved = view(points) + view(shifts) / view.scale * _LARGEST_MOTION / largest
        sizes = np.hypot(*(view(shifts) / view.scale).T)
        if np.ptp(view(points), axis=0).max() > 1 and sizes.max() > _UNSEEN * largest:
            canvas.line(moved, Pen(MOTION, 2.0))
            if sizes.max() > furthest.get(body, (0.0,))[0]:
                furthest[body] = sizes.max(), moved[sizes.argmax()]
    for size, at in furthest.values() if with_sizes else ():
        canvas.text(at + np.array([0, 13]), quantity_text(size, GAP, 3), colour=MOTION, bold=True, halo=True)


def _draw_callouts(canvas: Canvas, callouts: Callouts) -> None:
    """In a row above and one below, each name as near to its part as the others allow."""
    left, top, right, bottom = canvas.box
    rows: dict[float, list[str]] = {top - 18: [], bottom + 18: []}

    def length(row: list[str]) -> float:
        return sum(FONT * text_width(text) + 10 for text in row)

    for text in sorted(callouts, key=lambda text: callouts[text][0][1]):
        above, below = rows.values()
        is_above = callouts[text][0][1] < (top + bottom) / 2 - 1 and length([*above, text]) < max(right - left, 260)
        (above if is_above or length(below) > length(above) + right - left else below).append(text)
    for level, row in rows.items():
        row.sort(key=lambda text: callouts[text][0][0])
        widths = np.array([length([text]) for text in row])
        apart = np.cumsum(widths) - widths / 2
        places = isotonic_regression([callouts[text][0][0] for text in row] - apart).x + apart if row else []
        for text, x in zip(row, places, strict=True):
            at, colour = callouts[text]
            canvas.line([at, (x, level + (8 if level < top else -8))], THIN)
            canvas.text((x, level), text, colour=colour)
