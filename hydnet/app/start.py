"""The first page: the files of the folder, and the machines that come with hydnet."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from nicegui import ui

from hydnet.app.session import Snapshot
from hydnet.errors import InputError
from hydnet.files.examples import examples, examples_folder
from hydnet.files.output import replace_files
from hydnet.files.sorts import sort_of
from hydnet.files.toml import read_tables
from hydnet.files.workspace import Workspace

FIRST_EXAMPLE = "scenarios/emergency_stop.toml"

_MOST_FOLDERS, _MOST_FILES = 2000, 400
_HEADINGS = {
    "scenario": "Scenarios: what happens to a machine, and what must hold",
    "model": "Models: a machine by itself",
    "brief": "Briefs: from loads and a wanted gap to a new machine",
    "study": "Studies: many runs to one end",
}


class _Entry(NamedTuple):
    name: str
    sort: str
    title: str


def start_page(workspace: Workspace, problem: str = "") -> None:
    with ui.row().classes("bar"):
        ui.label("hydnet").classes("text-lg font-medium pl-3")
        ui.label("simulates hydrostatic bearings and the oil circuit that feeds them")
    with ui.column().classes("start"):
        if problem:
            ui.label(problem).classes("notice")
        with ui.row().classes("items-center"):
            opening = partial(_open_example, workspace, FIRST_EXAMPLE)
            ui.button("Try the grinding spindle", on_click=opening).props("no-caps")
            ui.label(
                "Its pump fails during a cut. Does it stop before it touches, and how small may its accumulator be?"
            )
        with ui.element().classes("listings"):
            with ui.column().classes("gap-0"):
                ui.label(f"In {workspace.folder}").classes("text-lg font-medium")
                _list(list(_entries(workspace, _toml_files(workspace.folder))), _open)
            with ui.column().classes("gap-0"):
                ui.label("Start from a shipped file, which is copied into that folder").classes("text-lg font-medium")
                _list(_shipped(), partial(_open_example, workspace))


def _list(entries: list[_Entry], open_it: Callable[[str], None]) -> None:
    for sort, heading in _HEADINGS.items():
        if own := [entry for entry in entries if entry.sort == sort]:
            ui.label(heading).classes("font-medium mt-3")
        for entry in own:
            with ui.item(on_click=partial(open_it, entry.name)).props("dense").classes("w-full"), ui.item_section():
                ui.item_label(entry.title or entry.name)
                ui.item_label(entry.name).props("caption")
    if not entries:
        ui.label("There are no models or scenarios here yet.").classes("quiet")


def _toml_files(folder: Path) -> Iterator[Path]:
    """Links to folders are not followed."""
    for here, folders, names in islice(os.walk(folder), _MOST_FOLDERS):
        folders[:] = sorted(
            name for name in folders if name[0] != "." and name not in ("site-packages", "node_modules")
        )
        yield from (Path(here, name) for name in sorted(names) if name.lower().endswith(".toml"))


def _entries(workspace: Workspace, paths: Iterable[Path]) -> Iterator[_Entry]:
    """Other programs' files have no `format`, and are passed over."""
    for path in islice(paths, _MOST_FILES):
        with suppress(InputError):
            with workspace.in_use():
                sort, title = sort_of(path), read_tables(path).get("title", "")
            yield _Entry(path.relative_to(workspace.folder).as_posix(), sort, str(title))


@cache
def _shipped() -> list[_Entry]:
    return list(_entries(Workspace(examples_folder()), examples().values()))


def _open(name: str) -> None:
    ui.navigate.to(f"/?file={quote(name)}")


def _open_example(workspace: Workspace, name: str) -> None:
    """It is copied with the files that it needs. One that is there already stays as it is."""
    shipped = Workspace(examples_folder())
    try:
        Snapshot(shipped, sort_of(shipped.folder / name), shipped.folder / name).load()
        copies = {
            workspace.resolved(workspace.folder / path.relative_to(shipped.folder)): path for path in shipped.seen
        }
        replace_files({copy: path.read_bytes() for copy, path in copies.items() if not copy.exists()})
    except InputError as error:
        ui.notify(str(error), type="negative")
        return
    _open(name)
