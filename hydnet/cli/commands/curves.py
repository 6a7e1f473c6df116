from typing import Annotated

import typer

from hydnet.cli.options import Json, ModelFile, Out, Settings, Strict, model_from
from hydnet.errors import InputError

Bearing = Annotated[str, typer.Option("--bearing", metavar="NAME", help="The bearing to load.")]
Direction = Annotated[
    str | None,
    typer.Option("--direction", metavar="AXIS", help="Push it along -z or 0,1,1, say, and not at pocket 1."),
]


def command(
    model: ModelFile,
    bearing: Bearing,
    direction: Direction = None,
    out: Out = None,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Give a bearing's gap, flow and stiffness up to touchdown, for each kind of restrictor."""
    from hydnet.analysis.bearing.curves import characteristic_curves
    from hydnet.analysis.steady.equilibrium import steady_state
    from hydnet.cli.delivery import Delivery
    from hydnet.cli.views.linear import deliver_curves
    from hydnet.parts.base.geometry import unit_vector

    try:
        typed = direction.strip("[]").split(",") if direction and "," in direction else direction
        way = None if typed is None else unit_vector(typed)
    except ValueError as error:
        raise InputError.at("--direction", str(error)) from None
    deliver_curves(
        characteristic_curves(steady_state(model_from(model, settings)), bearing, way), Delivery(out, as_json, strict)
    )
