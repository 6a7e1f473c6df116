from typing import Annotated

import typer

from hydnet.cli.options import Json, ModelFile, Out, Settings, Strict, UpTo, model_from, top_speed

Body = Annotated[str | None, typer.Option("--body", metavar="NAME", help="The rotor, if there are several.")]


def command(
    model: ModelFile,
    body: Body = None,
    up_to: UpTo = None,
    out: Out = None,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Follow a rotor's modes over speed, and find where whirl sets in."""
    from hydnet.analysis.linear.campbell import campbell
    from hydnet.analysis.steady.equilibrium import steady_state
    from hydnet.cli.delivery import Delivery
    from hydnet.cli.views.linear import deliver_campbell

    speed = top_speed(up_to)
    deliver_campbell(campbell(steady_state(model_from(model, settings)), body, speed), Delivery(out, as_json, strict))
