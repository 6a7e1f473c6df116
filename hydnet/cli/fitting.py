"""What `compare` and `fit` share, and the flags that tell them and `check` how a log is written."""

import inspect
from collections.abc import Callable
from functools import wraps
from os.path import realpath
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hydnet.cli.options import model_from, scenario_from
from hydnet.errors import InputError

if TYPE_CHECKING:
    from hydnet.network.model import Model
    from hydnet.scenario.log import Log
    from hydnet.scenario.scenario import Scenario

Subject = Annotated[
    Path, typer.Argument(metavar="FILE", help="A scenario for a log over time, or a model for steady points.")
]
LogFile = Annotated[Path, typer.Argument(metavar="LOG", help="A text table, an .xlsx workbook or a TDMS file.")]
Columns = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="NAME=COLUMN", help="The column of a signal or a setting. Repeatable."),
]
Zeroed = Annotated[
    list[str] | None, typer.Option("--zero", metavar="SIGNAL", help="Its sensor's zero is unknown. Repeatable.")
]
Start = Annotated[str | None, typer.Option("--start", metavar="TIME", help="The log's time at the start of the run.")]

_LOG_FLAGS = {
    "sheet": ("NAME", "The sheet of a workbook, or the group of a TDMS file."),
    "encoding": ("NAME", "Such as utf-8, cp1250, shift-jis or gbk."),
    "delimiter": ("SIGN", "The sign between cells, or tab or space."),
    "quotes": ("", "Whether quotation marks enclose cells."),
    "decimal": ("SIGN", "The decimal sign: point or comma."),
    "header_row": ("LINE", "The line of the columns' names; 0 if there is none."),
    "lines": ("RANGES", "The lines that hold the samples, as in 5-80,82-"),
    "date_order": ("ORDER", "dmy, mdy or ymd."),
    "time": ("COLUMN", "The column of the time."),
    "interval": ("TIME", "The time between rows, in place of a column."),
    "steps": ("", "Whether a repeated time marks a step."),
    "tags": ("COLUMN", "The column that names the signal of each row, or none."),
}


def with_log_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command these flags in place of its argument `log_keys`, which gets those that are set."""

    @wraps(command)
    def flagged(**arguments: Any) -> None:
        flags = {key: arguments.pop(key) for key in _LOG_FLAGS}
        command(**arguments, log_keys={key: value for key, value in flags.items() if value is not None})

    parameters = [each for each in inspect.signature(command).parameters.values() if each.name != "log_keys"]
    for key, (metavar, text) in _LOG_FLAGS.items():
        flag = f"--{key.replace('_', '-')}" if metavar else f"--{key}/--no-{key}"
        option = typer.Option(flag, metavar=metavar or None, help=text, rich_help_panel="How the log is written")
        annotation = Annotated[str | None, option] if metavar else Annotated[bool | None, option]
        parameters.append(inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation))
    flagged.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    flagged.__annotations__ = {each.name: each.annotation for each in parameters}
    return flagged


def log_from(path: Path, log_keys: dict[str, Any], subject: "Scenario | Model") -> "Log":
    """A log that the scenario follows is read as it is there, but for the flags."""
    from hydnet.facade import internals
    from hydnet.files.logs import load_log

    for each in getattr(subject, "follow", ()):
        if realpath(each.log.file) == realpath(path):
            return load_log(path, **internals(each.log).format.given() | log_keys)
    return load_log(path, **log_keys)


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
