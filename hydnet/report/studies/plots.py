"""The one plot of each kind of study."""

from functools import singledispatch

from matplotlib.figure import Figure

from hydnet.report.studies.design_plots import plot_margins
from hydnet.studies.sizing import SizeFindings
from hydnet.studies.study import Findings


@singledispatch
def plot_findings(findings: Findings) -> Figure:
    raise NotImplementedError


plot_findings.register(SizeFindings, plot_margins)
