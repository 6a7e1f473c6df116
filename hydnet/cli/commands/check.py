from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from hydnet.cli.fitting import with_log_flags
from hydnet.cli.options import Json, Settings, Strict
from hydnet.errors import Fault, InputError, collecting

Files = Annotated[list[Path], typer.Argument(metavar="FILE...", help="Models, scenarios, studies, briefs or logs.")]


@with_log_flags
def command(
    files: Files, settings: Settings = None, as_json: Json = False, strict: Strict = False, *, log_keys: dict[str, Any]
) -> None:
    """List all that is wrong with some files, without solving anything."""
    from hydnet.cli.terminal import print_json, say
    from hydnet.cli.views.check import Checked, checked

    reports: list[dict[str, Any]] = []
    all_faults = []
    for path in files:
        faults: list[Fault] = []
        found = Checked(None)
        with collecting(faults):
            found = checked(path, settings, log_keys)
        faults += found.faults
        reports.append(
            {"file": str(path), "sort": found.sort, "valid": not faults, "faults": list(map(asdict, faults))}
        )
        reports[-1] |= {"warnings": found.warnings, **found.details}
        all_faults += faults
        if not as_json and found.sort:
            title = f"{path}: a {'faulty' if faults else 'valid'} {found.sort}{found.summary}"
            say("\n  ".join([title, *found.lines, *(f"warning: {text}" for text in found.warnings)]))
    if as_json:
        print_json({"valid": not all_faults, "files": reports})
    if all_faults:
        raise InputError(*all_faults)
    raise typer.Exit(int(strict and any(report["warnings"] for report in reports)))
