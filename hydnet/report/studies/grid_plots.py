"""Plots of sweeps and tolerance studies."""

from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from hydnet.laws.maths import Array
from hydnet.report.figures import BAD, COLOURS, GOOD, INK, MUTED, axis_label, legend_beside, new_figure, plain
from hydnet.report.studies.search_plots import log_x, margin_axis
from hydnet.studies.cases.outcome import Outcome
from hydnet.studies.kinds.sweep import SweepFindings
from hydnet.studies.kinds.sweep_axis import Axis
from hydnet.studies.kinds.tolerance import ToleranceFindings

_MOST_PANELS = 6
_MOST_LINES = 16
_MOST_TICKS = 12
_MOST_LABELLED_CELLS = 150
_MOST_BARS = 12
_CELLS = {"passes": "#a8dbbd", "no check applied": "#eef1f4", "fails": "#f0a9a4", "no result": "#9aa4b0"}
"""From best to worst."""


def plot_sweep(findings: SweepFindings) -> Figure:
    """A pass/fail map over the first two parameters, where there are two and checks too; else lines over the first."""
    is_judged = any(outcome.margin is not None for outcome in findings.outcomes)
    return _map(findings) if is_judged and len(findings.axes) > 1 else _lines(findings, is_judged)


def _lines(findings: SweepFindings, is_judged: bool) -> Figure:
    first, *others = findings.axes
    outcomes, situations = findings.outcomes, findings.situations
    panels: dict[str, Array] = {
        axis_label(name, kind): kind.shown(np.array([outcome.values.get(name) for outcome in outcomes], dtype=float))
        for name, kind in list(findings.shown.kinds.items())[:_MOST_PANELS]
    }
    if is_judged:
        panels[""] = 100 * np.array([outcome.margin for outcome in outcomes], dtype=float)
    parts = [[f"{axis.name} = {_text(axis, value, True)}" for value in axis.values] for axis in others]
    parts.append([str(situation) if len(situations) > 1 else "" for situation in situations])
    count = len(outcomes) // len(first.values)
    labels = [", ".join(filter(None, each)) for each, _ in zip(product(*parts), range(_MOST_LINES), strict=False)]
    places = np.arange(len(first.values)) if first.kind is None else first.kind.shown(np.array(first.values))
    order = np.argsort(places)

    figure, all_axes = new_figure(max(len(panels), 1), size=(9.0, 1.0 + 2.3 * max(len(panels), 1)), sharex=True)
    for axes, (label, values) in zip(all_axes, panels.items(), strict=False):
        for number, (name, line) in enumerate(zip(labels, values.reshape(-1, count).T, strict=False)):
            style = "" if first.kind is None else "-" if number < len(COLOURS) else "--"
            marker = "o" if len(places) <= 40 or not style else ""
            axes.plot(places[order], line[order], linestyle=style, marker=marker, markersize=4, label=plain(name))
        axes.set_ylabel(label, fontsize=9)
        axes.ticklabel_format(axis="y", useOffset=False)
        if not label:
            margin_axis(axes)
        for place in places[np.array([bool(each.error) for each in outcomes]).reshape(-1, count).any(axis=1)]:
            axes.plot(place, 0, "x", color=BAD, clip_on=False, transform=axes.get_xaxis_transform())
    if count > 1:
        legend_beside(all_axes[0])
    notes = ["x: a run gave no result"] * any(each.error for each in outcomes)
    notes += [f"the first {_MOST_LINES} of {count} lines"] * (count > _MOST_LINES)
    all_axes[0].set_title("; ".join(notes), loc="right", fontsize=9, color=MUTED)
    all_axes[-1].set_xlabel(_label(first))
    if first.kind is None:
        all_axes[-1].set_xticks(*_ticks(first))
    elif first.is_log:
        log_x(all_axes[-1], max(first.values) / min(first.values))
    return figure


