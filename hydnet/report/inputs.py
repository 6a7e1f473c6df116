"""A model's drawings, its inputs and what is assumed about it, as the closing sections of any report."""

from collections.abc import Iterator, Mapping
from typing import Any

from hydnet.errors import InputError
from hydnet.facade import internals
from hydnet.network.model import Model
from hydnet.network.tables import PARAMETERS
from hydnet.parts.logic.switch import Switch
from hydnet.report.machine import add_machine
from hydnet.report.page import Page
from hydnet.tables.parameters import Parameter, entries
from hydnet.tables.table import Table

Row = tuple[str, str, bool]

_LAWS = {
    "full": "The laws are the full ones, with entrance losses, the film's field and, as a correlation, turbulence.",
    "handbook": "The laws are the handbook's: all flow in restrictors and films is laminar and fully developed.",
}
_METHOD = (
    "Films are thin and lumped: each pocket has one pressure, and its lands one set of coefficients.",
    "Housing, bed and lands are rigid and true to shape. Roughness and flatness enter as the contact gap alone.",
    "Entrained air is the only model of cavitation, and none of it dissolves.",
    "Seated lands rub with a constant coefficient of friction, and nothing wears.",
)


def add_inputs(page: Page, model: Model) -> None:
    data, tables = internals(model), {"oil": model.oil, **model.parts}
    cards = [(name, _type_of(table), list(_rows(table)), _sources(table)) for name, table in tables.items()]
    if named := data.tables.get(PARAMETERS):
        cards.insert(0, (PARAMETERS, "", list(_named_rows(named)), str(named.get("source", ""))))

    page.files += data.files
    page.changes += [f"{name} = {_changed_to(model, name)}" for name in data.changed]
    add_machine(page, model)
    page.heading("Assumptions")
    page.items([_LAWS[data.header.laws], *_METHOD])
    assumed = [[name, ", ".join(f"{key} = {value}" for key, value, mark in rows if mark)] for name, _, rows, _ in cards]
    if assumed := [row for row in assumed if row[1]]:
        page.text(
            "These values are assumed, not known. Check them against the real machine before relying on a result."
        )
        page.table(["part", "assumed values"], assumed)

    page.heading("Inputs")
    page.text(f"Gravity: {data.header.gravity}." + (f" Source: {data.header.source}" if data.header.source else ""))
    page.cards(cards)


def _changed_to(model: Model, name: str) -> str:
    try:
        return _text(internals(model).parameter(name))
    except InputError:
        return _text(internals(model).entries.get(name, "see the inputs"))


def _type_of(table: Table) -> str:
    return getattr(table, "type_name", "").replace("_", " ")


def _sources(table: Table) -> str:
    return " ".join(filter(None, [table.source, *(inner.source for _, inner in table if isinstance(inner, Table))]))


def _named_rows(named: Mapping[str, Any]) -> Iterator[Row]:
    for name, value in named.items():
        if name not in ("source", "assumed"):
            yield name, str(value), name in named.get("assumed", ())


def _rows(table: Table) -> Iterator[Row]:
    """Every value in force, defaults included. A pocket shows only where it is set apart."""
    texts = {key: _text(entry) for key, entry in entries(table) if entry is not None and not _is_plain_type(key, entry)}
    derived = {name for name, field in type(table).model_fields.items() if field.exclude}
    texts = {key: text for key, text in texts.items() if key.partition(".")[0] not in derived}
    listed: dict[str, list[str]] = {}
    for key, text in texts.items():
        number, _, shared = key.partition(".")
        head, _, tail = key.rpartition(".")
        if number.isdecimal() and (shared == "type" or texts.get(shared) == text):
            continue
        is_item = head and (tail in ("x", "y", "z") or tail.isdecimal())
        listed.setdefault(head if is_item else key, []).append(text)
    for key in ("when_on", "when_off") if isinstance(table, Switch) else ():
        listed |= {f"{key}.{name}": [str(value)] for name, value in getattr(table, key).items()}
    assumed = table.assumptions()
    for key, values in listed.items():
        yield key, ", ".join(values), any(key == name or key.startswith(name + ".") for name in assumed)


def _is_plain_type(key: str, entry: Any) -> bool:
    """Only an inline part has a type worth a row."""
    return key == "type" or (isinstance(entry, type) and not hasattr(entry, "type_name"))


def _text(entry: Any) -> str:
    if isinstance(entry, Parameter):
        return entry.kind.format(entry.value, 5)
    if isinstance(entry, type):
        return getattr(entry, "type_name", entry.__name__)
    if isinstance(entry, bool):
        return str(entry).lower()
    return f"{entry + 0.0:.4g}" if isinstance(entry, float) else str(entry)
