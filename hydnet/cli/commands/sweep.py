from typing import Annotated

import typer

from hydnet.cli.options import Json, Settings, Strict
from hydnet.cli.studies import (
    ClusterAddress,
    Corners,
    Jobs,
    Require,
    StudyOut,
    Subjects,
    conduct,
    named_values,
    shared_keys,
)
from hydnet.errors import located

_EXAMPLE = "pad.gap=20 um to 40 um in 5"
Vary = Annotated[
    list[str],
    typer.Option("--vary", metavar="NAME=VALUES", help=f"As in '{_EXAMPLE}' or 'pad.gap=20 um; 25 um'. Repeatable."),
]
Show = Annotated[
    list[str] | None,
    typer.Option("--show", metavar="METRIC", help="As in cut.z.stiffness or line.pressure.min. Repeatable."),
]


def command(
    files: Subjects,
    vary: Vary,
    show: Show = None,
    require: Require = None,
    corners: Corners = None,
    jobs: Jobs = None,
    cluster: ClusterAddress = None,
    out: StudyOut = None,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Run a grid of values, for steady, linear or transient results."""
    from hydnet.cli.delivery import Delivery
    from hydnet.studies.kinds.sweep import SweepStudy

    keys = shared_keys(files, require, corners, settings)
    axes = named_values(vary, "--vary", _EXAMPLE)
    with located(", ".join(map(str, files))):
        study = SweepStudy(vary=axes, show=tuple(show or ()), **keys)
    conduct(study, jobs, cluster, Delivery(out, as_json, strict))
