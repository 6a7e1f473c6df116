from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hydnet.cli.options import Json, Out, ScenarioFile, Settings, quantity, scenario_from
from hydnet.errors import InputError, SolveError

if TYPE_CHECKING:
    from hydnet.analysis.result import Result

Times = Annotated[list[str] | None, typer.Option("--at", metavar="TIME", help="Show all signals then. Repeatable.")]


def command(
    scenario: ScenarioFile, at: Times = None, out: Out = None, settings: Settings = None, as_json: Json = False
) -> None:
    """Run a scenario in time, and judge its checks."""
    from hydnet.analysis.transient import simulate
    from hydnet.cli.terminal import progress_bar
    from hydnet.units import TIME

    loaded = scenario_from(scenario, settings)
    times = [quantity(text, TIME, "--at") for text in at or []]
    if not all(0 <= time <= loaded.duration for time in times):
        raise InputError.at("--at", f"must lie within the run, which lasts {TIME.format(loaded.duration)}")
    try:
        with progress_bar("Simulating") as progress:
            result = simulate(loaded, progress=progress)
    except SolveError as error:
        if error.partial is not None:
            _deliver(error.partial, [time for time in times if time <= error.partial.time[-1]], out, as_json)
        raise
    _deliver(result, times, out, as_json)
    raise typer.Exit(0 if result.passed else 1)


def _deliver(result: "Result", times: list[float], out: Path | None, as_json: bool) -> None:
    from hydnet.cli.terminal import print_json, print_written
    from hydnet.cli.views.run import show_result
    from hydnet.files.output import json_text, write_files

    summary = result.summary(times) if as_json or out else None
    if not as_json:
        show_result(result, times)
    if out is not None:
        from hydnet.files.signals import signals_csv
        from hydnet.report.run_report import run_report

        files = {
            "signals.csv": signals_csv(result),
            "summary.json": json_text(summary),
            "report.html": run_report(result),
        }
        written = write_files(out, files)
        if not as_json:
            print_written(written)
    if as_json:
        print_json(summary)
