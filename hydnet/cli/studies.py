"""What the commands that run studies share."""

from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hydnet.cli.options import changes
from hydnet.errors import InputError

if TYPE_CHECKING:
    from hydnet.cli.delivery import Delivery
    from hydnet.studies.study import Study

Subjects = Annotated[
    list[Path], typer.Argument(metavar="SCENARIO...", help="Scenario files, or a model file for its steady state.")
]
Require = Annotated[
    list[str] | None,
    typer.Option("--require", metavar="CONDITION", help="What must hold in the model's steady state. Repeatable."),
]
Corners = Annotated[
    list[str] | None,
    typer.Option(
        "--corner",
        metavar="NAME=A;B",
        help="Also run with these values, as in 'oil.temperature=20 degC; 50 degC'. Repeatable, for all combinations.",
    ),
]
Jobs = Annotated[int | None, typer.Option("--jobs", metavar="N", min=1, help="Cores to use; all by default.")]
ClusterAddress = Annotated[
    str | None, typer.Option("--cluster", metavar="ADDRESS", help="Run on the dask scheduler at this address.")
]
StudyOut = Annotated[
    Path | None,
    typer.Option("--out", metavar="DIR", help="Write table, plot and report here, and keep the runs to resume from."),
]


def named_values(texts: list[str] | None, option: str, example: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts or []:
        name, equals, values = (piece.strip() for piece in text.partition("="))
        if not (name and equals and values):
            raise InputError.at(option, f"cannot read '{text}'; write it like '{example}'")
        if name in found:
            raise InputError.at(option, f"{name} is given twice; list all its values at once, with ; between them")
        found[name] = values
    return found


def shared_keys(
    files: list[Path], require: list[str] | None, corners: list[str] | None, settings: list[str] | None
) -> dict[str, Any]:
    """The keys that every study has, from the command line."""
    from hydnet.files.studies import load_subjects

    listed = named_values(corners, "--corner", "oil.temperature=20 degC; 50 degC")
    each = {name: [value.strip() for value in values.split(";")] for name, values in listed.items()}
    keys = {"require": require or [], "set": changes(settings), "corners": {"": {"each": each}} if each else {}}
    return load_subjects(files) | keys


def conduct(study: "Study[Any]", jobs: int | None, cluster: str | None, deliver: "Delivery") -> None:
    """Run a study, deliver its findings, and exit."""
    from hydnet.cli.terminal import progress_bar
    from hydnet.cli.views.study import deliver_findings
    from hydnet.files.run_store import RunStore

    out = deliver.out
    with RunStore(out / "runs.sqlite") if out else nullcontext() as store, progress_bar("Running") as progress:
        findings = study.run(jobs=jobs, cluster=cluster, store=store, progress=progress)
    deliver_findings(findings, deliver)
    raise typer.Exit(0 if findings.passed else 1)
