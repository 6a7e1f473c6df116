from pathlib import Path
from typing import Annotated

import typer

from hydnet.cli.options import Json


def command(folder: Annotated[Path, typer.Argument(metavar="DIR")], as_json: Json = False) -> None:
    """Copy the shipped models and scenarios into a folder."""
    from hydnet.cli.terminal import print_json, say
    from hydnet.files.examples import copy_examples

    written = copy_examples(folder)
    if as_json:
        print_json({"files": [str(path) for path in written]})
    else:
        say(f"Wrote {len(written)} files to {folder.resolve()}. Try:")
        say(f"  hydnet run {folder / 'scenarios' / 'emergency_stop.toml'} --out {folder / 'out'}")
