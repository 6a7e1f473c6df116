from typing import Annotated

import typer

from hydnet.cli.options import Json, Settings, Strict
from hydnet.cli.studies import ClusterAddress, Corners, Jobs, Require, StudyOut, Subjects, conduct, shared_keys
from hydnet.errors import InputError, located

Between = Annotated[tuple[str, str], typer.Option("--between", metavar="LOW HIGH", help="The range to search.")]
Smallest = Annotated[str | None, typer.Option("--smallest", metavar="NAME", help="The parameter to make small.")]
Largest = Annotated[str | None, typer.Option("--largest", metavar="NAME", help="Or the one to make large.")]


def command(
    files: Subjects,
    between: Between,
    smallest: Smallest = None,
    largest: Largest = None,
    require: Require = None,
    corners: Corners = None,
    jobs: Jobs = None,
    cluster: ClusterAddress = None,
    out: StudyOut = None,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Find the smallest or largest value at which all checks pass."""
    from hydnet.cli.delivery import Delivery

    if (smallest is None) == (largest is None):
        raise InputError.at("--smallest", "name the parameter after either --smallest or --largest")
    from hydnet.studies.kinds.size import SizeStudy

    keys = shared_keys(files, require, corners, settings)
    with located(", ".join(map(str, files))):
        study = SizeStudy(smallest=smallest, largest=largest, between=between, **keys)
    conduct(study, jobs, cluster, Delivery(out, as_json, strict))
