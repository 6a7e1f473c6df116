"""How every command hands over its result: to the terminal or as JSON, and as files."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from hydnet.cli.terminal import print_json, print_written
from hydnet.files.output import json_text, write_files

Files = Mapping[str, str | bytes]


def deliver(
    summary: Callable[[], Any], show: Callable[[], None], files: Callable[[], Files], out: Path | None, as_json: bool
) -> None:
    """Each is called only if it is wanted, since plots and reports are slow to import."""
    data = summary() if as_json or out else None
    if not as_json:
        show()
    written = [] if out is None else write_files(out, {**files(), "summary.json": json_text(data)})
    if as_json:
        print_json(data)
    elif written:
        print_written(written)
