from pathlib import Path
from typing import Annotated

import typer

from hydnet.cli.options import Json, Settings, Strict, changes
from hydnet.cli.studies import ClusterAddress, Jobs, StudyOut, conduct
from hydnet.errors import located


def command(
    file: Annotated[Path, typer.Argument(metavar="STUDY", help="A study file.")],
    jobs: Jobs = None,
    cluster: ClusterAddress = None,
    out: StudyOut = None,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Run a study file: sizing, a sweep, tolerances or an optimum."""
    from hydnet.cli.delivery import Delivery
    from hydnet.files.studies import load_study

    study = load_study(file)
    with located(f"{file} with --set"):
        study = study.with_changes(changes(settings))
    conduct(study, jobs, cluster, Delivery(out, as_json, strict))
