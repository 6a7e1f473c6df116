"""Output to the terminal. No text is read as markup, since much of it is the user's."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

from hydnet.cli.streams import drop_output
from hydnet.files.output import json_text

STYLES = {"good": "bold green", "bad": "bold red", "neutral": "bold yellow"}

_PATIENCE = 1.0
"""Seconds before a progress bar appears."""


class _Console(Console):
    def on_broken_pipe(self) -> None:
        drop_output()


def console() -> Console:
    width = None if sys.stdout.isatty() else 120
    return _Console(markup=False, emoji=False, highlight=False, width=width)


def say(text: str = "", style: str | None = None) -> None:
    console().print(text, style=style, soft_wrap=True)


def print_json(data: Any) -> None:
    try:
        print(json_text(data), end="", flush=True)
    except BrokenPipeError:
        drop_output()


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], numeric: Iterable[int] = ()) -> None:
    """Nothing, if there are no rows. The `numeric` columns are aligned right."""
    table, right = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False), set(numeric)
    for place, title in enumerate(header):
        table.add_column(title, justify="right" if place in right else "left", overflow="fold")
    for row in rows:
        table.add_row(*row)
    if table.row_count:
        say()
        console().print(table)


def print_warnings(warnings: Sequence[str]) -> None:
    if warnings:
        say()
    for warning in warnings:
        say(f"warning: {warning}", "yellow")


def print_written(paths: Sequence[Path]) -> None:
    say()
    say("Wrote " + ", ".join(map(str, paths)))


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[float], None]]:
    """Yields a function that takes the share done. The bar shows on a terminal, once the work has proved long."""
    started = time.monotonic()
    bars: list[Any] = []
    with ExitStack() as stack:

        def advance(share: float) -> None:
            if not bars and time.monotonic() - started > _PATIENCE and sys.stderr.isatty():
                from rich.progress import Progress

                bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
                bars.append((bar, bar.add_task(description, total=1.0)))
            for bar, task in bars:
                bar.update(task, completed=share)

        yield advance
