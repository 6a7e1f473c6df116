"""Plots of searches for a design."""

from collections import defaultdict

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from hydnet.report.figures import BAD, COLOURS, GOOD, INK, MUTED, axis_label, new_figure, plain
from hydnet.studies.kinds.accumulator import AccumulatorFindings
from hydnet.studies.kinds.optimum import OptimumFindings
from hydnet.studies.kinds.pump import PumpFindings
from hydnet.studies.search.findings import SearchFindings
from hydnet.studies.search.trials import Trial
from hydnet.studies.search.variable import DesignVariable
from hydnet.units import FLOW

_MOST_LINES = 8
_PLAIN_NUMBER = "{x:g}"


def plot_margins(findings: SearchFindings) -> Figure:
    """The margin of each check over the size, in the corner where it is least."""
    variable = findings.variables[0]
    margins: dict[str, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
    unjudged = []
    for design, situation, outcome in findings.log:
        size = variable.kind.shown(design[variable.label])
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
        value = findings.design[variable.label]
        axes.axvline(
            variable.kind.shown(value), color=GOOD, linestyle="--", label=f"found: {variable.kind.format(value)}"
        )
    margin_axis(axes)
    variable_axis(axes, variable)
    legend_below(figure)
    return figure


def plot_accumulator(findings: AccumulatorFindings) -> Figure:
    """The volumes and precharges tried, with the least, the standard size and the catalogue's answer."""
    figure, [axes] = new_figure(size=(9.0, 5.0))
    _plot_tried(axes, findings)
    marks = {
        "least volume": findings.least.trial if findings.least else None,
        "standard size": findings.trial if findings.passed else None,
        "catalogue formula": findings.catalogue.trial if findings.catalogue else None,
    }
    for (label, trial), marker, colour in zip(marks.items(), "osD", (COLOURS[0], INK, COLOURS[1]), strict=True):
        if trial:
            x, y = (variable.kind.shown(trial.candidate[variable.label]) for variable in findings.variables)
            style = {"markersize": 12, "markerfacecolor": "none", "markeredgewidth": 2}
            axes.plot(x, y, marker, color=colour, label=f"{label}: {x:g} l", **style)  # type: ignore[arg-type]
    legend_below(figure, columns=5)
    return figure


def plot_pump(findings: PumpFindings) -> Figure:
    """Flow and power in each corner; where no pump passes, what was tried."""
    if not findings.duties or findings.motor_power is None:
        figure, [axes] = new_figure(size=(9.0, 5.0))
        _plot_tried(axes, findings)
        legend_below(figure, columns=2)
        return figure
    duties = findings.duties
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
    variables, objective, trials = findings.variables, findings.goal, _tried(findings)
    columns = min(len(variables), 3)
    rows = -(-len(variables) // columns)
    figure, panels = new_figure(rows, columns, size=(9.0, 1.2 + 3.2 * rows), sharey=True)
    groups = [
        ("fails", [trial for trial in trials if not trial.passed], "x", BAD, 4),
        ("passes", [trial for trial in trials if trial.passed], "o", GOOD, 4),
        ("chosen", [findings.trial] if findings.passed else [], "*", INK, 13),
    ]
    for axes, variable in zip(panels, variables, strict=False):
        for label, group, marker, colour, size in groups:
            x = np.array([trial.candidate[variable.names[0]] for trial in group])
            y = objective.kind.shown(np.array([objective.of(trial) for trial in group], dtype=float))
            axes.plot(variable.kind.shown(x), y, marker, color=colour, markersize=size, label=label)
        variable_axis(axes, variable)
    for axes in panels[::columns]:
        axes.set_ylabel(axis_label(objective.name, objective.kind))
    for axes in panels[len(variables) :]:
        axes.set_visible(False)
    legend_below(figure, columns=3)
    return figure


def _tried(findings: SearchFindings) -> list[Trial]:
    """Each design, in the situations in which it was run."""
    trials: dict[tuple[tuple[str, float], ...], Trial] = {}
    for design, situation, outcome in findings.log:
        trials.setdefault(tuple(sorted(design.items())), Trial(design, {})).outcomes[situation] = outcome
    return list(trials.values())


def _plot_tried(axes: Axes, findings: SearchFindings) -> None:
    """Over the first two variables. One that passed where it was run may yet fail elsewhere."""
    across, up = findings.variables[:2]
    trials = _tried(findings)
    for label, has_passed, marker, colour in (("fails", False, "x", BAD), ("passes where run", True, ".", MUTED)):
        designs = [trial.candidate for trial in trials if trial.passed == has_passed]
        x, y = (
            variable.kind.shown(np.array([design[variable.label] for design in designs])) for variable in (across, up)
        )
        axes.plot(x, y, marker, color=colour, label=label)
    variable_axis(axes, across)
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


def variable_axis(axes: Axes, variable: DesignVariable) -> None:
    axes.set_xlabel(axis_label(variable.label, variable.kind))
    if variable.is_wide:
        log_x(axes, variable.high / variable.low)


def log_x(axes: Axes, ratio: float) -> None:
    axes.set_xscale("log")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if ratio < 2000 else (1,)))
    axes.xaxis.set_major_formatter(StrMethodFormatter(_PLAIN_NUMBER))
    axes.xaxis.set_minor_formatter(NullFormatter())


def legend_below(figure: Figure, columns: int = 1) -> None:
    handles, labels = figure.axes[0].get_legend_handles_labels()
    if handles:
        figure.legend(handles, labels, loc="outside lower center", frameon=False, fontsize=8.5, ncols=columns)
