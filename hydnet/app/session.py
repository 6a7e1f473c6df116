"""One open file with its model, as it is being edited. It knows nothing of the page."""

import re
from collections.abc import Mapping
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hydnet.errors import InputError, dotted
from hydnet.files.briefs import load_brief
from hydnet.files.draft import Draft, Place, save
from hydnet.files.models import extension_chain, laid_over, load_model, named_file
from hydnet.files.scenarios import load_scenario
from hydnet.files.sorts import sort_of
from hydnet.files.studies import load_study
from hydnet.files.toml import parse_tables
from hydnet.files.workspace import Stamp, Workspace, stamp_of
from hydnet.parts.base.overlay import overlaid
from hydnet.tables.nesting import UNSET, flattened, nested

LOADERS: dict[str, Any] = {"model": load_model, "scenario": load_scenario, "brief": load_brief, "study": load_study}


@dataclass(frozen=True)
class Snapshot:
    """The files at one revision, for another thread to load."""

    workspace: Workspace
    sort: str
    path: Path

    def load(self) -> Any:
        with self.workspace.in_use():
            return LOADERS[self.sort](self.path)


class Document:
    """The tables of one file. Numbers are text in them, as they are typed."""

    def __init__(self, session: "Session", draft: Draft) -> None:
        self._session, self.draft = session, draft
        self._cleared: tuple[object, dict[Draft, str]] = None, {}

    @property
    def tables(self) -> dict[str, Any]:
        return parse_tables(self.draft.text)

    def set(self, place: Place, value: Any) -> None:
        """None takes the value away. If it is then typed anew, it returns to its own file and line."""
        session, (cleared, texts) = self._session, self._cleared
        if cleared == (place, session.revision) and not isinstance(value, Mapping | None):
            for draft, text in texts.items():
                draft.return_to(text)
        texts = {draft: draft.text for draft in session.drafts}
        self.write(place, value)
        session.revision += 1
        self._cleared = (place, session.revision), texts if value is None else {}

    def write(self, place: Place, value: Any) -> None:
        """As part of an edit."""
        self.draft.remove(place) if value is None else self.draft.set(place, value)


class ModelDocument(Document):
    """A model with all that it extends. An edit goes into its own file, and so changes no other machine.

    A value that the open scenario sets is edited there, since it would have no effect in the model.
    """

    @property
    def tables(self) -> dict[str, Any]:
        tables = laid_over(self._chain())
        with suppress(InputError):
            return overlaid(tables, nested(self._overruled))
        return tables

    def write(self, place: Place, value: Any) -> None:
        if overruling := self._overruling(place):
            self._session.own.write(overruling, value)
            return
        within = [name for name in self._overruled if value is None and name.startswith(f"{dotted(*place)}.")]
        for name in [*within, dotted(*place)] if within else ():
            self._session.own.write(("set", *name.split(".")), None)
        first = next((count for count, step in enumerate(place) if isinstance(step, int)), None)
        if first is not None and not isinstance(self.draft.get(place[:first]), list):
            # A list from the file that is extended, or a default, is replaced as a whole.
            self.draft.set(place[:first], typed(deepcopy(value_at(self.tables, place[:first]) or [])))
        super().write(place, value)
        if value is None and self.draft.get(place[:first]) is None and self._inherits(place[:first]):
            self.draft.set(place[:first], UNSET if first is None else [])

    def _inherits(self, place: Place) -> bool:
        return value_at(laid_over(self._chain()), place) is not None

    def _overruling(self, place: Place) -> Place:
        """Where the scenario sets this value, the list that it lies in, or nowhere."""
        for count in range(len(place), 0, -1):
            for steps in (
                ["xyz"[s] if isinstance(s, int) and s < 3 else s for s in place[:count]],
                [s + 1 if isinstance(s, int) else s for s in place[:count]],
            ):
                if dotted(*steps) in self._overruled:
                    return ("set", *map(str, steps), *place[count:])
        return ()

    @property
    def _overruled(self) -> dict[str, Any]:
        changes = self._session.own.tables.get("set") if self._session.sort == "scenario" else None
        return flattened(changes) if isinstance(changes, Mapping) else {}

    def _chain(self) -> list[tuple[Path, dict[str, Any]]]:
        with self._session.snapshot().workspace.in_use():
            return extension_chain(self.draft.path)


