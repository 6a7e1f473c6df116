"""What a form needs to know of a table's keys, read from its class."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

from hydnet.parts.base.part import Port
from hydnet.report.reference import key_row, keys_of, types_within
from hydnet.report.text import typeset
from hydnet.tables.fields import kind_of, markers
from hydnet.tables.table import Table
from hydnet.units import TRUTH

Sort = Literal["text", "quantity", "choice", "vector", "list", "table", "tables", "changes"]


@dataclass(frozen=True)
class Key:
    """`inner` is the class of the tables within it."""

    name: str
    sort: Sort = "text"
    help: str = ""
    default: str = ""
    unit: str = ""
    choices: tuple[str, ...] = ()
    port: Port | None = None
    inner: Any = None

    @property
    def is_required(self) -> bool:
        return self.default == "required"


def form_keys(table: type[Table], values: Mapping[str, Any]) -> list[Key]:
    """The kind of some follows from the `values` of others."""
    notes = [Key("source", help="where its values come from"), Key("assumed", "list", "its keys that are guesses")]
    return [_key(table, name, values) for name in keys_of(table)] + notes


def _key(table: type[Table], name: str, values: Mapping[str, Any]) -> Key:
    field, kind = table.model_fields[name], kind_of(table, name, values)
    _, takes, default, meaning = key_row(table, name)
    types, takes = list(types_within(field.annotation)), takes.removesuffix(" *")
    origins = {get_origin(each) for each in types}
    inner = next((each for each in types if isinstance(each, type) and issubclass(each, Table)), None)
    choices = tuple(str(word) for each in types if get_origin(each) is Literal for word in get_args(each))
    choices = ("true", "false") if bool in types or kind is TRUTH else choices

    sort: Sort = "choice" if choices else "quantity" if kind else "text"
    if dict in origins:
        sort = "changes"
    elif inner is not None and tuple not in origins:
        sort = "table"
    elif origins & {tuple, list}:
        is_list = any(get_origin(each) is list or ... in get_args(each) for each in types)
        is_vector = not is_list and takes.startswith("x, y and z")
        sort = "tables" if inner and is_list else "vector" if is_vector else "list"
    port = next((marker for marker in markers(table, name) if isinstance(marker, Port)), None)
    words = (
        meaning
        if sort in ("choice", "table", "tables", "changes") or kind
        else "; ".join(filter(None, (meaning, takes)))
    )
    unit = "" if kind is None or kind is TRUTH else kind.unit
    return Key(
        field.alias or name,
        sort,
        typeset(words.replace("`", "").removesuffix("; text")),
        default,
        unit,
        choices,
        port,
        inner,
    )
