"""What `freq`, `campbell` and `curves` write with --out: plots, tables and a report, by file name."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from hydnet.analysis.bearing.coefficient_tables import CoefficientTables
from hydnet.analysis.bearing.curves import CharacteristicCurves
from hydnet.analysis.linear.campbell import Campbell
from hydnet.analysis.linear.transfer import Transfer
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.warnings import steady_warnings
from hydnet.files.results import linear as tables
from hydnet.report.figures import png
from hydnet.report.inputs import add_inputs
from hydnet.report.linear import plots
from hydnet.report.linear import wording as words
from hydnet.report.page import Page

Files = dict[str, str | bytes]


class _Report:
    """A page whose figures are also files of their own."""

    def __init__(self, title: str, point: MachineState) -> None:
        self.page, self._model = Page(title, words.machine_name(point)), point.model
        self.files: Files = {}

    def figure(self, name: str, figure: Figure, caption: str) -> None:
        self.page.figure(figure, caption)
        self.files[f"{name}.png"] = png(figure)

    def verdict(self, stability: Stability, warnings: list[str]) -> None:
        self.page.verdict(*words.stability_verdict(stability), "good" if stability.stable else "bad")
        self.page.items(warnings, warning=True)

    def modes(self, stability: Stability) -> None:
        self.page.heading("Modes")
        self.page.table(*words.mode_rows(stability), numeric=(0, 1))
        caption = "The poles of the whole machine, one of each pair. Any in the shaded part is unstable."
        self.figure("poles", plots.plot_poles(stability), caption)
        self.files["modes.csv"] = tables.modes_csv(stability.modes)

    def finished(self) -> Files:
        add_inputs(self.page, self._model)
        return self.files | {"report.html": self.page.html()}


def stability_files(point: MachineState, stability: Stability) -> Files:
    report = _Report("Stability", point)
    report.verdict(stability, steady_warnings(point))
    report.modes(stability)
    return report.finished()


def transfer_files(transfer: Transfer, at: Sequence[float]) -> Files:
    report = _Report(f"Response of {transfer.output} to {transfer.input}", transfer.point)
    report.verdict(transfer.stability, steady_warnings(transfer.point))
    report.page.heading("Response")
    report.page.items(words.transfer_lines(transfer))
    report.page.table(*words.response_rows(transfer, at), numeric=(0, 1, 2))
    report.figure("bode", plots.plot_bode(transfer), "Size and phase of the response to a small sine.")
    report.figure("nyquist", plots.plot_nyquist(transfer), "The same response in the complex plane.")
    report.files["response.csv"] = tables.response_csv(transfer)
    report.modes(transfer.stability)
    return report.finished()


def bearing_files(found: CoefficientTables) -> Files:
    over_speed = found.over_speed
    report = _Report(f"Stiffness and damping of {found.bearing}", found.point)
    report.verdict(found.stability, found.warnings)
    report.page.heading("Matrices")
    report.page.text(words.MATRIX_NOTE)
    for each in found.points:
        for header, rows in words.matrix_rows(each):
            report.page.table(header, rows, numeric=range(1, len(header)))
    caption = "Over frequency, at the working speed. Cross terms are dashed."
    report.figure("over_frequency", plots.plot_coefficients(found.over_frequency), caption)
    report.files["over_frequency.csv"] = tables.coefficients_csv(found.over_frequency)
    if len(over_speed) > 1:
        caption = "Over speed, for a synchronous vibration."
        report.figure("over_speed", plots.plot_coefficients(over_speed, over_speed=True), caption)
    if over_speed and found.axis:
        report.files["over_speed.csv"] = tables.coefficients_csv(over_speed)
        report.files["ross.csv"] = tables.ross_csv(over_speed, found.axis)
    report.modes(found.stability)
    return report.finished()


def campbell_files(campbell: Campbell) -> Files:
    report = _Report(f"Modes of {campbell.body} over speed", campbell.point)
    report.page.verdict(*words.campbell_verdict(campbell), "good" if campbell.is_stable_at_work else "bad")
    report.page.items(campbell.warnings, warning=True)
    caption = (
        "Modes with a damping ratio above 0.95 are left out. A critical speed is where a mode crosses the solid line."
    )
    report.figure("campbell", plots.plot_campbell(campbell), caption)
    report.page.table(*words.critical_rows(campbell), numeric=(0, 1))
    report.files["campbell.csv"] = tables.campbell_csv(campbell)
    return report.finished()


def curves_files(found: CharacteristicCurves) -> Files:
    report = _Report(f"Characteristic curves of {found.bearing}", found.point)
    report.page.text(words.curves_line(found))
    report.page.table(*words.curves_rows(found), numeric=(1, 2))
    report.page.items(found.warnings, warning=True)
    caption = "All restrictors give the same gap and flow at the design point. A dot marks touchdown."
    report.figure("curves", plots.plot_curves(found), caption)
    report.files["curves.csv"] = tables.curves_csv(found)
    return report.finished()
