"""One bearing by itself: with its dimensions, or in a state with its pressures, its gaps and the place of its shaft."""

from collections.abc import Callable, Sequence
from functools import cached_property
from math import tau
from typing import Any

import numpy as np
from contourpy import FillType, contour_generator

from hydnet.analysis.state.film_pressure import film_pressure
from hydnet.errors import dotted, listed
from hydnet.laws.maths import Array
from hydnet.parts.base.geometry import Vector, positive_sense, zero_angle
from hydnet.parts.base.shapes import Matter
from hydnet.parts.base.symbols import CROSS
from hydnet.parts.bearings.bearing import Bearing
from hydnet.parts.bearings.surfaces import Area, Patch, Revolution, Size
from hydnet.report.canvas import FONT, Canvas, Pen
from hydnet.report.colours import BAD, INK, MOTION, MUTED, PRESSURES, WHITE
from hydnet.report.drawing.assembly import CENTRE_LINE, PENS
from hydnet.report.drawing.dimensions import draw_dimensions
from hydnet.report.drawing.scene import Scene
from hydnet.report.text import number_text, quantity_text, typeset
from hydnet.tables.fields import kind_of
from hydnet.tables.nesting import flattened
from hydnet.units import GAP, PRESSURE

_BORE, _CLEARANCE = 58.0, 11.0
_MOST_FIELDS = 64
"""Beyond so many pockets, each is too small for a field to be seen."""
_MOST_ROWS = 16

Flattening = Callable[[Patch, Any, Any], Array]
"""From u and v on a patch to pixels."""


