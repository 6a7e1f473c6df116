"""How every command hands over its result: to the terminal or as JSON, and as files."""

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import typer

from hydnet.cli.terminal import print_json, print_written
from hydnet.files.output import copy_if_edited, json_text, signed, write_files

Files = Mapping[str, str | bytes]


@dataclass(frozen=True)
class Delivery:
    """The options --out, --json and --strict."""

    out: Path | None
    as_json: bool
    strict: bool

    def __call__(self, summary: Callable[[], Any], show: Callable[[], None], files: Callable[[], Files] = dict) -> None:
        """Each is called only if it is wanted, since reports are slow to import."""
        data = summary() if self.as_json or self.out or self.strict else {}
        if not self.as_json:
            show()
        written = [] if self.out is None else _write(self.out, {**files(), "summary.json": json_text(data)})
        if self.as_json:
            print_json(data)
        elif written:
            print_written(written)
        if self.strict and (data["warnings"] or data.get("stable") is False):
            print("FAIL: under --strict, a warning or an instability is no pass.", file=sys.stderr)
            raise typer.Exit(1)


def _write(folder: Path, files: Files) -> list[Path]:
    """Models and scenarios are there to be edited, so no edit may get lost."""
    models = {name: signed(text) for name, text in files.items() if name.endswith(".toml") and isinstance(text, str)}
    copies = {name: copy_if_edited(folder / name) for name in models}
    written = write_files(
        folder, {**files, **models, **{name: old for each in copies.values() for name, old in each.items()}}
    )
    for name, copy in ((name, copy) for name, each in copies.items() for copy in each):
        print(f"note: {folder / name} had been edited, so it is kept as {copy}", file=sys.stderr)
    return written
