from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

from hydnet.analysis.linear.stability import Stability
from hydnet.analysis.linear.transfer import Transfer
from hydnet.analysis.steady import OperatingPoint
from hydnet.cli.terminal import print_json, print_table, print_warnings, print_written, say
from hydnet.files.output import json_text, write_files
from hydnet.report import dynamics_wording as words
from hydnet.studies.bearing_dynamics import BearingDynamics
from hydnet.studies.campbell import Campbell
from hydnet.studies.characteristic import Characteristic


def deliver(
    summary: Callable[[], dict[str, Any]],
    show: Callable[[], None],
    files: Callable[[ModuleType], Mapping[str, str | bytes]],
    out: Path | None,
    as_json: bool,
) -> None:
    """`files` is handed the module of reports, which is slow to import and needed only with --out."""
    written = []
    if out is not None:
        from hydnet.report import dynamics_reports

        written = write_files(out, {**files(dynamics_reports), "summary.json": json_text(summary())})
    if as_json:
        print_json(summary())
        return
    show()
    if written:
        print_written(written)


def show_stability(point: OperatingPoint, stability: Stability) -> None:
    _verdict(point, *words.stability_verdict(stability), stability.stable)
    _modes(stability, point._range_warnings)


def show_transfer(transfer: Transfer, at: Sequence[float]) -> None:
    _verdict(transfer.point, *words.stability_verdict(transfer.stability), transfer.stability.stable)
    say()
    say(f"{transfer.output} over {transfer.input}", "bold")
    for line in words.transfer_lines(transfer):
        say(line)
    print_table(*words.response_rows(transfer, at), numeric=(0, 1, 2))
    _modes(transfer.stability, transfer.point._range_warnings)


def show_bearing(found: BearingDynamics) -> None:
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


def show_campbell(campbell: Campbell) -> None:
    _verdict(campbell.point, *words.campbell_verdict(campbell), campbell.is_stable_at_work)
    print_table(*words.critical_rows(campbell), numeric=(0, 1))
    print_warnings(campbell.warnings)


def show_characteristic(found: Characteristic) -> None:
    say(words.machine_name(found.point), "bold")
    say(words.characteristic_line(found))
    print_table(*words.characteristic_rows(found), numeric=(1, 2))
    print_warnings(found.warnings)


def _verdict(point: OperatingPoint, headline: str, reasons: list[str], is_good: bool) -> None:
    say(words.machine_name(point), "bold")
    say(headline, "bold green" if is_good else "bold red")
    for reason in reasons:
        say(reason)


def _modes(stability: Stability, warnings: list[str]) -> None:
    print_table(*words.mode_rows(stability), numeric=(0, 1))
    print_warnings(warnings)
