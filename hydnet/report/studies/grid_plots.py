"""Plots of sweeps and tolerance studies."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from textwrap import shorten
from typing import Any

import numpy as np

from hydnet.laws.maths import Array
from hydnet.report.charts.chart import Axis, Bars, Cells, Chart, Curve, Mark, Note, Panel, Rule, level_bars
from hydnet.report.colours import BAD, COLOURS, GOOD
from hydnet.report.studies.marks import lines_and_band, margin_panel
from hydnet.studies.cases.outcome import Outcome
from hydnet.studies.kinds import sweep_axis
from hydnet.studies.kinds.sweep import GridFindings, SweepFindings
from hydnet.studies.kinds.tolerance import ToleranceFindings

_MOST_PANELS = 12
_MOST_TICKS = 12
_MOST_LABELLED_CELLS = 150
_MOST_BARS = 12
_CELLS = {"passes": "#a8dbbd", "no check applied": "#eef1f4", "fails": "#f0a9a4", "no result": "#9aa4b0"}
"""From best to worst."""


def sweep_chart(findings: SweepFindings) -> Chart:
    """A pass/fail map over the first two parameters, where there are two and checks too; else lines over the first."""
    is_judged = any(outcome.margin is not None for outcome in findings.outcomes)
    return _map(findings) if is_judged and len(findings.axes) > 1 else _lines(findings, is_judged)


def _lines(findings: SweepFindings, is_judged: bool) -> Chart:
    """Of many lines, those with the least margins are named."""
    first, *others = findings.axes
    outcomes, situations = findings.outcomes, findings.situations
    parts = [[f"{axis.name} = {_text(axis, value, True)}" for value in axis.values] for axis in others]
    parts.append([str(situation) if len(situations) > 1 else "" for situation in situations])
    labels = [", ".join(filter(None, each)) for each in product(*parts)]
    places = np.arange(len(first.values)) if first.kind is None else first.kind.shown(np.array(first.values))
    order, across = np.argsort(places), _axis(first) if first.kind is None else Axis.of(first.name, first.kind)
    across = replace(across, scale="log") if first.kind and first.is_log else across
    scores = np.array([outcome.score for outcome in outcomes]).reshape(-1, len(labels))
    ranks = np.argsort(scores.min(axis=0), kind="stable")
    style = Curve(
        places[order],
        (),
        dashes="solid" if first.kind else "none",
        symbol="" if first.kind and len(places) > 40 else "circle",
    )

    def marks(values: Array, is_named: bool) -> list[Mark]:
        table = values.reshape(-1, len(labels))[order]
        return lines_and_band(style, {labels[line]: table[:, line] for line in ranks}, is_named)

    panels = [
        Panel(across, axis, marks(values, not number)) for number, (axis, values) in enumerate(_metrics(findings))
    ]
    if is_judged or not panels:
        margins = 100 * np.array([outcome.margin for outcome in outcomes], dtype=float)
        panels.append(margin_panel(across, marks(margins, not panels), margins))
    failed = places[np.array([bool(each.error) for each in outcomes]).reshape(-1, len(labels)).any(axis=1)]
    panels[-1].marks += [
        Rule("x", at, "a run gave no result" * bool(at == failed[0]), BAD, "dotted") for at in failed[:100]
    ]
    panels[0].title = _left_out(findings)
    return Chart(panels, (9.0, 1.0 + 2.3 * len(panels)), shares_x=True)


def _metrics(findings: GridFindings) -> Iterator[tuple[Axis, Array]]:
    for name, kind in list(findings.shown.kinds.items())[:_MOST_PANELS]:
        yield (
            Axis.of(name, kind),
            kind.shown(np.array([each.values.get(name) for each in findings.outcomes], dtype=float)),
        )


def _left_out(findings: GridFindings) -> str:
    count = len(findings.shown.kinds)
    return f"the first {_MOST_PANELS} of {count} metrics" * (count > _MOST_PANELS)


def _map(findings: SweepFindings) -> Chart:
    """Each cell shows the worst of its scenarios, corners and further parameters."""
    across, up = findings.axes[:2]
    shape = len(across.values), len(up.values), -1
    cells = np.array([_cell(outcome) for outcome in findings.outcomes]).reshape(shape).max(axis=2)
    margins = np.array([outcome.margin for outcome in findings.outcomes], dtype=float).reshape(shape).min(axis=2)
    panel = Panel(_axis(across), _axis(up), [Cells(cells, _CELLS)])
    if cells.size <= _MOST_LABELLED_CELLS:
        panel.marks += [Note(x, y, f"{100 * margins[x, y]:+.0f}", "centre") for x, y in np.argwhere(~np.isnan(margins))]
        panel.title = "least margin [% of the limit]"
    return Chart([panel], (9.0, 5.5), legend="below")


def _cell(outcome: Outcome) -> int:
    word = "no result" if outcome.error else {True: "passes", False: "fails", None: "no check applied"}[outcome.passed]
    return list(_CELLS).index(word)


def _axis(axis: sweep_axis.Axis) -> Axis:
    """With its values at 0, 1, 2 and so on."""
    places = range(0, len(axis.values), -(-len(axis.values) // _MOST_TICKS))
    ticks = {float(place): _text(axis, axis.values[place]) for place in places}
    return Axis(axis.name, ticks=ticks) if axis.kind is None else Axis.of(axis.name, axis.kind, ticks=ticks)


def _text(axis: sweep_axis.Axis, value: Any, with_unit: bool = False) -> str:
    if axis.kind is None:
        return str(value)
    return axis.kind.format(value, 3) if with_unit else axis.kind.format(value, 3).split()[0]


def tolerance_chart(findings: ToleranceFindings) -> Chart:
    """How the least margin scatters and which tolerances make it do so; then each check, and each metric shown."""
    top = findings.ranking[:_MOST_BARS]
    shares = Bars(range(len(top)), [100 * each.share for each in top], level=True)
    panels = [
        _histogram(Axis("least margin [% of the limit]"), 100 * findings.margins, is_margin=True),
        level_bars("share of the scatter [%]", [each.name for each in top], shares, rows=4),
    ]
    checks = defaultdict(list)
    for _, situation, outcome in findings.rows():
        for check in outcome.checks:
            checks[f"{situation.case.name}: {check.require}"].append(
                np.nan if check.margin is None else 100 * check.margin
            )
    tightest = sorted(checks, key=lambda text: np.nanmin(checks[text], initial=np.inf))[:_MOST_PANELS]
    for text in tightest if len(checks) > 1 else ():
        panels.append(_histogram(Axis("margin [% of the limit]"), np.array(checks[text]), is_margin=True))
        panels[-1].title = shorten(text, 60, placeholder=" …")
    panels += [_histogram(axis, values) for axis, values in _metrics(findings)]
    panels[1].title = _left_out(findings)
    return Chart(panels, (9.5, 1.0 + 2.7 * -(-len(panels) // 2)), columns=2, legend="below")


def _histogram(across: Axis, values: Array, is_margin: bool = False) -> Panel:
    known, panel = values[np.isfinite(values)], Panel(across, Axis("count"))
    if known.size:
        # An edge at zero keeps what passes apart from what fails.
        width = max(float(np.ptp(known)) / min(30, 2 + known.size // 6), 1e-3 * float(np.abs(known).max()), 1e-9)
        edges = width * np.arange(np.floor(known.min() / width), np.floor(known.max() / width) + 2)
        counts, middles = np.histogram(known, edges)[0], edges[:-1] + width / 2
        for side, colour in ((middles < 0, BAD), (middles > 0, GOOD)):
            panel.marks.append(
                Bars(middles[side], counts[side], colour if is_margin else COLOURS[0], width=0.92 * width)
            )
    if missing := len(values) - known.size:
        panel.y = Axis(f"count; {missing} have no value")
    return panel
