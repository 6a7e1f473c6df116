from pathlib import Path
from typing import Annotated

import typer

from hydnet.cli.options import Json, Out, Settings, changes
from hydnet.errors import located

BriefFile = Annotated[Path, typer.Argument(metavar="BRIEF", help="A brief, such as those in models/briefs.")]
Formulas = Annotated[bool, typer.Option("--formulas", help="Show each step as formula, numbers and result.")]


def command(
    brief: BriefFile, out: Out = None, formulas: Formulas = False, settings: Settings = None, as_json: Json = False
) -> None:
    """Work out a bearing, guide, drive, piston machine or accumulator from a brief."""
    from hydnet.cli.terminal import print_json, print_written, say
    from hydnet.cli.views.design import show_sheet
    from hydnet.files.briefs import design_files, load_brief
    from hydnet.files.output import json_text, write_files

    loaded = load_brief(brief)
    with located(f"{brief} with --set"):
        loaded = loaded.with_changes(changes(settings))
    design = loaded.work_out()
    written = []
    if out is not None:
        from hydnet.report.design_report import design_report

        files = {"summary.json": json_text(design.summary()), "report.html": design_report(loaded, design)}
        written = write_files(out, design_files(design) | files)
    if as_json:
        print_json(design.summary())
    else:
        show_sheet(design, formulas)
        if written:
            print_written(written)
        if out is not None and design.model is not None:
            say(f"Next: hydnet run {out / 'start_up.toml'}")
    raise typer.Exit(0 if design.passed else 1)
