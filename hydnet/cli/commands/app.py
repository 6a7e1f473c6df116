from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

Folder = Annotated[Path, typer.Argument(metavar="[FOLDER]", help="The only folder that the page reads and writes.")]
Port = Annotated[int, typer.Option("--port", metavar="N", min=0, max=65535, help="By default, any that is free.")]
NoBrowser = Annotated[bool, typer.Option("--no-browser", help="Only print the address.")]


def command(folder: Folder = Path(), port: Port = 0, no_browser: NoBrowser = False) -> None:
    """Edit a machine in the browser, and see each change at once."""
    from hydnet.app.server import serve

    def announce(address: str) -> None:
        print(f"Open {address}\nIt shows {folder.resolve()}. Stop it with Ctrl+C.", flush=True)

    with suppress(KeyboardInterrupt):
        serve(folder, port, not no_browser, announce)
