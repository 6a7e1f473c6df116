"""Dimension lines, each with the key that gives its size."""

from collections.abc import Iterable

import numpy as np

from hydnet.laws.maths import Array
from hydnet.report.canvas import FONT, THIN, Canvas
from hydnet.report.colours import MUTED
from hydnet.report.text import text_width

_STEP, _SIZE = 21.0, FONT - 1


def draw_dimensions(canvas: Canvas, dimensions: Iterable[tuple[str, Array]]) -> None:
    """Each is a text with the points that a `Size` has, in pixels. They are stacked outwards in their order."""
    left, top, right, bottom = canvas.box
    pointed = []
    arcs = 0
    for text, points in dimensions:
        if len(points) > 2:
            arcs += 1
            pointed.append((text, _draw_arc(canvas, points, 16.0 * arcs + 8)))
        elif len(points) == 2 and np.ptp(points[:, 1]) < 0.01:
            bottom += _STEP
            _draw_straight(canvas, text, points, 1, bottom)
        elif len(points) == 2 and np.ptp(points[:, 0]) < 0.01:
            left -= _STEP
            _draw_straight(canvas, text, points, 0, left)
        elif len(points):
            if len(points) == 2:
                _draw_arrows(canvas, points)
            pointed.append((text, points.mean(axis=0)))

    right, level = canvas.box[2] + 14, -np.inf
    for text, at in sorted(pointed, key=lambda each: each[1][1]):
        level = max(level + 16, at[1] - 10, top)
        canvas.circle(at, 1.5, THIN.filled(MUTED))
        canvas.line([at, (right - 8, level), (right - 2, level)])
        canvas.text((right, level), text, "start", size=_SIZE)


def _draw_straight(canvas: Canvas, text: str, ends: Array, across: int, level: float) -> None:
    """`across` is 1 for a level line, which is moved down to `level`, and 0 for an upright one, moved left."""
    moved, outwards = ends.copy(), np.eye(2)[across] * (1 if across else -1)
    moved[:, across] = level
    for end, foot in zip(ends, moved, strict=True):
        canvas.line([end, foot + 3 * outwards])
    _draw_arrows(canvas, moved)
    along = np.array([1, 0] if across else [0, -1])
    if _SIZE * text_width(text) < np.ptp(moved, axis=0).max():
        canvas.text(moved.mean(axis=0) - 7 * np.eye(2)[across], text, size=_SIZE, upright=bool(across))
    else:
        last = moved[np.argmax(moved @ along)]
        canvas.text(last + 10 * along, text, "start", size=_SIZE, upright=bool(across), halo=True)


def _draw_arc(canvas: Canvas, points: Array, offset: float) -> Array:
    """Further out by `offset`. Returns its middle."""
    tangents = np.gradient(points, axis=0, edge_order=2)
    normals = tangents[:, ::-1] * (1, -1) / np.hypot(*tangents.T)[:, None]
    middle = len(points) // 2
    moved = points + offset * normals * np.sign(normals[middle] @ (points[middle] - points[[0, -1]].mean(axis=0)))
    for end in (0, -1):
        canvas.line([points[end], moved[end]])
    _draw_arrows(canvas, moved)
    return moved[len(points) // 3]


def _draw_arrows(canvas: Canvas, line: Array) -> None:
    """They point inwards, from outside, where the line is too short for them."""
    canvas.line(line)
    way = 1 if np.hypot(*(line[-1] - line[0])) > 16 else -1
    canvas.arrowhead(line[0], way * (line[0] - line[1]), length=6)
    canvas.arrowhead(line[-1], way * (line[-1] - line[-2]), length=6)
