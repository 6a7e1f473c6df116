from typing import Annotated

import typer

from hydnet.cli.options import Json, ModelFile, Out, Settings, Strict, UpTo, model_from, quantity, top_speed
from hydnet.errors import InputError

Input = Annotated[str | None, typer.Option("--input", metavar="PARAMETER", help="What varies, such as cut.fy.")]
Output = Annotated[str | None, typer.Option("--output", metavar="SIGNAL", help="What responds, such as cut.y.")]
Bearing = Annotated[str | None, typer.Option("--bearing", metavar="NAME", help="Give this bearing's matrices instead.")]
Frequencies = Annotated[
    list[str] | None, typer.Option("--at", metavar="FREQUENCY", help="Give the values there. Repeatable.")
]

_HIGHEST = 1e9


def command(
    model: ModelFile,
    parameter: Input = None,
    signal: Output = None,
    bearing: Bearing = None,
    at: Frequencies = None,
    up_to: UpTo = None,
    out: Out = None,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Give stability and modes, with a frequency response or a bearing's stiffness and damping."""
    from hydnet.analysis.bearing.coefficient_tables import CoefficientTables
    from hydnet.analysis.linear.transfer import Transfer
    from hydnet.analysis.steady.equilibrium import steady_state
    from hydnet.cli.delivery import Delivery
    from hydnet.cli.views import linear as views
    from hydnet.units import FREQUENCY

    if bearing is not None and (parameter is not None or signal is not None):
        raise InputError.at("--bearing", "give either this, or --input and --output")
    if (parameter is None) != (signal is None) or (at and bearing is None and parameter is None):
        missing = "--input" if parameter is None else "--output"
        raise InputError.at(missing, "is missing; a response needs both, as in --input cut.fz --output cut.z")
    if up_to is not None and bearing is None:
        raise InputError.at("--up-to", "goes with --bearing; for the modes over speed, use `hydnet campbell`")
    frequencies = [quantity(text, FREQUENCY, "--at") for text in at or []]
    if not all(0 <= frequency <= _HIGHEST for frequency in frequencies):
        raise InputError.at("--at", "must lie between 0 Hz and 1 GHz")
    speed = top_speed(up_to)

    point, deliver = steady_state(model_from(model, settings)), Delivery(out, as_json, strict)
    if bearing is not None:
        views.deliver_bearing(CoefficientTables(point, bearing, frequencies, speed), deliver)
    elif parameter is not None and signal is not None:
        views.deliver_transfer(Transfer(point, parameter, signal), frequencies, deliver)
    else:
        views.deliver_stability(point, deliver)