def _map(findings: SweepFindings) -> Figure:
    """Each cell shows the worst of its scenarios, corners and further parameters."""
    across, up = findings.axes[:2]
    shape = len(across.values), len(up.values), -1
    cells = np.array([_cell(outcome) for outcome in findings.outcomes]).reshape(shape).max(axis=2)
    margins = np.array([outcome.margin for outcome in findings.outcomes], dtype=float).reshape(shape).min(axis=2)
    figure, [axes] = new_figure(size=(9.0, 5.5))
    axes.grid(False)
    is_coarse = cells.size <= _MOST_LABELLED_CELLS
    edges = (np.arange(count + 1) - 0.5 for count in cells.shape)
    colours = ListedColormap(list(_CELLS.values()))
    style: dict[str, Any] = {"edgecolors": "white", "linewidth": 1} if is_coarse else {"rasterized": True}
    axes.pcolormesh(*edges, cells.T, cmap=colours, vmin=-0.5, vmax=len(_CELLS) - 0.5, **style)
    if is_coarse:
        for x, y in np.argwhere(~np.isnan(margins)):
            axes.text(x, y, f"{100 * margins[x, y]:+.0f}", ha="center", va="center", fontsize=8.5, color=INK)
        axes.set_title("least margin [% of the limit]", loc="right", fontsize=9, color=MUTED)
    axes.set(xlabel=_label(across), ylabel=_label(up))
    axes.set_xticks(*_ticks(across))
    axes.set_yticks(*_ticks(up))
    present = [Patch(color=colour, label=word) for n, (word, colour) in enumerate(_CELLS.items()) if n in cells]
    figure.legend(handles=present, loc="outside lower center", ncols=len(present), frameon=False, fontsize=9)
    return figure


def _cell(outcome: Outcome) -> int:
    word = "no result" if outcome.error else {True: "passes", False: "fails", None: "no check applied"}[outcome.passed]
    return list(_CELLS).index(word)


def _label(axis: Axis) -> str:
    return plain(axis.name) if axis.kind is None else axis_label(axis.name, axis.kind)


def _text(axis: Axis, value: Any, with_unit: bool = False) -> str:
    if axis.kind is None:
        return str(value)
    return axis.kind.format(value, 3) if with_unit else axis.kind.format(value, 3).split()[0]


def _ticks(axis: Axis) -> tuple[list[int], list[str]]:
    places = list(range(0, len(axis.values), -(-len(axis.values) // _MOST_TICKS)))
    return places, [plain(_text(axis, axis.values[place])) for place in places]


def plot_tolerances(findings: ToleranceFindings) -> Figure:
    """How the margin scatters, and which tolerances make it do so."""
    figure, (scatter, ranking) = new_figure(1, 2, size=(9.5, 4.2))
    _histogram(scatter, 100 * findings.margins)
    top = findings.ranking[:_MOST_BARS]
    ranking.barh([plain(each.name) for each in top], [100 * each.share for each in top], color=COLOURS[0])
    ranking.invert_yaxis()
    ranking.grid(False, axis="y")
    ranking.set_xlabel("share of the scatter [%]")
    return figure


def _histogram(axes: Axes, margins: Array) -> None:
    known = margins[~np.isnan(margins)]
    if known.size:
        # An edge at zero keeps what passes apart from what fails.
        width = max(float(np.ptp(known)) / min(30, 2 + known.size // 6), 1e-3)
        edges = width * np.arange(np.floor(known.min() / width), np.floor(known.max() / width) + 2)
        counts, _ = np.histogram(known, edges)
        axes.bar(edges[:-1], counts, 0.92 * width, align="edge", color=[GOOD if e >= 0 else BAD for e in edges[:-1]])
    if missing := len(margins) - known.size:
        axes.set_title(f"and {missing} without a result or a check", loc="right", fontsize=9, color=BAD)
    axes.set(xlabel="least margin [% of the limit]", ylabel="samples")
