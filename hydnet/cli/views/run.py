import sys
from functools import partial

from hydnet.analysis.transient.result import Result
from hydnet.cli.delivery import Delivery, Files
from hydnet.cli.terminal import STYLES, print_table, print_warnings, say
from hydnet.facade import internals
from hydnet.files.results.run import signals_csv, thinning
from hydnet.report.run.wording import check_rows, contact_rows, event_rows, title_of, tone_of, verdict
from hydnet.report.text import number_text
from hydnet.units import TIME


def deliver_result(result: Result, times: list[float], deliver: Delivery) -> None:
    def files() -> Files:
        from hydnet.report.run.report import run_report

        if (every := thinning(result)) > 1:
            print(
                f"note: signals.csv has one sample in {every}, and may miss peaks; summary.json has those",
                file=sys.stderr,
            )
        return {"signals.csv": signals_csv(result), "report.html": run_report(result).html()}

    deliver(partial(result.summary, times), partial(_show, result, times), files)


def _show(result: Result, times: list[float]) -> None:
    internals(result).solution.read_everything()
    headline, reasons = verdict(result)
    say(f"{headline} ({title_of(result)})", STYLES[tone_of(result)])
    for reason in reasons:
        say(reason)
    print_table(*check_rows(result), numeric=(2, 3))
    print_table(*event_rows(result), numeric=(0,))
    print_table(*contact_rows(result), numeric=(1, 2, 3))
    if points := [result.at(time) for time in times]:
        kinds = {name: internals(result).solution.system.signal_kind(name) for name in result.signals}
        rows = (
            [name, *(number_text(point[name], kind) for point in points), kind.unit] for name, kind in kinds.items()
        )
        print_table(["signal", *map(TIME.format, times), "unit"], rows, numeric=range(1, len(times) + 1))
    print_warnings(result.warnings)
