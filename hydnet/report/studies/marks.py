"""What the plots of several kinds of study share."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import cycle

import numpy as np

from hydnet.laws.maths import Array
from hydnet.report.charts.chart import Axis, Band, Curve, Mark, Panel, Rule, Shade
from hydnet.report.colours import BAD, COLOURS, INK

MOST_LINES = 8

_LARGE_MARGIN = 300


def lines_and_band(style: Curve, lines: Mapping[str, Array], is_named: bool = True) -> list[Mark]:
    """The first few like `style` and over its x, each with its label; a band holds all the others."""
    named, rest = list(lines)[:MOST_LINES], [lines[label] for label in list(lines)[MOST_LINES:]]
    marks: list[Mark] = []
    for label, colour in zip(named, cycle(COLOURS), strict=False):
        marks.append(replace(style, y=lines[label], label=label * is_named, colour=colour))
    if rest:
        marks.append(Band(style.x, np.fmin.reduce(rest), np.fmax.reduce(rest), f"the other {len(rest)}" * is_named))
    return marks


def margin_panel(across: Axis, marks: list[Mark], margins: Array) -> Panel:
    """Linear near zero, where it matters. A margin of many times the limit is only roughly of interest."""
    axis, low, high = Axis("margin [% of the limit]"), np.nanmin(margins, initial=0.0), np.nanmax(margins, initial=0.0)
    if max(-low, high) > _LARGE_MARGIN:
        axis = replace(axis, scale="symlog", linear_within=100, limits=(min(1.3 * low, -10), max(2 * high, 10)))
    return Panel(across, axis, [*marks, Rule("y", 0, colour=INK), Shade("y", 0, -1, BAD)])
