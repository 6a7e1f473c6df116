"""The plot of each kind of findings, chosen by their type."""

from functools import singledispatch

from matplotlib.figure import Figure

from hydnet.report.studies.grid_plots import plot_sweep, plot_tolerances
from hydnet.report.studies.search_plots import plot_accumulator, plot_margins, plot_optimum, plot_pump
from hydnet.studies.findings import Findings


@singledispatch
def plot_findings(findings: Findings) -> Figure:
    raise NotImplementedError


for _plot in (plot_margins, plot_optimum, plot_accumulator, plot_pump, plot_sweep, plot_tolerances):
    plot_findings.register(_plot)
