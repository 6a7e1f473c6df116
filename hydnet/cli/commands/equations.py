from typing import Annotated

import typer

from hydnet.cli.options import Json, ModelFile, Settings, model_from

Latex = Annotated[bool, typer.Option("--latex", help="Print a LaTeX document.")]


def command(model: ModelFile, latex: Latex = False, settings: Settings = None, as_json: Json = False) -> None:
    """Print each part's equations, read from the code that is simulated."""
    from hydnet.cli.terminal import print_json, say
    from hydnet.report.equations.printing import as_data, as_latex, as_text
    from hydnet.report.equations.sheet import equation_sheet

    sheet = equation_sheet(model_from(model, settings))
    if as_json:
        print_json(as_data(sheet))
    else:
        say(as_latex(sheet) if latex else as_text(sheet))
