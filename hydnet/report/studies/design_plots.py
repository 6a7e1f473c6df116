"""Plots of searches for a design."""

from collections import defaultdict

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from hydnet.report.figures import BAD, GOOD, INK, axis_label, new_figure, plain
from hydnet.studies.designs import DesignFindings
from hydnet.studies.knob import Knob

_MOST_LINES = 8
_PLAIN_NUMBER = "{x:g}"


def plot_margins(findings: DesignFindings) -> Figure:
    """The margin of each check over the size, in the corner where it is least."""
    knob = findings._knobs[0]
    margins: dict[str, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
    unjudged = []
    for design, situation, outcome in findings._log:
        size = knob.kind.shown(design[knob.label])
        if outcome.margin is None:
            unjudged.append(size)
        for check in outcome.checks:
            if check.margin is not None:
                label = f"{situation.case.name}: {check.require.partition(' (else ')[0]}"
                margins[label][size].append(100 * check.margin)

    figure, [axes] = new_figure(size=(9.0, 5.0))
    lines = {label: sorted((size, min(each)) for size, each in by_size.items()) for label, by_size in margins.items()}
    for label in sorted(lines, key=lambda label: min(margin for _, margin in lines[label]))[:_MOST_LINES]:
        axes.plot(*np.array(lines[label]).T, marker="o", markersize=4, label=plain(label))
    if unjudged:
        axes.plot(unjudged, [-100] * len(unjudged), "x", color=BAD, label="no solution, or no check applied")
    if findings.design is not None:
        value = findings.design[knob.label]
        axes.axvline(knob.kind.shown(value), color=GOOD, linestyle="--", label=f"found: {knob.kind.format(value)}")
    margin_axis(axes)
    knob_axis(axes, knob)
    legend_below(figure)
    return figure


def margin_axis(axes: Axes) -> None:
    """Linear near zero, where it matters. A margin of many times the limit is only roughly of interest."""
    axes.axhline(0, color=INK, linewidth=1)
    if np.abs(axes.dataLim.intervaly).max() > 300:
        axes.set_yscale("symlog", linthresh=100)
        axes.yaxis.set_major_formatter(StrMethodFormatter(_PLAIN_NUMBER))
    low, high = axes.get_ylim()
    axes.axhspan(low, 0, color=BAD, alpha=0.06, linewidth=0)
    axes.set(ylabel="margin [% of the limit]", ylim=(low, high))


def knob_axis(axes: Axes, knob: Knob) -> None:
    axes.set_xlabel(axis_label(knob.label, knob.kind))
    if knob.is_wide:
        log_x(axes, knob.high / knob.low)


def log_x(axes: Axes, ratio: float) -> None:
    axes.set_xscale("log")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if ratio < 2000 else (1,)))
    axes.xaxis.set_major_formatter(StrMethodFormatter(_PLAIN_NUMBER))
    axes.xaxis.set_minor_formatter(NullFormatter())


def legend_below(figure: Figure, columns: int = 1) -> None:
    handles, labels = figure.axes[0].get_legend_handles_labels()
    if handles:
        figure.legend(handles, labels, loc="outside lower center", frameon=False, fontsize=8.5, ncols=columns)
