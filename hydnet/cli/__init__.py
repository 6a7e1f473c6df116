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
import traceback
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

from hydnet import __version__, cache
from hydnet.cli import commands, own_parts
from hydnet.cli.streams import keep_printable
from hydnet.errors import InputError, SolveError
from hydnet.files.output import decimal_comma

BAD_INPUT, NO_SOLUTION, OWN_FAULT, INTERRUPTED = 2, 3, 4, 130
_COMMA = "--decimal-comma"


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"hydnet {__version__}")
        raise typer.Exit


_Version = typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
_Parts = typer.Option(
    own_parts.FLAG, metavar="FILE.py", help="Run this file, for the parts that it defines. Repeatable."
)


_DecimalComma = typer.Option(
    _COMMA, envvar="HYDNET_DECIMAL_COMMA", help="Write CSV files with decimal commas and semicolons."
)


def _options(
    version: Annotated[bool, _Version] = False,
    parts: Annotated[list[Path] | None, _Parts] = None,
    has_comma: Annotated[bool, _DecimalComma] = False,
) -> None:
    decimal_comma.set(has_comma)
    own_parts.load_installed()
    for path in parts or ():
        own_parts.load_file(path)


def _with_own_flags_first(arguments: list[str]) -> list[str]:
    """They belong to the program, but users will write them after the command too."""
    own: list[str] = []
    rest: list[str] = []
    words = iter(arguments)
    for word in words:
        if word == own_parts.FLAG:
            own += [word, *islice(words, 1)]
        else:
            (own if word == _COMMA or word.startswith(f"{own_parts.FLAG}=") else rest).append(word)
    return own + rest


def build_app() -> typer.Typer:
    app = typer.Typer(
        help="Simulate hydrostatic bearings and the oil circuit that feeds them. Start with: hydnet init DIR",
        epilog="Exit status: 0 done and all checks pass, 1 a check fails, 2 bad input, 3 no solution found, "
        "4 a fault in hydnet.",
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
    for stream in (sys.stdout, sys.stderr):
        keep_printable(stream)
    os.environ.setdefault(cache.FOLDER, cache.usual_folder())
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    main()


def main(arguments: list[str] | None = None) -> None:
    # Threads only slow the small matrices of a bearing, and they would fight with the workers of a study.
    for variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    try:
        build_app()(_with_own_flags_first(sys.argv[1:] if arguments is None else arguments), prog_name="hydnet")
    except InputError as error:
        for fault in error.faults:
            print(f"error: {fault}", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except SolveError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(NO_SOLUTION)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except Exception as error:
        # Python itself would exit with 1, which says that a check has failed.
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{Path(place.filename).name}, line {place.lineno}, hydnet {__version__}"
        print(
            f"error: a fault in hydnet or in a part of your own, so there is no verdict: {error!r} ({where})",
            file=sys.stderr,
        )
        if os.environ.get("HYDNET_TRACEBACK"):
            traceback.print_exc()
        sys.exit(OWN_FAULT)
