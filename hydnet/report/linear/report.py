"""The reports of `freq`, `campbell` and `curves`."""

from collections.abc import Sequence

from hydnet.analysis.bearing.coefficient_tables import CoefficientTables
from hydnet.analysis.bearing.curves import CharacteristicCurves
from hydnet.analysis.linear.campbell import Campbell
from hydnet.analysis.linear.transfer import Transfer
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.warnings import steady_warnings
from hydnet.files.results import linear as tables
from hydnet.report.drawing.sheets import mode_drawing
from hydnet.report.inputs import add_inputs
from hydnet.report.linear import plots
from hydnet.report.linear import wording as words
from hydnet.report.page import Page

Files = dict[str, str | bytes]

_MOST_SHAPES = 8
_MECHANICAL = 0.3
"""The part that the bodies must take in a mode for it to be drawn."""


def stability_files(point: MachineState, stability: Stability) -> Files:
    return _files(stability_page(point, stability), point) | _modes_csv(stability)


def stability_page(point: MachineState, stability: Stability) -> Page:
    page = _opened("Stability", point, stability, steady_warnings(point))
    _add_modes(page, point, stability)
    return page


def transfer_files(transfer: Transfer, at: Sequence[float]) -> Files:
    response = {"response.csv": tables.response_csv(transfer)}
    return _files(transfer_page(transfer, at), transfer.point) | response | _modes_csv(transfer.stability)


def transfer_page(transfer: Transfer, at: Sequence[float] = ()) -> Page:
    title, point = f"Response of {transfer.output} to {transfer.input}", transfer.point
    page = _opened(title, point, transfer.stability, transfer.warnings)
    page.heading("Response")
    page.items(words.transfer_lines(transfer))
    page.table(*words.response_rows(transfer, at), numeric=(0, 1, 2))
    page.chart(plots.bode_chart(transfer), "Size and phase of the response to a small sine.", "bode")
    page.chart(plots.nyquist_chart(transfer), "The same response in the complex plane.", "nyquist")
    _add_modes(page, point, transfer.stability)
    return page


def bearing_files(found: CoefficientTables) -> Files:
    over_speed = found.over_speed
    page = _opened(f"Stiffness and damping of {found.bearing}", found.point, found.stability, found.warnings)
    page.heading("Matrices")
    page.text(words.MATRIX_NOTE)
    for each in found.points:
        for header, rows in words.matrix_rows(each):
            page.table(header, rows, numeric=range(1, len(header)))
    caption = "Over frequency, at the working speed. Cross terms are dashed."
    page.chart(plots.coefficient_chart(found.over_frequency), caption, "over_frequency")
    files = _modes_csv(found.stability) | {"over_frequency.csv": tables.coefficients_csv(found.over_frequency)}
    if len(over_speed) > 1:
        caption = "Over speed, for a synchronous vibration."
        page.chart(plots.coefficient_chart(over_speed, over_speed=True), caption, "over_speed")
    if over_speed and found.axis:
        files["over_speed.csv"] = tables.coefficients_csv(over_speed)
        files["ross.csv"] = tables.ross_csv(over_speed, found.axis)
        files["ross3.json"] = tables.ross3_json(found.over_speed_and_frequency, found.axis)
    _add_modes(page, found.point, found.stability)
    return _files(page, found.point) | files


def campbell_files(campbell: Campbell) -> Files:
    page = Page(f"Modes of {campbell.body} over speed", words.machine_name(campbell.point))
    page.verdict(*words.campbell_verdict(campbell), "good" if campbell.is_stable_at_work else "bad")
    page.items(campbell.warnings, warning=True)
    caption = "Each line follows one mode, for as long as its damping ratio is below 0.95."
    page.chart(plots.campbell_chart(campbell), caption, "campbell")
    page.table(*words.critical_rows(campbell), numeric=(0, 1))
    return _files(page, campbell.point) | {"campbell.csv": tables.campbell_csv(campbell)}


def curves_files(found: CharacteristicCurves) -> Files:
    page = Page(f"Characteristic curves of {found.bearing}", words.machine_name(found.point))
    page.text(words.curves_line(found))
    page.table(*words.curves_rows(found), numeric=(1, 2))
    page.items(found.warnings, warning=True)
    caption = "All restrictors give the same gap and flow at the design point. A dot marks touchdown."
    page.chart(plots.curves_chart(found), caption, "curves")
    return _files(page, found.point) | {"curves.csv": tables.curves_csv(found)}


def _opened(title: str, point: MachineState, stability: Stability, warnings: list[str]) -> Page:
    page = Page(title, words.machine_name(point))
    page.verdict(*words.stability_verdict(stability), "good" if stability.stable else "bad")
    page.items(warnings, warning=True)
    return page


def _add_modes(page: Page, point: MachineState, stability: Stability) -> None:
    page.heading("Modes")
    page.table(*words.mode_rows(stability), numeric=(0, 1))
    drawn = words.listed_modes([mode for mode in stability.modes if mode.mechanical_share > _MECHANICAL], _MOST_SHAPES)
    page.drawing(mode_drawing(point, drawn), "The lowest modes and the least damped, each at its largest swing.")
    caption = "The poles of the whole machine, one of each pair. Any in the shaded part is unstable."
    page.chart(plots.pole_chart(stability), caption, "poles")


def _modes_csv(stability: Stability) -> Files:
    return {"modes.csv": tables.modes_csv(stability.modes)}


def _files(page: Page, point: MachineState) -> Files:
    add_inputs(page, point.model)
    return {**page.pictures(), "report.html": page.html()}
