"""The one plot of each kind of study."""

from collections.abc import Callable
from typing import Any

from matplotlib.figure import Figure

from hydnet.report.studies.design_plots import plot_accumulator, plot_margins, plot_optimum, plot_pump
from hydnet.report.studies.grid_plots import plot_sweep, plot_tolerances
from hydnet.studies.optimum import OptimumFindings
from hydnet.studies.recipes.accumulator import AccumulatorFindings
from hydnet.studies.recipes.pump import PumpFindings
from hydnet.studies.sizing import SizeFindings
from hydnet.studies.study import Findings
from hydnet.studies.sweep import SweepFindings
from hydnet.studies.tolerance import ToleranceFindings

_PLOTS: dict[type[Findings], Callable[[Any], Figure]] = {
    SizeFindings: plot_margins,
    OptimumFindings: plot_optimum,
    AccumulatorFindings: plot_accumulator,
    PumpFindings: plot_pump,
    SweepFindings: plot_sweep,
    ToleranceFindings: plot_tolerances,
}


def plot_findings(findings: Findings) -> Figure:
    return _PLOTS[type(findings)](findings)
