"""The plot of each kind of findings, chosen by their type."""

from functools import singledispatch

from hydnet.report.charts.chart import Chart
from hydnet.report.studies.grid_plots import sweep_chart, tolerance_chart
from hydnet.report.studies.search_plots import accumulator_chart, margin_chart, optimum_chart, pump_chart
from hydnet.studies.findings import Findings


@singledispatch
def findings_chart(findings: Findings) -> Chart:
    raise NotImplementedError


for _chart in (margin_chart, optimum_chart, accumulator_chart, pump_chart, sweep_chart, tolerance_chart):
    findings_chart.register(_chart)