class BearingDetail:
    """Its readings take in those of the single pads that are `alike`."""

    def __init__(self, scene: Scene, name: str, bearing: Bearing, alike: Sequence[str] = ()) -> None:
        self._scene, self._name, self._bearing, self._alike = scene, name, bearing, alike
        self._face = bearing.face(scene.parts[bearing.body])
        surface = self._face.patches[0].surface
        self._bore = surface if isinstance(surface, Revolution) and surface.is_bore else None
        axis: Vector = self._bore.axis if self._bore else tuple(surface.normals(0.0, 0.0).tolist())
        self._view = scene.view_along(axis, getattr(surface, "along", zero_angle(positive_sense(axis))))

    def canvas(self, title: str, width: float) -> Canvas:
        pieces = [self._across(self._bore), self._unrolled(self._bore)] if self._bore else [self._from_above()]
        last = self._film_section() if self._scene.state is None else self._readings()
        whole = Canvas.flowing([pieces[0], last, *pieces[1:]], width, gap=16)
        notes = [text for text, size in self._sizes if not len(size.points)]
        whole.heading(title, [", ".join(notes)] * bool(notes) + self._set_apart())
        return whole

    @cached_property
    def _sizes(self) -> list[tuple[str, Size]]:
        """None in a state, whose readings take their room."""
        sizes = self._face.sizes if self._scene.state is None else []
        return [(self._key(size.key), size) for size in sizes if getattr(self._bearing, size.key) is not None]

    def _set_apart(self) -> list[str]:
        """The drawing is of the bearing's own sizes."""
        given = flattened({key: own for key, own in self._bearing.given().items() if str(key).isdecimal()})
        notes = [typeset(f"{key} {value}") for key, value in given.items() if ".restrictor" not in key]
        return [f"set apart, and not drawn so: {listed(notes)}"] * bool(notes)

    def _key(self, key: str) -> str:
        kind = kind_of(type(self._bearing), key, {})
        assert kind is not None
        return f"{key} {quantity_text(getattr(self._bearing, key), kind, 5)}"

    def _from_above(self) -> Canvas:
        canvas, patches = Canvas(), self._face.patches
        edges = [patch.surface.points(*edge.T) for patch in patches for edge in patch.surface.edges(patch.land)]
        size = 150 if len(self._pockets) == 1 else 200 if len(self._pockets) < 8 else 280
        view = self._view.fitted(np.concatenate(edges), 1.4 * size, size)
        self._draw_film(canvas, lambda patch, u, v: view(patch.surface.points(u, v)))
        draw_dimensions(canvas, ((text, view(size.points)) for text, size in self._sizes))
        view.draw_axes(canvas, np.array([canvas.box[0] - 40, canvas.box[3]]))
        return canvas

    def _unrolled(self, bore: Revolution) -> Canvas:
        canvas, lands = Canvas(), [patch.land for patch in self._face.patches]
        start, length = lands[0].u[0], np.ptp(bore.points(0.0, np.array(lands[0].v)) @ bore.axis)
        scale, along = min(330 / (tau * bore.radius), 130 / length), positive_sense(bore.axis)

        def flat(_: Patch, u: Any, v: Any) -> Array:
            return scale * np.stack(np.broadcast_arrays(bore.radius * (u - start), -bore.points(u, v) @ along), axis=-1)

        self._draw_film(canvas, flat, is_unrolled=True)
        axial = [(text, size.points @ along) for text, size in self._sizes if len(size.points) == 2]
        draw_dimensions(canvas, ((text, np.outer(ends, (0, -scale))) for text, ends in axial if np.ptp(ends) > 1e-9))
        name = "xyz"[int(np.argmax(along))]
        canvas.text((0, canvas.box[3] + 10), f"unrolled, with +{name} upwards", "start", MUTED, FONT - 1)
        return canvas

    def _draw_film(self, canvas: Canvas, flat: Flattening, is_unrolled: bool = False) -> None:
        def outlines(patch: Patch, area: Area) -> list[Array]:
            corners = [np.column_stack([np.repeat(area.u, 2), np.r_[area.v, area.v[::-1]]])]
            return [flat(patch, *edge.T) for edge in (corners if is_unrolled else patch.surface.edges(area))]

        has_field = self._scene.state is not None and len(self._pockets) <= _MOST_FIELDS
        for patch in self._face.patches:
            canvas.area(outlines(patch, patch.land), PENS[Matter.FIXED])
            if has_field:
                self._draw_field(canvas, patch, flat)
                canvas.area(outlines(patch, patch.land), PENS[Matter.FIXED].filled("none"))
            for number, recess in patch.recesses.items():
                canvas.area(outlines(patch, recess), PENS[Matter.RECESS].filled(self._colour(number)))
        for patch in self._face.patches:
            for number, recess in patch.recesses.items():
                self._draw_number(canvas, flat(patch, *recess.middle), number)

    def _draw_field(self, canvas: Canvas, patch: Patch, flat: Flattening) -> None:
        scene = self._scene
        assert scene.state is not None and scene.pose is not None
        field = film_pressure(scene.state, scene.pose, self._name, self._bearing, patch)
        x, y = np.moveaxis(flat(patch, field.u[:, None], field.v), -1, 0)
        levels = np.nan_to_num(field.pressures) / scene.ranges.pressure * len(PRESSURES)
        contours = contour_generator(x, y, levels, fill_type=FillType.OuterOffset)
        # Each band is laid over the lower ones, which leaves no seams.
        for level, colour in enumerate(PRESSURES):
            pieces: Any = contours.filled(level or -np.inf, np.inf)
            bands = (ring for points, ends in zip(*pieces, strict=True) for ring in np.split(points, ends[1:-1]))
            canvas.area(bands, Pen("none", fill=colour))

    def _across(self, bore: Revolution) -> Canvas:
        """The clearance is drawn far too wide, and the shaft lies in it as it does in the true one."""
        canvas, scene, bearing = Canvas(), self._scene, self._bearing
        view = self._view.fitted(bore.points(np.linspace(0, tau, 5), 0.0), 2 * _BORE, 2 * _BORE)
        centre = view(bore.centre)

        def arc(span: tuple[float, float], radius: float) -> Array:
            return centre + (view(bore.points(np.linspace(*span, 25), 0.0)) - centre) * radius / _BORE

        canvas.circle(centre, _BORE + 20, PENS[Matter.FIXED])
        canvas.circle(centre, _BORE, Pen(INK, 0.8, WHITE))
        for number, recess in (each for patch in self._face.patches for each in patch.recesses.items()):
            outline = np.r_[arc(recess.u, _BORE), arc(recess.u, _BORE + 15)[::-1]]
            canvas.area([outline], PENS[Matter.RECESS].filled(self._colour(number)))
            self._draw_number(canvas, arc(recess.u, _BORE + 7.5)[12], number)

        shaft, radius = centre, _BORE - _CLEARANCE
        if scene.pose is not None:
            ring = np.linspace(0, tau, 4, endpoint=False), 0.0
            shifts = scene.pose.shifts(bearing.body, bore.points(*ring), bearing.base)
            opening = np.sum(shifts * bore.normals(*ring), axis=-1)
            outwards = (view(bore.points(*ring)) - centre) / _BORE
            share = -opening @ outwards / 2 / max(bearing.gap + opening.mean(), bearing.contact_gap)
            shaft = centre + _CLEARANCE * share / max(np.hypot(*share), 1.0)
        canvas.circle(shaft, radius, PENS[Matter.BODY])
        for way in np.eye(2):
            canvas.line([centre - (_BORE - 2) * way, centre + (_BORE - 2) * way], CENTRE_LINE)
        if scene.pose is not None:
            canvas.symbol(CROSS, shaft, 0.7, MOTION)
            canvas.text(centre + np.array([0, 24]), f"ε = {np.hypot(*share):.2f}", colour=MOTION, bold=True, halo=True)
        else:
            radial = (f"{self._key('gap')}, radial", np.array([arc((0, tau), each)[3] for each in (radius, _BORE)]))
            sizes = ((text, view(size.points)) for text, size in self._sizes)
            flat = [(text, each) for text, each in sizes if len(each) != 2 or np.ptp(each, axis=0).max() > _BORE]
            draw_dimensions(canvas, [*flat, radial])
        view.draw_axes(canvas, np.array([canvas.box[0] - 34, canvas.box[3]]))
        return canvas

    def _film_section(self) -> Canvas:
        """Not to scale, since gap and recess are far too small for that."""
        canvas = Canvas()
        canvas.area([[(0, -16), (90, -16), (90, 0), (0, 0)]], PENS[Matter.BODY])
        canvas.area([[(22, 8), (68, 8), (68, 26), (22, 26)]], Pen("none", fill=self._colour(None)))
        land = [(0, 8), (22, 8), (22, 26), (68, 26), (68, 8), (90, 8), (90, 40), (0, 40)]
        canvas.area([land], PENS[Matter.FIXED])
        sizes = {"gap": [(82, 0), (82.1, 8)], "recess_depth": [(56, 8), (56.1, 26)]}
        draw_dimensions(canvas, ((self._key(key), np.array(ends)) for key, ends in sizes.items()))
        canvas.text((0, 52), "not to scale", "start", MUTED, FONT - 1)
        return canvas

    def _readings(self) -> Canvas:
        """Of many pockets, those with the least gaps."""
        canvas, state, films = Canvas(), self._scene.state, self._scene.films
        assert state is not None
        gaps = {pocket: films[pocket].thinnest for pocket in self._alike or self._pockets}
        least = sorted(gaps, key=gaps.__getitem__)[:_MOST_ROWS]
        for x, words in ((44, ("pressure", "bar")), (104, ("least gap", "µm"))):
            for line, word in enumerate(words):
                canvas.text((x, 13 * line - 28), word, "end", MUTED, FONT - 1)
        for row, pocket in enumerate(pocket for pocket in gaps if pocket in least):
            colour = BAD if gaps[pocket] <= films[pocket].contact_gap else INK
            cells = (
                pocket if self._alike else pocket.partition(".")[2],
                number_text(state[f"{pocket}.pressure"], PRESSURE, 3),
                number_text(gaps[pocket], GAP, 3),
            )
            for x, cell in zip((-8, 44, 104), cells, strict=True):
                canvas.text((x, 15 * row), cell, "end", colour, bold=pocket == least[0])
        if len(gaps) > _MOST_ROWS:
            canvas.text((104, 15 * _MOST_ROWS), f"the tightest of {len(gaps)}", "end", MUTED, FONT - 1)
        return canvas

    @cached_property
    def _pockets(self) -> list[str]:
        return [dotted(self._name, number or "") for patch in self._face.patches for number in patch.recesses]

    def _colour(self, number: int | None) -> str:
        return self._scene.colour(dotted(self._name, number or ""))

    @staticmethod
    def _draw_number(canvas: Canvas, at: Array, number: int | None) -> None:
        if number and canvas.has_room(at, str(number), FONT - 1):
            canvas.text(at, str(number), size=FONT - 1, bold=True, halo=True)


def pressure_scale(highest: float) -> Canvas:
    canvas, step = Canvas(), 20
    for level, colour in enumerate(PRESSURES):
        canvas.area(
            [np.array([(0, 0), (step, 0), (step, 10), (0, 10)]) + np.array([level * step, 0])], Pen(MUTED, 0.4, colour)
        )
    for share in (0.0, 0.5, 1.0):
        canvas.text((share * step * len(PRESSURES), 20), quantity_text(share * highest, PRESSURE, 3), size=FONT - 1)
    return canvas
