"""Plots of searches for a design."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from hydnet.report.charts.chart import Axis, Bars, Chart, Curve, Mark, Panel, Rule, Symbol, level_bars
from hydnet.report.colours import BAD, COLOURS, GOOD, INK, MUTED
from hydnet.report.studies.marks import lines_and_band, margin_panel
from hydnet.studies.kinds.accumulator import AccumulatorFindings
from hydnet.studies.kinds.optimum import OptimumFindings
from hydnet.studies.kinds.pump import PumpFindings
from hydnet.studies.search.findings import SearchFindings
from hydnet.studies.search.trials import Trial
from hydnet.studies.search.variable import DesignVariable
from hydnet.units import FLOW


def margin_chart(findings: SearchFindings) -> Chart:
    """The margin of each check over the size, in the corner where it is least. The tightest checks are named."""
    variable = findings.variables[0]
    least: dict[str, dict[float, float]] = defaultdict(dict)
    unjudged = []
    for design, situation, outcome in findings.log:
        size = variable.kind.shown(design[variable.label])
        if outcome.margin is None:
            unjudged.append(size)
        for check in outcome.checks:
            if check.margin is not None:
                own = least[f"{situation.case.name}: {check.require.partition(' (else ')[0]}"]
                own[size] = min(own.get(size, np.inf), 100 * check.margin)

    sizes = np.array(sorted({size for own in least.values() for size in own}))
    ranked = sorted(least, key=lambda label: min(least[label].values()))
    lines = {label: np.array([least[label].get(size, np.nan) for size in sizes]) for label in ranked}
    marks = [_joined(mark) for mark in lines_and_band(Curve(sizes, (), symbol="circle"), lines)]
    if unjudged:
        marks.append(
            Curve(unjudged, [-100] * len(unjudged), "no solution, or no check applied", BAD, "none", symbol="cross")
        )
    if findings.design is not None:
        value = findings.design[variable.label]
        marks.append(Rule("x", variable.kind.shown(value), f"found: {variable.kind.format(value)}", GOOD, "dashed"))
    return Chart([margin_panel(_axis(variable), marks, np.array(list(lines.values())))], (9.0, 5.0), legend="below")


def _joined(mark: Mark) -> Mark:
    """A search does not run every situation at every size, and a line goes on past those."""
    return replace(mark, x=mark.x[~np.isnan(mark.y)], y=mark.y[~np.isnan(mark.y)]) if isinstance(mark, Curve) else mark


def accumulator_chart(findings: AccumulatorFindings) -> Chart:
    """The volumes and precharges tried, with the least, the standard size and the catalogue's answer."""
    panel = _tried_panel(findings)
    answers: list[tuple[str, Trial | None, str, Symbol]] = [
        ("least volume", findings.least.trial if findings.least else None, COLOURS[0], "ring"),
        ("standard size", findings.trial if findings.passed else None, INK, "square"),
        ("catalogue formula", findings.catalogue.trial if findings.catalogue else None, COLOURS[1], "diamond"),
    ]
    for label, trial, colour, symbol in answers:
        if trial:
            x, y = (variable.kind.shown(trial.candidate[variable.label]) for variable in findings.variables)
            panel.marks.append(Curve([x], [y], f"{label}: {x:g} l", colour, "none", symbol=symbol))
    return Chart([panel], (9.0, 5.0), legend="below")


def pump_chart(findings: PumpFindings) -> Chart:
    """Flow and power in each corner; where no pump passes, what was tried."""
    if not (duties := findings.duties) or findings.motor_power is None:
        return Chart([_tried_panel(findings)], (9.0, 5.0), legend="below")
    names, places = [duty.corner for duty in duties], range(len(duties))
    spilled = Bars(
        places, [FLOW.shown(duty.flow) for duty in duties], COLOURS[4], "spilled by the relief valve", level=True
    )
    taken = Bars(places, [FLOW.shown(duty.taken) for duty in duties], COLOURS[0], "taken", level=True)
    flows = level_bars(f"pump flow [{FLOW.unit}]", names, spilled, taken)
    powers = level_bars(
        "shaft power [kW]",
        [""] * len(names),
        Bars(places, [duty.power / 1000 for duty in duties], COLOURS[1], level=True),
    )
    powers.marks.append(Rule("x", findings.motor_power / 1000, "motor", INK, "dashed"))
    return Chart([flows, powers], (9.0, 1.8 + 0.45 * min(len(duties), 40)), columns=2, legend="below")


def optimum_chart(findings: OptimumFindings) -> Chart:
    """The objective over each free parameter, for every design tried."""
    objective, trials = findings.goal, _tried(findings)
    groups: list[tuple[str, list[Trial], str, Symbol]] = [
        ("fails", [trial for trial in trials if not trial.passed], BAD, "cross"),
        ("passes", [trial for trial in trials if trial.passed], GOOD, "circle"),
        ("chosen", [findings.trial] if findings.passed else [], INK, "star"),
    ]
    panels = [Panel(_axis(variable), Axis.of(objective.name, objective.kind)) for variable in findings.variables]
    for panel, variable in zip(panels, findings.variables, strict=True):
        for label, group, colour, symbol in groups:
            x = variable.kind.shown(np.array([trial.candidate[variable.names[0]] for trial in group]))
            y = objective.kind.shown(np.array([objective.of(trial) for trial in group], dtype=float))
            panel.marks.append(Curve(x, y, label, colour, "none", symbol=symbol))
    columns = min(len(panels), 3)
    return Chart(panels, (9.0, 1.2 + 3.2 * -(-len(panels) // columns)), columns, legend="below")


def _tried(findings: SearchFindings) -> list[Trial]:
    """Each design, in the situations in which it was run."""
    trials: dict[tuple[tuple[str, float], ...], Trial] = {}
    for design, situation, outcome in findings.log:
        trials.setdefault(tuple(sorted(design.items())), Trial(design, {})).outcomes[situation] = outcome
    return list(trials.values())


def _tried_panel(findings: SearchFindings) -> Panel:
    """Over the first two variables. One that passed where it was run may yet fail elsewhere."""
    across, up = findings.variables[:2]
    panel, trials = Panel(_axis(across), Axis.of(up.label, up.kind)), _tried(findings)
    for has_passed in (False, True):
        designs = [trial.candidate for trial in trials if trial.passed == has_passed]
        x, y = (each.kind.shown(np.array([design[each.label] for design in designs])) for each in (across, up))
        label, colour = ("passes where run", MUTED) if has_passed else ("fails", BAD)
        panel.marks.append(Curve(x, y, label, colour, "none", symbol="dot" if has_passed else "cross"))
    return panel


def _axis(variable: DesignVariable) -> Axis:
    return Axis.of(variable.label, variable.kind, scale="log" if variable.is_wide else "linear")
