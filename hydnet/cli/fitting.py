"""What `compare` and `fit` share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hydnet.cli.options import model_from, scenario_from
from hydnet.errors import InputError

if TYPE_CHECKING:
    from hydnet.network.model import Model
    from hydnet.scenario.scenario import Scenario

Subject = Annotated[
    Path, typer.Argument(metavar="FILE", help="A scenario for a log over time, or a model for steady points.")
]
LogFile = Annotated[Path, typer.Argument(metavar="LOG", help="A CSV file or an .xlsx workbook.")]
Columns = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="NAME=COLUMN", help="The column of a signal or a setting. Repeatable."),
]
Zeroed = Annotated[
    list[str] | None, typer.Option("--zero", metavar="SIGNAL", help="Its sensor's zero is unknown. Repeatable.")
]
TimeColumn = Annotated[str | None, typer.Option("--time", metavar="COLUMN", help="The column of the time.")]
Start = Annotated[str | None, typer.Option("--start", metavar="TIME", help="The log's time at the start of the run.")]
Sheet = Annotated[str | None, typer.Option("--sheet", metavar="NAME", help="The sheet of a workbook.")]


def subject_from(path: Path, settings: list[str] | None) -> "Scenario | Model":
    from hydnet.files.sorts import sort_of

    return scenario_from(path, settings) if sort_of(path) == "scenario" else model_from(path, settings)


def matching(columns: list[str] | None, zero: list[str] | None, time: str | None, start: str | None) -> dict[str, Any]:
    """The keywords of `compare` and `fit`. A NAME alone stands for the column of that name."""
    found = {}
    for text in columns or []:
        name, _, column = (part.strip() for part in text.partition("="))
        if name in found:
            raise InputError.at("--column", f"'{name}' is given twice; keep one")
        found[name] = column or name
    return {"columns": found, "zero": zero or [], "time": time, "start": start}
