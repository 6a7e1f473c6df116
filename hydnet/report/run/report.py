"""The report of a run."""

from pathlib import Path

from hydnet.analysis.transient.result import Result
from hydnet.facade import internals
from hydnet.report.inputs import add_inputs
from hydnet.report.machine import add_state
from hydnet.report.page import Page
from hydnet.report.run.energy import add_energy
from hydnet.report.run.plots import run_chart
from hydnet.report.run.wording import check_rows, contact_rows, event_rows, title_of, tone_of, verdict
from hydnet.units import TIME

_STARTS = {"steady": "starts from the steady state", "rest": "starts from rest, seated and without pressure"}
_MARKED_DIP = 0.99
"""Of the gaps at the start and at the end."""


def run_report(result: Result) -> Page:
    scenario, model = result.scenario, result.scenario.model
    page = Page(title_of(result), model.title or Path(model.file).name, list(filter(None, [scenario.file])))
    add_verdict(page, result)
    page.heading("What happened")
    add_course(page, result)
    page.table(*contact_rows(result), numeric=(1, 2, 3))
    page.items(filter(None, (table.source for table in (scenario, *scenario.events, *scenario.checks))))
    add_energy(page, result)
    add_inputs(page, model)
    page.files += filter(None, (each.log.file for each in scenario.follow))
    return page


def add_verdict(page: Page, result: Result) -> None:
    page.verdict(*verdict(result), tone_of(result))
    page.table(*check_rows(result), numeric=(2, 3))
    page.items(result.warnings, warning=True)


def add_course(page: Page, result: Result) -> None:
    """Its plot, its events, and the machine at the moment that matters most."""
    scenario, (time, why) = result.scenario, critical_moment(result)
    page.text(f"The run {_STARTS[scenario.start]}, and lasts {TIME.format(scenario.duration)}.")
    caption = (
        "Dotted lines are events. A dashed line is a check's limit, drawn for as long as the check applies. "
        "Of many like curves, the governing one is named, and a band holds the others."
    )
    page.chart(run_chart(result), caption)
    page.table(*event_rows(result), numeric=(0,))
    add_state(page, internals(result.at(time)), f"The machine at {TIME.format(time)}, {why}.")


def critical_moment(result: Result) -> tuple[float, str]:
    """Its time, and what it is. A check that fails comes first, and then one on a gap."""
    judged = [
        (check.margin > 0, "gap" not in check.require, check.margin, check.time, check.require)
        for check in result.checks
        if check.time is not None and check.margin is not None
    ]
    solution = internals(result).solution
    end = solution.trajectory.end_time
    if judged:
        *_, time, text = min(judged)
        return min(time, end), f"when '{text}' fares worst"
    if names := [name for name in result.signals if name.endswith(".min_gap")]:
        kernel, dips = solution.system.signals(names), []
        for chunk in solution.trajectory.chunks():
            gaps = chunk.read(kernel).table.min(axis=1)
            dips.append((gaps.min(), chunk.times[gaps.argmin()], gaps[0], gaps[-1]))
        least, time, *_ = min(dips)
        if least < _MARKED_DIP * min(dips[0][2], dips[-1][3]):
            return float(time), "when its gap is least"
    return end, "at the end of the run"
