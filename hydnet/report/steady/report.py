"""The report of a steady state."""

from hydnet.analysis.steady.comparison import compare_laws
from hydnet.analysis.steady.operating_point import OperatingPoint
from hydnet.facade import internals
from hydnet.report.inputs import add_inputs
from hydnet.report.linear.wording import machine_name
from hydnet.report.machine import add_state
from hydnet.report.page import Page
from hydnet.report.steady import wording as words
from hydnet.units import GAP


def steady_report(point: OperatingPoint) -> Page:
    state = internals(point)
    page, comparison = Page("Steady state", machine_name(state)), compare_laws(state)
    add_steady(page, point)
    if comparison.note or comparison.differences:
        page.heading(words.COMPARISON)
        page.items([f"But {comparison.note}"] * bool(comparison.note))
        page.table(*words.comparison_rows(comparison), numeric=(2, 3))
    add_inputs(page, point.model)
    return page


def add_steady(page: Page, point: OperatingPoint) -> None:
    state, count = internals(point), len(point.warnings)
    gaps = [(state[f"{film.bearing}.min_gap"], film.bearing) for film in state.system.ledger.films]
    headline = "A steady state is found."
    if gaps:
        gap, bearing = min(gaps)
        headline = f"The least gap is {GAP.format(gap)}, at {state.governing_pocket(f'{bearing}.min_gap') or bearing}."
    page.verdict(
        headline + " Read the warnings." * bool(count), [words.oil_line(state), words.power_line(state)], "neutral"
    )
    page.items(point.warnings, warning=True)
    add_state(page, state, "The steady state.")
    for header, rows in (words.pocket_rows(state), words.bearing_rows(state)):
        page.table(header, rows, numeric=range(1, len(header)))
    page.table(*words.other_rows(state))
