"""The command line: arguments in, tables out.

Each module of `commands/` is one command, named as it is, with a function `command`. All are imported for
`--help`, so each imports the engine only inside that function.
"""

import atexit
import gc
import importlib
import os
import pkgutil
import sys
from pathlib import Path
from typing import Annotated

import typer

from hydnet import __version__
from hydnet.cli import commands, own_parts
from hydnet.errors import InputError, SolveError

BAD_INPUT, NO_SOLUTION = 2, 3


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"hydnet {__version__}")
        raise typer.Exit


_Version = typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
_Parts = typer.Option(
    own_parts.FLAG, metavar="FILE.py", help="Run this file, for the parts that it defines. Repeatable."
)


def _options(version: Annotated[bool, _Version] = False, parts: Annotated[list[Path] | None, _Parts] = None) -> None:
    own_parts.load_installed()
    for path in parts or ():
        own_parts.load_file(path)


def build_app() -> typer.Typer:
    app = typer.Typer(
        help="Simulate hydrostatic bearings and the oil circuit that feeds them. Start with: hydnet init DIR",
        epilog="Exit status: 0 done and all checks pass, 1 a check fails, 2 bad input, 3 no solution found.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(_options)
    for module in pkgutil.iter_modules(commands.__path__):
        found = importlib.import_module(f"{commands.__name__}.{module.name}")
        app.command(module.name, cls=getattr(found, "Command", None))(found.command)
    return app


def start() -> None:
    """The program. Its imports and its equations leave little garbage, and looking for it takes an eighth of a run."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    main()


def main(arguments: list[str] | None = None) -> None:
    # Threads only slow the small matrices of a bearing, and they would fight with the workers of a study.
    for variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    try:
        build_app()(own_parts.with_flag_first(sys.argv[1:] if arguments is None else arguments), prog_name="hydnet")
    except InputError as error:
        for fault in error.faults:
            print(f"error: {fault}", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except SolveError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(NO_SOLUTION)
