from pathlib import Path
from typing import Annotated

import typer

from hydnet.cli.options import Json, ModelFile, Settings, model_from

Folder = Annotated[Path, typer.Option("--out", metavar="DIR", help="Write machine.svg and circuit.svg here.")]


def command(model: ModelFile, out: Folder, settings: Settings = None, as_json: Json = False) -> None:
    """Draw a machine to scale, and its circuit, without solving anything."""
    from hydnet.cli.terminal import print_json, print_warnings, print_written
    from hydnet.facade import internals
    from hydnet.files.output import write_files
    from hydnet.report.circuit.diagram import circuit_diagram
    from hydnet.report.drawing.scene import Scene
    from hydnet.report.drawing.sheets import machine_drawing

    loaded = model_from(model, settings)
    drawings = {"machine.svg": machine_drawing(Scene(loaded)), "circuit.svg": circuit_diagram(loaded)}
    written, warnings = write_files(out, drawings), internals(loaded).warnings
    if as_json:
        print_json({"files": list(map(str, written)), "warnings": warnings})
    else:
        print_warnings(warnings)
        print_written(written)
