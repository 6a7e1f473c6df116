"""A table without its numbers: a frozen value that holds all that equations may know of it."""

import pickle
from collections.abc import Container, Hashable, Mapping
from dataclasses import dataclass
from typing import Any

from hydnet.errors import dotted
from hydnet.tables.fields import Mark, aliases_of, field_layout, markers
from hydnet.tables.parameters import items_of
from hydnet.tables.table import Table


@dataclass(frozen=True)
class Slot:
    """Where the symbol of a parameter goes."""

    name: str


@dataclass(frozen=True)
class _Pickled:
    """A value that could change, such as a list in a part of the user's own."""

    content: bytes


@dataclass(frozen=True)
class Form:
    """A table that is made from it has nothing but these values: no notes, and no memory of how it was written."""

    table: type[Table]
    values: tuple[tuple[str, Hashable], ...]
    private: tuple[tuple[str, Hashable], ...]

    @classmethod
    def of(cls, table: Table, prefix: str, symbolic: Container[str]) -> "Form":
        """`symbolic` has the dotted names of the quantities that become slots."""
        sort, layout = type(table), field_layout(type(table))
        values = (
            (name, _frozen(value, dotted(prefix, layout[name][0] if name in layout else name), symbolic))
            for name, value in vars(table).items()
            if name not in aliases_of(sort) or Mark.NOTE not in markers(sort, name)
        )
        private = (table.__pydantic_private__ or {}).items()
        own = ((name, _frozen(value, "", ())) for name, value in private if name not in Table.__private_attributes__)
        return cls(sort, tuple(values), tuple(own))

    def filled(self, symbols: Mapping[str, Any]) -> Any:
        """An unvalidated table, with a symbol in each slot."""
        values = {name: _thawed(value, symbols) for name, value in self.values}
        table = self.table.model_construct(**values)
        table.derive(**values)
        for name, value in self.private:
            setattr(table, name, _thawed(value, symbols))
        return table


def _frozen(value: Any, path: str, symbolic: Container[str]) -> Hashable:
    if isinstance(value, Table):
        return Form.of(value, path, symbolic)
    if type(value) is tuple:
        return tuple(_frozen(item, dotted(path, step), symbolic) for step, item in items_of(value))
    if path in symbolic:
        return Slot(path)
    try:
        hash(value)
    except TypeError:
        import cloudpickle

        return _Pickled(cloudpickle.dumps(value))
    return value


def _thawed(value: Hashable, symbols: Mapping[str, Any]) -> Any:
    if isinstance(value, Form):
        return value.filled(symbols)
    if type(value) is tuple:
        return tuple(_thawed(item, symbols) for item in value)
    if isinstance(value, Slot):
        return symbols[value.name]
    return pickle.loads(value.content) if isinstance(value, _Pickled) else value