class Session:
    """`revision` rises with every edit. Raises InputError for a file that cannot be opened at all."""

    def __init__(self, folder: Path, name: str) -> None:
        self.folder, self.revision = folder, 0
        self.path = Workspace(folder).resolved(folder / name)
        self.reload()

    def reload(self) -> None:
        """Edits are lost."""
        workspace = Workspace(self.folder)
        with workspace.in_use():
            if (sort := sort_of(self.path)) not in LOADERS:
                raise InputError.at("", "this is a log; open a scenario that follows it", str(self.path))
            own = (ModelDocument if sort == "model" else Document)(self, Draft(self.path))
            model = own if sort == "model" else None
            if sort == "scenario":
                model = ModelDocument(self, Draft(self._model_file(own.draft, workspace)))
        self.sort, self.own, self.model = sort, own, model
        self._seen: dict[Path, Stamp] = workspace.seen
        self.revision += 1

    @property
    def drafts(self) -> list[Draft]:
        return list(dict.fromkeys(each.draft for each in (self.own, self.model) if each))

    @property
    def is_edited(self) -> bool:
        return any(draft.is_edited for draft in self.drafts)

    def snapshot(self) -> Snapshot:
        texts = {draft.path: draft.text for draft in self.drafts}
        return Snapshot(Workspace(self.folder, texts, self._seen), self.sort, self.path)

    def save(self) -> None:
        save(self.drafts)

    def follow_disk(self) -> bool:
        """Take in what other programs have written, except to a file with edits. Returns whether there was any."""
        changed = {path for path, stamp in list(self._seen.items()) if stamp_of(path) != stamp}
        self._seen |= {path: stamp_of(path) for path in changed}
        is_new = bool(changed - {draft.path for draft in self.drafts})
        for document in filter(None, (self.own, self.model)):
            if document.draft.path in changed and document.draft.has_changed_on_disk and not document.draft.is_edited:
                with suppress(InputError):
                    self._renew(document)
                    is_new = True
        self.revision += is_new
        return is_new

    def _renew(self, document: Document) -> None:
        """A scenario that names another model now waits until the edits to this one are saved."""
        workspace, model = Workspace(self.folder, {}, self._seen), self.model
        draft = Draft(workspace.resolved(document.draft.path))
        if model and document is not model and (file := self._model_file(draft, workspace)) != model.draft.path:
            if model.draft.is_edited:
                self._seen[draft.path] = None
                raise InputError.at("model", "the open model has edits")
            model.draft = Draft(file)
        document.draft = draft

    def _model_file(self, scenario: Draft, workspace: Workspace) -> Path:
        with workspace.in_use():
            return workspace.resolved(named_file(self.path, "model", parse_tables(scenario.text).get("model")))


def value_at(tables: Any, place: Place) -> Any:
    for step in place:
        is_there = (
            step in tables if isinstance(tables, Mapping) else isinstance(tables, list) and step in range(len(tables))
        )
        tables = tables[step] if is_there else None
    return tables


def place_of(tables: Any, name: str) -> Place:
    """Of a dotted name, in which a list is addressed by x, y and z, or from 1."""
    place: Place = ()
    for step in name.split("."):
        is_list = isinstance(value_at(tables, place), list)
        place += (int(step) - 1 if step.isdecimal() else "xyz".index(step),) if is_list else (step,)
    return place


def typed(value: Any) -> Any:
    """With text that is a plain number as that number, which is how a file would have it."""
    if isinstance(value, Mapping | list):
        return (
            {key: typed(each) for key, each in value.items()} if isinstance(value, Mapping) else list(map(typed, value))
        )
    if isinstance(value, str) and re.fullmatch(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?", value):
        number = float(value) if "." in value else int(value)
        return number if str(number) == value else value
    return value
