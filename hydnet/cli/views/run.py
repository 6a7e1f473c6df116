from hydnet.analysis.result import Result
from hydnet.cli.terminal import print_table, print_warnings, say
from hydnet.report.wording import check_rows, contact_rows, event_rows, figure, title_of, verdict
from hydnet.units import TIME


def show_result(result: Result, times: list[float]) -> None:
    result._read_everything()
    headline, reasons = verdict(result)
    say(f"{headline} ({title_of(result)})", "bold green" if result.passed else "bold red")
    for reason in reasons:
        say(reason)
    print_table(*check_rows(result), numeric=(2, 3))
    print_table(*event_rows(result), numeric=(0,))
    print_table(*contact_rows(result), numeric=(1, 2, 3))
    if points := [result.at(time) for time in times]:
        kinds = {name: result._system.signal_kind(name) for name in result.signals}
        rows = ([name, *(figure(point[name], kind) for point in points), kind.unit] for name, kind in kinds.items())
        print_table(["signal", *map(TIME.format, times), "unit"], rows, numeric=range(1, len(times) + 1))
    print_warnings(result.warnings)
