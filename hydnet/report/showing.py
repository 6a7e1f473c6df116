"""How results show themselves: as figures, and in a notebook. The layers below import this on demand."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from hydnet.analysis.steady.operating_point import OperatingPoint
from hydnet.analysis.transient.result import Result
from hydnet.facade import internals
from hydnet.fitting.comparison import Comparison
from hydnet.network.model import Model
from hydnet.report.charts.figures import figure_of
from hydnet.report.fitting.report import comparison_chart
from hydnet.report.machine import add_machine
from hydnet.report.page import Page, fragment, style
from hydnet.report.run.plots import run_chart
from hydnet.report.run.report import add_course, add_verdict
from hydnet.report.steady.report import add_steady
from hydnet.report.studies.plots import findings_chart
from hydnet.report.studies.report import study_page
from hydnet.studies.findings import Findings


def run_figure(result: Result, signals: Sequence[str] | None) -> Figure:
    return figure_of(run_chart(result, signals))


def findings_figure(findings: Findings) -> Figure:
    return figure_of(findings_chart(findings))


def comparison_figure(comparison: Comparison) -> Figure:
    return figure_of(comparison_chart(comparison))


def model_html(model: Model) -> str:
    page = Page("")
    page.text(model.title or model.file)
    page.items(internals(model).warnings, warning=True)
    add_machine(page, model)
    return _html(page)


def point_html(point: OperatingPoint) -> str:
    page = Page("")
    add_steady(page, point)
    return _html(page)


def result_html(result: Result) -> str:
    page = Page("")
    add_verdict(page, result)
    add_course(page, result)
    return _html(page)


def findings_html(findings: Findings) -> str:
    return _html(study_page(findings))


def _html(page: Page) -> str:
    return f"<style>{style()}</style>{fragment(page.blocks)}"
