"""The tables of the open files to choose from, and the form of the one chosen."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from nicegui import ui

from hydnet.app.forms import Form
from hydnet.app.keys import Key
from hydnet.app.session import Document, Session
from hydnet.briefs import KINDS
from hydnet.errors import Fault, InputError
from hydnet.network.graph import HYDRAULIC
from hydnet.network.tables import OIL, PARAMETERS, Header
from hydnet.parts import Oil, Part
from hydnet.parts.base.ledger import TANK
from hydnet.parts.base.part import PART_TYPES, Port, checked_name, port_keys
from hydnet.scenario.follow import Follow
from hydnet.scenario.scenario import Check, Event, Scenario
from hydnet.studies.kinds import STUDY_TYPES


@dataclass(frozen=True)
class _Topic:
    """`keys` are the top-level keys of the document that its form has; with none, it has all that are left."""

    title: str
    document: Document
    keys: tuple[str, ...]
    fill: Callable[[Form], None]
    is_part: bool = False


class Sidebar:
    def __init__(self, session: Session, on_edit: Callable[[], None]) -> None:
        self._session, self._on_edit = session, on_edit
        self._faults: tuple[Fault, ...] = ()
        self.parameters: list[str] = []
        """The names that a change can set, as far as they are known."""
        self._chosen, self._form, self._chips = "", list[Form](), dict[str, ui.button]()
        self._list, self._body = ui.row().classes("topics"), ui.column().classes("form")
        self.refresh()

    def refresh(self, chosen: str = "") -> None:
        try:
            self._topics = self._all_topics()
        except InputError:
            self._topics = {}
        self._chosen = next(
            (name for name in (chosen, self._chosen, *self._first_choices()) if name in self._topics), ""
        )
        with self._list.clear():
            self._chips = {
                name: ui.button(topic.title, on_click=partial(self.refresh, name)).props("dense no-caps unelevated")
                for name, topic in self._topics.items()
            }
            if self._session.model:
                ui.button("Add part", icon="add", on_click=self._ask_for_part).props("dense flat no-caps")
        with self._body.clear():
            self._form = [self._form_of(self._topics[self._chosen])] if self._chosen else []
        self.show_faults(self._faults)

    def show_faults(self, faults: tuple[Fault, ...]) -> None:
        self._faults, homes = faults, {fault: self._home(fault) for fault in faults}
        for name, chip in self._chips.items():
            is_faulty, is_chosen = name in homes.values(), name == self._chosen
            colour = "negative" if is_faulty else "primary"
            chip.props(f"color={colour if is_chosen else 'grey-2'} text-color={'white' if is_chosen else colour}")
        for form in self._form:
            form.show_faults(fault for fault in faults if homes[fault] == self._chosen)

    def _home(self, fault: Fault) -> str:
        """The topic whose form has the key."""
        session, first = self._session, fault.key.partition(".")[0]
        document = session.own if fault.file == str(session.path) or session.model is None else session.model
        own = {name: topic for name, topic in self._topics.items() if topic.document is document}
        listing = [name for name, topic in own.items() if first in topic.keys]
        return next(iter(listing or [name for name, topic in own.items() if not topic.keys]), "")

    def _first_choices(self) -> list[str]:
        parts = self._parts() if self._topics else {}
        return [*(f"model.{name}" for name in parts if parts[name].get("type") == "accumulator"), *self._topics]

    def _all_topics(self) -> dict[str, _Topic]:
        session, own, topics = self._session, self._session.own, list[_Topic]()
        if session.sort == "scenario":
            topics += [
                _Topic("Scenario", own, (), _scenario_form),
                _Topic("Events", own, ("events",), lambda form: form.tables(Event, ("events",))),
                _Topic("Checks", own, ("checks",), lambda form: form.tables(Check, ("checks",))),
            ]
        elif session.sort != "model":
            key, kinds = ("design", KINDS) if session.sort == "brief" else ("study", STUDY_TYPES)
            table: Any = kinds.get(str(own.tables.get(key)))
            fill = partial(Form.table, table=table, place=(), without=(key, "format", "model", "scenarios"))
            topics += [_Topic(session.sort.capitalize(), own, (), fill)] if table else []
        named = {topic.title: topic for topic in topics}
        return named | (
            {f"model.{each.title}": each for each in self._model_topics(session.model)} if session.model else {}
        )

    def _model_topics(self, model: Document) -> list[_Topic]:
        named = model.tables.get(PARAMETERS, {})
        quantities = (
            {name: value for name, value in named.items() if name not in ("source", "assumed")}
            if isinstance(named, Mapping)
            else {}
        )
        return [
            _Topic("The model", model, (), partial(Form.table, table=Header, place=(), is_open=False)),
            _Topic(PARAMETERS, model, (PARAMETERS,), lambda form: form.changes((PARAMETERS,), quantities, "name")),
            _Topic(OIL, model, (OIL,), partial(Form.table, table=Oil, place=(OIL,))),
            *(
                _Topic(name, model, (name,), partial(Form.table, table=Part, place=(name,)), True)
                for name in self._parts()
            ),
        ]

    def _parts(self) -> dict[str, Any]:
        tables = self._session.model.tables if self._session.model else {}
        return {
            name: each for name, each in tables.items() if isinstance(each, Mapping) and name not in (OIL, PARAMETERS)
        }

    def _form_of(self, topic: _Topic) -> Form:
        def edited(changes_form: bool) -> None:
            self._on_edit()
            if changes_form:
                self.refresh()

        def remove() -> None:
            topic.document.set(topic.keys, None)
            edited(True)

        with ui.row().classes("w-full items-center justify-between"):
            ui.label(topic.title).classes("text-base font-medium")
            if topic.is_part:
                ui.button("Remove", icon="delete", on_click=remove).props("flat dense no-caps")
        form = Form(topic.document, edited, cache(self._offers))
        topic.fill(form)
        return form

    def _offers(self, port: Port | None) -> list[str]:
        if port is None:
            return self.parameters
        parts = {name: (PART_TYPES.get(str(table.get("type")), Part), table) for name, table in self._parts().items()}
        if port in (Port.BODY, Port.PART):
            return [name for name, (part, _) in parts.items() if part.is_body or port is Port.PART]
        nodes = (
            table.get(key) for part, table in parts.values() for _, key, sort in port_keys(part) if sort in HYDRAULIC
        )
        return sorted({TANK, *(node for node in nodes if isinstance(node, str))})

    def _ask_for_part(self) -> None:
        def add() -> None:
            model = self._session.model
            assert model is not None
            try:
                if checked_name(name.value) in model.tables or not kind.value:
                    raise ValueError("choose a type, and a name that no other table has")
            except ValueError as error:
                name.props.update({"error": True, "error-message": str(error)})
                return
            model.set((name.value,), {"type": kind.value})
            dialog.close()
            self._on_edit()
            self.refresh(f"model.{name.value}")

        with ui.context.client.content, ui.dialog(value=True) as dialog, ui.card().classes("w-96"):
            kind = ui.select(sorted(PART_TYPES), label="type of the new part", with_input=True).classes("w-full")
            name = ui.input("name of the new part").classes("w-full").on("keydown.enter", add)
            ui.label("Parts are joined by naming the same node under from, to or node.").classes("quiet")
            ui.button("Add", on_click=add).props("no-caps")


def _scenario_form(form: Form) -> None:
    form.table(Scenario, (), without=("format", "model", "events", "checks", "set", "follow"), is_open=False)
    form.key(Key("set", "changes", "changes to the model, in this scenario alone"), ("set",))
    form.key(Key("follow", "tables", "parameters that follow a log", inner=Follow), ("follow",))
