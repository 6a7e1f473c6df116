"""The report of a run."""

from pathlib import Path

from hydnet.analysis.transient.result import Result
from hydnet.report.circuit.diagram import plot_circuit
from hydnet.report.inputs import add_inputs
from hydnet.report.page import Page
from hydnet.report.run.energy import add_energy
from hydnet.report.run.plots import plot_run
from hydnet.report.run.wording import check_rows, contact_rows, event_rows, title_of, tone_of, verdict
from hydnet.units import TIME

_STARTS = {"steady": "starts from the steady state", "rest": "starts from rest, seated and without pressure"}


def run_report(result: Result) -> str:
    scenario, model = result.scenario, result.scenario.model
    page = Page(title_of(result), model.title or Path(model.file).name)
    page.verdict(*verdict(result), tone_of(result))
    page.table(*check_rows(result), numeric=(2, 3))
    page.items(result.warnings, warning=True)

    page.heading("What happened")
    page.text(f"The run {_STARTS[scenario.start]}, and lasts {TIME.format(scenario.duration)}.")
    caption = "Dotted lines are events. A dashed line is a check's limit, drawn for as long as the check applies."
    page.figure(plot_run(result), caption)
    page.table(*event_rows(result), numeric=(0,))
    page.table(*contact_rows(result), numeric=(1, 2, 3))
    page.items(filter(None, (table.source for table in (scenario, *scenario.events, *scenario.checks))))

    page.heading("The circuit")
    page.figure(
        plot_circuit(model), "Oil runs down the page, and bearings drain to the tank unless a line says otherwise."
    )
    add_energy(page, result)
    add_inputs(page, model)
    return page.html()
