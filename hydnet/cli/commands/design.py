from pathlib import Path
from typing import Annotated

import typer

from hydnet.cli.options import Json, Out, Settings, Strict, changes
from hydnet.errors import located

BriefFile = Annotated[Path, typer.Argument(metavar="BRIEF", help="A brief, such as those in models/briefs.")]
Formulas = Annotated[bool, typer.Option("--formulas", help="Show each step as formula, numbers and result.")]


def command(
    brief: BriefFile,
    out: Out = None,
    formulas: Formulas = False,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Work out a bearing, guide, drive, piston machine or accumulator from a brief."""
    from hydnet.cli.delivery import Delivery
    from hydnet.cli.views.design import deliver_design
    from hydnet.files.briefs import load_brief

    loaded = load_brief(brief)
    with located(f"{brief} with --set"):
        loaded = loaded.with_changes(changes(settings))
    design = loaded.work_out()
    deliver_design(loaded, design, formulas, Delivery(out, as_json, strict))
    raise typer.Exit(0 if design.passed else 1)
