from functools import partial
from typing import Annotated

import typer

from hydnet.cli.options import Json, ModelFile, Out, Settings, model_from, quantity
from hydnet.cli.speed_option import UpTo, top_speed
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
) -> None:
    """Give stability and modes, with a frequency response or a bearing's stiffness and damping."""
    from hydnet.analysis.linear.stability import Stability
    from hydnet.analysis.linear.transfer import Transfer
    from hydnet.analysis.steady import steady
    from hydnet.cli.views import dynamics as views
    from hydnet.studies.bearing_dynamics import BearingDynamics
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

    point = steady(model_from(model, settings))
    if bearing is not None:
        found = BearingDynamics(point, bearing, frequencies, speed)
        views.deliver(
            found.summary,
            partial(views.show_bearing, found),
            lambda reports: reports.bearing_files(found),
            out,
            as_json,
        )
    elif parameter is not None and signal is not None:
        transfer = Transfer(point, parameter, signal)
        views.deliver(
            partial(transfer.summary, frequencies),
            partial(views.show_transfer, transfer, frequencies),
            lambda reports: reports.transfer_files(transfer, frequencies),
            out,
            as_json,
        )
    else:
        stability = Stability.of(point)
        views.deliver(
            lambda: stability.summary() | {"warnings": point._range_warnings},
            partial(views.show_stability, point, stability),
            lambda reports: reports.stability_files(point, stability),
            out,
            as_json,
        )
