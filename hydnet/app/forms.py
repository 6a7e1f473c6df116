"""The form of one table, made from its class."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from nicegui import ui

from hydnet.app.fields import Field, value_of
from hydnet.app.keys import Key, form_keys
from hydnet.app.session import Document, value_at
from hydnet.errors import Fault, InputError, dotted
from hydnet.files.draft import Place
from hydnet.parts import Part
from hydnet.parts.base.part import PART_TYPES, Port
from hydnet.tables.fields import summary
from hydnet.tables.nesting import flattened
from hydnet.tables.table import Table

_OPEN_FIRST = 9
"""So many keys are shown at once. Of more, those that are left at their defaults are folded away."""


def key_of(place: Place) -> str:
    """As a fault names it."""
    return dotted(*(step + 1 if isinstance(step, int) else step for step in place))


class Form:
    """`on_edit` is told of each edit, and whether the form must be made anew.

    `offers` gives the names that a port can be joined to, and for None those that a change can set.
    """

    def __init__(
        self, document: Document, on_edit: Callable[[bool], None], offers: Callable[[Port | None], list[str]]
    ) -> None:
        self._document, self._on_edit, self._offers = document, on_edit, offers
        self._tables = document.tables
        self._fields: dict[str, Field] = {}

    def show_faults(self, faults: Iterable[Fault]) -> None:
        """A fault of a whole vector stands at its first field."""
        messages: dict[str, str] = {}
        for fault in faults:
            keys = (fault.key, f"{fault.key}.1", fault.key.rpartition(".")[0])
            messages.setdefault(next((key for key in keys if key in self._fields), ""), fault.message)
        for key, field in self._fields.items():
            field.show_error(messages.get(key, ""))

    def table(self, table: type[Table], place: Place, without: Iterable[str] = (), is_open: bool = True) -> None:
        """One that `is_open` may have keys that its class does not list, as a pocket that is set apart."""
        values = value_at(self._tables, place)
        values, left_out = values if isinstance(values, Mapping) else {}, {*without}
        if issubclass(table, Part):
            types = sorted(name for name, part in PART_TYPES.items() if issubclass(part, table))
            self._field(Key("type", "choice", default="required", choices=tuple(types)), (*place, "type"), True)
            if values.get("type") not in types:
                return
            table, left_out = PART_TYPES[values["type"]], {*left_out, "type"}
            ui.label(summary(table)).classes("quiet")
        keys = form_keys(table, values)
        shown = [key for key in keys if key.name not in left_out]
        first = [key for key in shown if key.is_required or key.name in values or len(shown) <= _OPEN_FIRST + 2]
        first = [key for key in first if key.name not in ("source", "assumed")]
        for key in first:
            self.key(key, (*place, key.name))
        others = [name for name in values if name not in {*left_out, *(key.name for key in keys)}]
        # Those of an earlier type stay in view, so that they can be emptied.
        is_open = is_open or bool(others and place)
        with ui.expansion("More keys", value=bool(others) and is_open).props("dense").classes("w-full"):
            for key in (key for key in shown if key not in first):
                self.key(key, (*place, key.name))
            if is_open:
                self.changes(place, {name: values[name] for name in others}, "other key, such as 2.gap")

    def key(self, key: Key, place: Place) -> None:
        value = value_at(self._tables, place)
        if isinstance(value, str) or key.sort not in ("vector", "table", "tables", "changes"):
            self._field(key, place)
            return
        ui.label(key.name + f": {key.help}" * bool(key.help)).classes("quiet")
        if key.sort == "vector":
            self._vector(key, place, value)
        elif key.sort == "tables":
            self.tables(key.inner, place)
        elif key.sort == "changes":
            self.changes(place, value if isinstance(value, Mapping) else {})
        elif value is None:
            ui.button(f"Add {key.name}", on_click=partial(self._edit, place, {}, True)).props("flat dense no-caps")
        else:
            with self._card(key.name, place):
                self.table(key.inner, place, without=("from", "to"), is_open=False)

    def tables(self, table: type[Table], place: Place) -> None:
        entries, name = value_at(self._tables, place), table.__name__.lower()
        count = len(entries) if isinstance(entries, list) else 0
        for number in range(count):
            with self._card(f"{name} {number + 1}", (*place, number)):
                self.table(table, (*place, number), is_open=False)
        ui.button(f"Add {name}", on_click=partial(self._edit, (*place, count), {}, True)).props("flat dense no-caps")

    def changes(self, place: Place, values: Mapping[str, Any], label: str = "name, such as pump.speed") -> None:
        """Values by dotted name. Emptying one takes it away."""
        for name, value in flattened(values).items():
            within = (*place, *name.split("."))
            self._fields[key_of(within)] = Field(Key(name, "quantity"), value, partial(self._edit, within))

        def add() -> None:
            if new.value.strip() and (value := value_of(text.value, Key(""))) is not None:
                self._edit((*place, *new.value.strip().split(".")), value, True)

        with ui.row(wrap=False).classes("w-full items-center gap-1"):
            new = ui.input(label, autocomplete=self._offers(None)).props("dense outlined").classes("grow")
            text = ui.input("value").props("dense outlined").classes("w-24").on("keydown.enter", add)
            ui.button(icon="add", on_click=add).props('flat dense aria-label="Add this value"')

    def _vector(self, key: Key, place: Place, value: Any) -> None:
        defaults = key.default.split(", ") if key.default.count(", ") == 2 else [f"0 {key.unit}"] * 3

        def edit(axis: int, new: Any) -> None:
            whole = value_at(self._document.tables, place)
            if isinstance(whole, list) and len(whole) == 3:
                self._edit((*place, axis), defaults[axis] if new is None else new)
            else:
                self._edit(place, [defaults[n] if n != axis or new is None else new for n in range(3)])

        with ui.row(wrap=False).classes("w-full gap-1"):
            for axis, name in enumerate("xyz"):
                own = value.get(name) if isinstance(value, Mapping) else value_at(value, (axis,))
                each = Key(name, "quantity", default=defaults[axis])
                self._fields[key_of((*place, axis))] = Field(each, own, partial(edit, axis))

    def _field(self, key: Key, place: Place, changes_form: bool = False) -> None:
        value = value_at(self._tables, place)
        if isinstance(value, str) and value.startswith("$"):
            key = replace(key, help=f"its value stands under parameters; {key.help}")
        edit = partial(self._edit, place, changes_form=changes_form)
        self._fields[key_of(place)] = Field(key, value, edit, offers=self._offers(key.port) if key.port else ())

    def _card(self, title: str, place: Place) -> ui.column:
        with ui.column().classes("inner") as card, ui.row().classes("w-full items-center justify-between"):
            ui.label(title).classes("font-medium")
            remove = ui.button(icon="delete", on_click=partial(self._edit, place, None, True)).props(
                "flat dense size=sm"
            )
            remove.props["aria-label"] = f"Remove {title}"
        return card

    def _edit(self, place: Place, value: Any, changes_form: bool = False) -> None:
        try:
            self._document.set(place, value)
        except InputError as error:
            ui.notify(str(error), type="negative")
        if value is None and (field := self._fields.get(key_of(place))):
            field.show_in_effect(value_at(self._document.tables, place))
        self._on_edit(changes_form)
