from functools import partial

from hydnet.analysis.steady.comparison import compare_laws
from hydnet.analysis.steady.operating_point import OperatingPoint
from hydnet.cli.delivery import Delivery, Files
from hydnet.cli.terminal import print_table, print_warnings, say
from hydnet.facade import internals
from hydnet.report.steady import wording as words


def deliver_point(point: OperatingPoint, deliver: Delivery) -> None:
    def files() -> Files:
        from hydnet.report.steady.report import steady_report

        return {"report.html": steady_report(point).html()}

    deliver(point.summary, partial(_show, point), files)


def _show(point: OperatingPoint) -> None:
    state = internals(point)
    say(point.model.title or point.model.file, "bold")
    say(words.oil_line(state))
    for header, rows in (words.pocket_rows(state), words.bearing_rows(state)):
        print_table(header, rows, numeric=range(1, len(header)))
    print_table(*words.other_rows(state))
    say()
    for line in filter(None, (words.power_line(state), words.assumed_line(state))):
        say(line)
    comparison = compare_laws(state)
    if comparison.note:
        say(f"But {comparison.note}")
    if comparison.differences:
        say()
        say(words.COMPARISON)
        print_table(*words.comparison_rows(comparison), numeric=(2, 3))
    print_warnings(point.warnings)
