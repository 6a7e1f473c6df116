"""A study as one HTML page."""

from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from hydnet.report.inputs import add_inputs
from hydnet.report.page import Page
from hydnet.report.studies.text import effort
from hydnet.report.studies.wording import text_of
from hydnet.studies.findings import Findings
from hydnet.studies.study import Study


def study_report(findings: Findings, figure: Figure) -> str:
    study, text = findings.study, text_of(findings)
    model = findings.situations[0].case.model
    page = Page(study.title or Path(study.file).stem or f"{study.keyword.capitalize()} study", model.title)
    page.verdict(text.headline, text.reasons, "good" if findings.passed else "bad")
    page.items(findings.warnings, warning=True)
    page.figure(figure, effort(findings))
    for listing in text.listings:
        if listing.rows:
            page.heading(listing.title)
            page.table(listing.header, listing.rows, listing.numeric)
        if listing.total > len(listing.rows):
            page.text(f"The first {len(listing.rows)} of {listing.total}; runs.csv has them all.")
    page.heading("The study")
    page.table(["key", "value"], _settings(study))
    page.text("The inputs below are those that the study started from.")
    add_inputs(page, model)
    return page.html()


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
