from collections.abc import Sequence
from functools import partial
from types import ModuleType

from hydnet.analysis.bearing.coefficient_tables import CoefficientTables
from hydnet.analysis.bearing.curves import CharacteristicCurves
from hydnet.analysis.linear.campbell import Campbell
from hydnet.analysis.linear.transfer import Transfer
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.warnings import steady_warnings
from hydnet.cli.delivery import Delivery
from hydnet.cli.terminal import print_table, print_warnings, say
from hydnet.report.linear import wording as words


def deliver_stability(point: MachineState, deliver: Delivery) -> None:
    stability, warnings = Stability(point), steady_warnings(point)

    def show() -> None:
        _verdict(point, *words.stability_verdict(stability), stability.stable)
        _modes(stability, warnings)

    summary = stability.summary() | {"warnings": warnings}
    deliver(lambda: summary, show, lambda: _report().stability_files(point, stability))


def deliver_transfer(found: Transfer, at: Sequence[float], deliver: Delivery) -> None:
    show = partial(_show_transfer, found, at)
    deliver(partial(found.summary, at), show, lambda: _report().transfer_files(found, at))


def deliver_bearing(found: CoefficientTables, deliver: Delivery) -> None:
    if deliver.out is not None:
        _ = found.over_speed  # The report has them, so the summary needs their warnings.
    deliver(found.summary, partial(_show_bearing, found), lambda: _report().bearing_files(found))


def deliver_campbell(found: Campbell, deliver: Delivery) -> None:
    deliver(found.summary, partial(_show_campbell, found), lambda: _report().campbell_files(found))


def deliver_curves(found: CharacteristicCurves, deliver: Delivery) -> None:
    deliver(found.summary, partial(_show_curves, found), lambda: _report().curves_files(found))


def _report() -> ModuleType:
    from hydnet.report.linear import report

    return report


def _show_transfer(transfer: Transfer, at: Sequence[float]) -> None:
    _verdict(transfer.point, *words.stability_verdict(transfer.stability), transfer.stability.stable)
    say()
    say(f"{transfer.output} over {transfer.input}", "bold")
    for line in words.transfer_lines(transfer):
        say(line)
    print_table(*words.response_rows(transfer, at), numeric=(0, 1, 2))
    _modes(transfer.stability, transfer.warnings)


def _show_bearing(found: CoefficientTables) -> None:
    _verdict(found.point, *words.stability_verdict(found.stability), found.stability.stable)
    say()
    say(found.bearing, "bold")
    say(words.MATRIX_NOTE)
    for each in found.points:
        for header, rows in words.matrix_rows(each):
            print_table(header, rows, numeric=range(1, len(header)))
    if found.up_to:
        header, rows = words.speed_rows(found.over_speed)
        print_table(header, rows, numeric=range(len(header)))
    _modes(found.stability, found.warnings)


def _show_campbell(campbell: Campbell) -> None:
    _verdict(campbell.point, *words.campbell_verdict(campbell), campbell.is_stable_at_work)
    print_table(*words.critical_rows(campbell), numeric=(0, 1))
    print_warnings(campbell.warnings)


def _show_curves(found: CharacteristicCurves) -> None:
    say(words.machine_name(found.point), "bold")
    say(words.curves_line(found))
    print_table(*words.curves_rows(found), numeric=(1, 2))
    print_warnings(found.warnings)


def _verdict(point: MachineState, headline: str, reasons: list[str], is_good: bool) -> None:
    say(words.machine_name(point), "bold")
    say(headline, "bold green" if is_good else "bold red")
    for reason in reasons:
        say(reason)


def _modes(stability: Stability, warnings: list[str]) -> None:
    print_table(*words.mode_rows(stability), numeric=(0, 1))
    print_warnings(warnings)
