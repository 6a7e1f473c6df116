from functools import partial
from typing import Annotated

import typer

from hydnet.cli.options import Json, ModelFile, Out, Settings, model_from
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
) -> None:
    """Give a bearing's gap, flow and stiffness up to touchdown, for each kind of restrictor."""
    from hydnet.analysis.steady import steady
    from hydnet.cli.views.dynamics import deliver, show_characteristic
    from hydnet.parts.base.geometry import unit_vector
    from hydnet.studies.characteristic import characteristic

    try:
        way = (
            None
            if direction is None
            else unit_vector(direction.strip("[]").split(",") if "," in direction else direction)
        )
    except ValueError as error:
        raise InputError.at("--direction", str(error)) from None
    found = characteristic(steady(model_from(model, settings)), bearing, way)
    deliver(
        found.summary,
        partial(show_characteristic, found),
        lambda reports: reports.characteristic_files(found),
        out,
        as_json,
    )
