"""A piece of an SVG drawing that grows with what is drawn on it. Places are in pixels, with y downwards."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Any, Literal, Self

import numpy as np

from hydnet.laws.maths import Array
from hydnet.parts.base.symbols import Symbol
from hydnet.report.colours import INK, MUTED, WHITE
from hydnet.report.text import text_width

Anchor = Literal["start", "middle", "end"]
Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""

FONT = 12.0
_FAMILY = "'Segoe UI', Helvetica, Arial, 'Noto Sans CJK SC', 'Microsoft YaHei', 'Yu Gothic', sans-serif"
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_MARGIN = 8


@dataclass(frozen=True)
class Pen:
    stroke: str = INK
    width: float = 1.0
    fill: str = "none"
    dashes: str = ""

    def filled(self, colour: str) -> Self:
        return replace(self, fill=colour)

    def __str__(self) -> str:
        dashes = f' stroke-dasharray="{self.dashes}"' * bool(self.dashes)
        return f'stroke="{self.stroke}" stroke-width="{self.width:g}" fill="{self.fill}"{dashes}'


THIN = Pen(MUTED, 0.6)


class Canvas:
    def __init__(self) -> None:
        self.elements: list[str] = []
        self.box: Box = (np.inf, np.inf, -np.inf, -np.inf)
        self._lettered: list[Box] = []

    @classmethod
    def flowing(cls, pieces: Iterable["Canvas"], width: float, gap: float = 26.0) -> Self:
        """Side by side, and on in a new row where the width is used up."""
        whole, x, top = cls(), 0.0, 0.0
        for piece in (piece for piece in pieces if piece.elements):
            if x and x + piece.width > width:
                x, top = 0.0, whole.box[3] + gap
            whole.place(piece, x, top)
            x += piece.width + gap
        return whole

    @property
    def width(self) -> float:
        return self.box[2] - self.box[0]

    def place(self, other: "Canvas", left: float, top: float) -> None:
        x, y = left - other.box[0], top - other.box[1]
        self.elements.append(f'<g transform="translate({x:.1f} {y:.1f})">{"".join(other.elements)}</g>')
        self._reach(np.reshape(other.box, (2, 2)) + np.array([x, y]))

    def line(self, points: Any, pen: Pen = THIN) -> None:
        self.elements.append(f'<path d="{self._path(points)}" {pen}/>')

    def area(self, outlines: Iterable[Any], pen: Pen) -> None:
        """An outline that lies within another is a hole in it."""
        if path := "".join(self._path(outline) + "Z" for outline in outlines):
            self.elements.append(f'<path d="{path}" {pen}/>')

    def circle(self, centre: Any, radius: float, pen: Pen) -> None:
        self.elements.append(f'<circle cx="{centre[0]:.1f}" cy="{centre[1]:.1f}" r="{radius:.1f}" {pen}/>')
        self._reach(np.add(centre, [[-radius], [radius]]))

    def arrowhead(self, tip: Any, way: Any, colour: str = INK, length: float = 7.0) -> None:
        back = -length * np.asarray(way) / (np.hypot(*way) or 1.0)
        aside = 0.3 * np.array([-back[1], back[0]])
        self.area([[tip, tip + back + aside, tip + back - aside]], Pen("none", fill=colour))

    def symbol(self, symbol: Symbol, at: Any, scale: float = 1.0, colour: str = INK) -> None:
        pen = Pen(colour, 1.2 / scale)
        pens = (pen, Pen("none", fill=colour), replace(pen, width=0.9 / scale, dashes="2 1.5"))
        paths = zip((symbol.lines, symbol.filled, symbol.dashed), pens, strict=True)
        inner = "".join(f'<path d="{escape(path)}" {each}/>' for path, each in paths if path)
        self.elements.append(f'<g transform="translate({at[0]:.1f} {at[1]:.1f}) scale({scale:g})">{inner}</g>')
        self._reach(np.add(at, [[-13 * scale], [13 * scale]]))

    def text(
        self,
        at: Any,
        text: str,
        anchor: Anchor = "middle",
        colour: str = INK,
        size: float = FONT,
        bold: bool = False,
        upright: bool = True,
        halo: bool = False,
    ) -> None:
        """`at` is level with the middle of the letters. Text that is not `upright` reads from below."""
        if not text:
            return
        (x, y), box = at, _box(at, text, anchor, size * (1.08 if bold else 1.0))
        marks = f'text-anchor="{anchor}" font-size="{size:g}" fill="{colour}"' + ' font-weight="600"' * bold
        if halo:
            marks += f' stroke="{WHITE}" stroke-width="2.5" paint-order="stroke"'
        if not upright:
            marks += f' transform="rotate(-90 {x:.1f} {y:.1f})"'
            box = (x + box[1] - y, y + x - box[2], x + box[3] - y, y + x - box[0])
        self.elements.append(
            f'<text x="{x:.1f}" y="{y + 0.35 * size:.1f}" {marks}>{escape(_NOT_IN_XML.sub(" ", text))}</text>'
        )
        self._lettered.append(box)
        self._reach(np.reshape(box, (2, 2)))

    def has_room(self, at: Any, text: str, size: float = FONT) -> bool:
        """For a centred text, beside all text so far."""
        left, top, right, bottom = _box(at, text, "middle", size)
        return not any(left < r and l < right and top < b and t < bottom for l, t, r, b in self._lettered)  # noqa: E741

    def heading(self, title: str, notes: Sequence[str] = ()) -> None:
        """Above all that is drawn so far."""
        left, top = self.box[:2] if self.elements else (0.0, 0.0)
        for line, note in enumerate(reversed(notes)):
            self.text((left, top - 12 - 15 * line), note, "start", MUTED, FONT - 1)
        self.text((left, top - 13 - 15 * len(notes)), title, "start", size=FONT + 1, bold=True)

    def svg(self) -> str:
        left, top, right, bottom = np.add(self.box if self.elements else (0,) * 4, np.repeat([-_MARGIN, _MARGIN], 2))
        size = f'width="{right - left:.0f}" height="{bottom - top:.0f}"'
        frame = f'viewBox="{left:.0f} {top:.0f} {right - left:.0f} {bottom - top:.0f}"'
        look = f'font-family="{_FAMILY}" fill-rule="evenodd" stroke-linejoin="round"'
        paper = f'<rect x="{left:.0f}" y="{top:.0f}" {size} fill="{WHITE}"/>'
        return f'<svg xmlns="http://www.w3.org/2000/svg" {size} {frame} {look}>{paper}{"".join(self.elements)}</svg>\n'

    def _path(self, points: Any) -> str:
        points = np.asarray(points, dtype=float)
        self._reach(points)
        return ("M" + "%.1f %.1f " * len(points)) % tuple(points.ravel().tolist())

    def _reach(self, points: Array) -> None:
        (left, top), (right, bottom), box = points.min(axis=0).tolist(), points.max(axis=0).tolist(), self.box
        self.box = min(box[0], left), min(box[1], top), max(box[2], right), max(box[3], bottom)


def _box(at: Any, text: str, anchor: Anchor, size: float) -> Box:
    width = size * text_width(text)
    left = at[0] - width * {"start": 0.0, "middle": 0.5, "end": 1.0}[anchor]
    return left, at[1] - 0.55 * size, left + width, at[1] + 0.55 * size
