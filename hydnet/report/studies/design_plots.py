"""Plots of searches for a design."""

from collections import defaultdict

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from hydnet.report.figures import BAD, COLOURS, GOOD, INK, MUTED, axis_label, new_figure, plain
from hydnet.studies.designs import DesignFindings
from hydnet.studies.knob import Knob
from hydnet.studies.optimum import OptimumFindings
from hydnet.studies.recipes.accumulator import AccumulatorFindings
from hydnet.studies.recipes.pump import PumpFindings
from hydnet.studies.trials import Trial
from hydnet.units import FLOW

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


def plot_accumulator(findings: AccumulatorFindings) -> Figure:
    """The volumes and precharges tried, with the least, the standard size and the catalogue's answer."""
    figure, [axes] = new_figure(size=(9.0, 5.0))
    _plot_tried(axes, findings)
    marks = {
        "least volume": findings._least.trial if findings._least else None,
        "standard size": findings._trial if findings.passed else None,
        "catalogue formula": findings._catalogue.trial if findings._catalogue else None,
    }
    for (label, trial), marker, colour in zip(marks.items(), "osD", (COLOURS[0], INK, COLOURS[1]), strict=True):
        if trial:
            x, y = (knob.kind.shown(trial.design[knob.label]) for knob in findings._knobs)
            style = {"markersize": 12, "markerfacecolor": "none", "markeredgewidth": 2}
            axes.plot(x, y, marker, color=colour, label=f"{label}: {x:g} l", **style)  # type: ignore[arg-type]
    legend_below(figure, columns=5)
    return figure


def plot_pump(findings: PumpFindings) -> Figure:
    """Flow and power in each corner; where no pump passes, what was tried."""
    if not findings._duties or findings.motor_power is None:
        figure, [axes] = new_figure(size=(9.0, 5.0))
        _plot_tried(axes, findings)
        legend_below(figure, columns=2)
        return figure
    duties = findings._duties
    figure, (flows, powers) = new_figure(1, 2, size=(9.0, 1.8 + 0.45 * min(len(duties), 40)), sharey=True)
    names = [plain(duty.corner) for duty in duties]
    flows.barh(names, [FLOW.shown(duty.flow) for duty in duties], color=COLOURS[4], label="spilled by the relief valve")
    flows.barh(names, [FLOW.shown(duty.taken) for duty in duties], color=COLOURS[0], label="taken")
    flows.set_xlabel(axis_label("pump flow", FLOW))
    flows.invert_yaxis()
    powers.barh(names, [duty.power / 1000 for duty in duties], color=COLOURS[1])
    powers.axvline(findings.motor_power / 1000, color=INK, linestyle="--", label="motor")
    powers.set_xlabel("shaft power [kW]")
    figure.legend(loc="outside lower center", frameon=False, fontsize=8.5, ncols=3)
    return figure


def plot_optimum(findings: OptimumFindings) -> Figure:
    """The objective over each free parameter, for every design tried."""
    knobs, objective, trials = findings._knobs, findings._objective, _tried(findings)
    columns = min(len(knobs), 3)
    rows = -(-len(knobs) // columns)
    figure, panels = new_figure(rows, columns, size=(9.0, 1.2 + 3.2 * rows), sharey=True)
    groups = [
        ("fails", [trial for trial in trials if not trial.passed], "x", BAD, 4),
        ("passes", [trial for trial in trials if trial.passed], "o", GOOD, 4),
        ("chosen", [findings._trial] if findings.passed else [], "*", INK, 13),
    ]
    for axes, knob in zip(panels, knobs, strict=False):
        for label, group, marker, colour, size in groups:
            x = np.array([trial.design[knob.names[0]] for trial in group])
            y = objective.kind.shown(np.array([objective.of(trial) for trial in group], dtype=float))
            axes.plot(knob.kind.shown(x), y, marker, color=colour, markersize=size, label=label)
        knob_axis(axes, knob)
    for axes in panels[::columns]:
        axes.set_ylabel(axis_label(objective.name, objective.kind))
    for axes in panels[len(knobs) :]:
        axes.set_visible(False)
    legend_below(figure, columns=3)
    return figure


def _tried(findings: DesignFindings) -> list[Trial]:
    """Each design, in the situations in which it was run."""
    trials: dict[tuple[tuple[str, float], ...], Trial] = {}
    for design, situation, outcome in findings._log:
        trials.setdefault(tuple(sorted(design.items())), Trial(design, {})).outcomes[situation] = outcome
    return list(trials.values())


def _plot_tried(axes: Axes, findings: DesignFindings) -> None:
    """Over the first two knobs. One that passed where it was run may yet fail elsewhere."""
    across, up = findings._knobs[:2]
    trials = _tried(findings)
    for label, has_passed, marker, colour in (("fails", False, "x", BAD), ("passes where run", True, ".", MUTED)):
        designs = [trial.design for trial in trials if trial.passed == has_passed]
        x, y = (knob.kind.shown(np.array([design[knob.label] for design in designs])) for knob in (across, up))
        axes.plot(x, y, marker, color=colour, label=label)
    knob_axis(axes, across)
    axes.set_ylabel(axis_label(up.label, up.kind))


def margin_axis(axes: Axes) -> None:
    """Linear near zero, where it matters. A margin of many times the limit is only roughly of interest."""
    axes.axhline(0, color=INK, linewidth=1)
    if np.abs(axes.dataLim.intervaly).max() > 300:
        axes.set_yscale("symlog", linthresh=100)
        axes.yaxis.set_major_formatter(StrMethodFormatter(_PLAIN_NUMBER))
        axes.set_ylim(min(1.3 * axes.dataLim.ymin, -10), max(2 * axes.dataLim.ymax, 10))
    low, high = axes.get_ylim()
    axes.axhspan(low, 0, color=BAD, alpha=0.06, linewidth=0)
    axes.set_ylim(low, high)
    axes.set_ylabel("margin [% of the limit]", fontsize=9)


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
