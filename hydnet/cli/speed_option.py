"""The top of a range of speeds, for the commands that take one."""

from typing import Annotated

import typer

from hydnet.cli.options import quantity
from hydnet.errors import InputError

UpTo = Annotated[str | None, typer.Option("--up-to", metavar="SPEED", help="Go over speed, from standstill to this.")]

_FASTEST = 1e6
"""In rad/s, which is nearly ten million rpm."""


def top_speed(text: str | None) -> float | None:
    from hydnet.units import SHAFT_SPEED

    if text is None:
        return None
    if not 0 < (speed := quantity(text, SHAFT_SPEED, "--up-to")) <= _FASTEST:
        raise InputError.at(
            "--up-to", "must be above zero and below 9 million rpm; the sense of turning is the model's"
        )
    return speed
