"""A study as one HTML page."""

from pathlib import Path
from typing import Any

from hydnet.analysis.steady.equilibrium import steady_state
from hydnet.analysis.transient.simulation import simulate
from hydnet.errors import HydnetError
from hydnet.report.inputs import add_inputs
from hydnet.report.machine import add_state
from hydnet.report.page import Page
from hydnet.report.run.report import add_course
from hydnet.report.studies.plots import findings_chart
from hydnet.report.studies.text import effort
from hydnet.report.studies.wording import text_of, tone_of
from hydnet.studies.cases.case import ScenarioCase
from hydnet.studies.cases.variation import Variation
from hydnet.studies.findings import Findings
from hydnet.studies.search.findings import SearchFindings
from hydnet.studies.study import Study


def study_report(findings: Findings) -> Page:
    study, page = findings.study, study_page(findings)
    page.files += filter(None, [study.file, *(scenario.file for scenario in study.scenarios)])
    page.heading("The study")
    page.table(["key", "value"], _settings(study))
    page.text("The machine and the inputs below are those that the study started from.")
    add_inputs(page, findings.situations[0].case.model)
    return page


def study_page(findings: Findings) -> Page:
    """What it found, without its inputs."""
    study, text = findings.study, text_of(findings)
    title = study.title or Path(study.file).stem or f"{study.keyword.capitalize()} study"
    page = Page(title, findings.situations[0].case.model.title)
    page.verdict(text.headline, text.reasons, tone_of(findings))
    page.items(findings.warnings, warning=True)
    page.chart(findings_chart(findings), effort(findings), "plot")
    for listing in text.listings:
        if listing.rows:
            page.heading(listing.title)
            page.table(listing.header, listing.rows, listing.numeric)
        if listing.total > len(listing.rows):
            page.text(f"The first {len(listing.rows)} of {listing.total}; runs.csv has them all.")
    if isinstance(findings, SearchFindings) and findings.trial.outcomes:
        _add_governing_run(page, findings)
    return page


def _add_governing_run(page: Page, findings: SearchFindings) -> None:
    """A study keeps no curves, so this run is made again."""
    situation, candidate = (findings.beyond or findings.trial).worst, findings.trial.candidate
    page.heading("The governing run")
    try:
        case = Variation(candidate).then(situation.variation).applied(situation.case)
        values = ", ".join(
            f"{name} = {situation.case.parameter(name).kind.format(value)}" for name, value in candidate.items()
        )
        page.text(f"This is {situation}, with {values}.")
        if isinstance(case, ScenarioCase):
            add_course(page, simulate(case.scenario))
        else:
            add_state(page, steady_state(case.model), "Its steady state.")
    except HydnetError as error:
        page.text(f"It has no solution: {error}")


def _settings(study: Study[Any]) -> list[list[str]]:
    rows = [["scenario", scenario.file or scenario.title] for scenario in study.scenarios]
    rows += [] if study.model is None else [["model", study.model.file or study.model.title]]
    given = {
        key: value for key, value in study.given().items() if key not in ("title", "scenarios", "model", "corners")
    }
    rows += [[key, _text(value)] for key, value in given.items() if value]
    return rows + [[f"corner {name}", _text(corner.given())] for name, corner in study.corners.items()]


def _text(value: Any, prefix: str = "") -> str:
    if isinstance(value, dict):
        return "; ".join(_text(item, f"{prefix}.{key}".lstrip(".")) for key, item in value.items())
    shown = ", ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    return f"{prefix} = {shown}" if prefix else shown
