from typing import Annotated

import typer

from hydnet.cli.options import Json, Out, ScenarioFile, Settings, Strict, quantity, scenario_from
from hydnet.errors import InputError, SolveError

Times = Annotated[list[str] | None, typer.Option("--at", metavar="TIME", help="Show all signals then. Repeatable.")]


def command(
    scenario: ScenarioFile,
    at: Times = None,
    out: Out = None,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Run a scenario in time, and judge its checks."""
    from hydnet.analysis.transient.simulation import simulate
    from hydnet.cli.delivery import Delivery
    from hydnet.cli.terminal import progress_bar
    from hydnet.cli.views.run import deliver_result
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
            deliver_result(
                error.partial, [time for time in times if time <= (error.time or 0.0)], Delivery(out, as_json, False)
            )
        raise
    deliver_result(result, times, Delivery(out, as_json, strict))
    raise typer.Exit(0 if result.passed else 1)
