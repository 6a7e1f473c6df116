from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from hydnet.cli.options import Json, Settings, Strict
from hydnet.errors import Fault, InputError, collecting

Files = Annotated[list[Path], typer.Argument(metavar="FILE...", help="Models, scenarios, studies, briefs or logs.")]


def command(files: Files, settings: Settings = None, as_json: Json = False, strict: Strict = False) -> None:
    """List all that is wrong with some files, without solving anything."""
    from hydnet.cli.terminal import print_json, say
    from hydnet.cli.views.check import checked

    reports: list[dict[str, Any]] = []
    all_faults = []
    for path in files:
        faults: list[Fault] = []
        warnings: list[str] = []
        sort, lines = None, [""]
        with collecting(faults):
            sort, lines, warnings = checked(path, settings)
        reports.append({"file": str(path), "sort": sort, "valid": not faults, "faults": list(map(asdict, faults))})
        reports[-1]["warnings"] = warnings
        all_faults += faults
        if not as_json and not faults:
            say("\n  ".join([f"{path}: a valid {sort}{lines[0]}", *lines[1:], *(f"warning: {w}" for w in warnings)]))
    if as_json:
        print_json({"valid": not all_faults, "files": reports})
    if all_faults:
        raise InputError(*all_faults)
    raise typer.Exit(int(strict and any(report["warnings"] for report in reports)))
