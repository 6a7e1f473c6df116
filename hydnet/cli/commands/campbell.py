from functools import partial
from typing import Annotated

import typer

from hydnet.cli.options import Json, ModelFile, Out, Settings, model_from
from hydnet.cli.speed_option import UpTo, top_speed

Body = Annotated[str | None, typer.Option("--body", metavar="NAME", help="The rotor, if there are several.")]


def command(
    model: ModelFile,
    body: Body = None,
    up_to: UpTo = None,
    out: Out = None,
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Follow a rotor's modes over speed, and find where whirl sets in."""
    from hydnet.analysis.steady import steady
    from hydnet.cli.views.dynamics import deliver, show_campbell
    from hydnet.studies.campbell import campbell

    speed = top_speed(up_to)
    found = campbell(steady(model_from(model, settings)), body, speed)
    deliver(found.summary, partial(show_campbell, found), lambda reports: reports.campbell_files(found), out, as_json)
