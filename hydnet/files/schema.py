"""JSON Schemas of the files, made from the classes, for an editor's completion.

They know keys, types and choices. A key may be left to a file that is extended, so none is required; that, units,
bounds and wiring are for `hydnet check`.
"""

from collections.abc import Mapping
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BeforeValidator, PlainValidator

from hydnet.files.toml import FORMAT
from hydnet.network.model import Model
from hydnet.network.tables import OIL, PARAMETERS, Header
from hydnet.parts import Oil, Part
from hydnet.parts.base.part import PART_TYPES
from hydnet.scenario.log import Log
from hydnet.scenario.log_format import FORMAT_KEYS, LogFormat
from hydnet.scenario.scenario import Scenario
from hydnet.tables.fields import Mark, markers, summary
from hydnet.tables.nesting import UNSET
from hydnet.tables.table import Table
from hydnet.units import TRUTH
from hydnet.units.kind import Kind, Measured

Schema = dict[str, Any]

_PLAIN = {str: "string", bool: "boolean", int: "integer", float: "number"}
_FILE = {"type": "string", "description": "a file, relative to this one"}
_INDIRECT = {"type": "string", "pattern": rf"^(\$.+|{UNSET})$"}
_FORMAT_TYPES = {"quotes": "boolean", "steps": "boolean", "header_row": "integer"}
_READ_BEFOREHAND: dict[str, Schema] = {
    "format": {"const": FORMAT, "description": "the version of the file format"},
    "extends": {
        "anyOf": [_FILE, {"type": "array", "items": _FILE}],
        "description": "what this model changes, in order",
    },
    "set": {"type": "object", "description": "changes to the model, by dotted name"},
    **{
        key: {"type": _FORMAT_TYPES.get(key, "string"), "description": LogFormat.model_fields[key].description}
        for key in FORMAT_KEYS
    },
}


def schema_of(sort: str) -> Schema:
    """Of a model, scenario, study or brief."""
    writer = _Writer()
    if sort == "model":
        top = writer.table(Header) | {"additionalProperties": {"anyOf": [writer.of(Part), {"const": UNSET}]}}
        top["properties"] |= {OIL: writer.of(Oil), PARAMETERS: {"type": "object", "description": 'for "$name"'}}
    elif sort == "scenario":
        top = writer.table(Scenario)
    elif sort == "study":
        from hydnet.studies.kinds import STUDY_TYPES

        top = writer.one_of("study", STUDY_TYPES)
    else:
        from hydnet.briefs import KINDS

        top = writer.one_of("design", KINDS)
    about = {"$schema": "http://json-schema.org/draft-07/schema#", "title": f"A hydnet {sort}", "required": ["format"]}
    return about | top | {"definitions": writer.definitions}


class _Writer:
    def __init__(self) -> None:
        self.definitions: dict[str, Schema] = {}

    def one_of(self, key: str, tables: Mapping[str, type[Table]]) -> Schema:
        """Files whose `key` tells which of these tables they are."""
        choice: list[Schema] = [self.table(table) | {"required": [key]} for table in tables.values()]
        for word, schema in zip(tables, choice, strict=True):
            schema["properties"] |= {key: {"const": word}, "format": _READ_BEFOREHAND["format"]}
        return {"anyOf": choice}

    def table(self, table: type[Table]) -> Schema:
        keys = {key: _READ_BEFOREHAND.get(key, {}) for key in table.read_beforehand}
        schema = {"type": "object", "description": summary(table), "properties": keys, "additionalProperties": False}
        if issubclass(table, Part):
            keys["type"] = {"const": table.type_name, "description": summary(table)}
        for name, field in table.model_fields.items():
            if not field.exclude:
                options = [self.of(field.annotation, tuple(field.metadata)), _INDIRECT]
                keys[field.alias or name] = {"description": field.description or name, "anyOf": options}
            elif Mark.UNPREFIXED in markers(table, name):
                schema["patternProperties"] = {"^[0-9]+$": self.of(get_args(field.annotation)[0])}
        return schema

    def of(self, annotation: Any, notes: tuple[Any, ...] = ()) -> Schema:
        origin, inner = get_origin(annotation), get_args(annotation)
        if origin is Annotated:
            return self.of(inner[0], (*notes, *inner[1:]))
        if measured := next((note for note in notes if isinstance(note, Measured)), None):
            return _quantity(measured)
        if origin is Literal:
            return {"enum": list(inner)}
        if any(isinstance(note, BeforeValidator | PlainValidator) for note in notes):
            # Such a key converts text, as a direction does "+z".
            return {"anyOf": [self.of(annotation), {"type": "string"}]}
        return self._of_class(origin or annotation, inner)

    def _of_class(self, origin: Any, inner: tuple[Any, ...]) -> Schema:
        if origin in (Union, UnionType):
            options = [self.of(each) for each in inner if each is not NoneType]
            may_be_none = NoneType in inner and "enum" in options[0]
            return {"anyOf": options + [{"const": "none"}] * may_be_none}
        if origin in (tuple, list):
            items = {"anyOf": [*(self.of(each) for each in dict.fromkeys(inner) if each is not ...), _INDIRECT]}
            # A file that extends another addresses single entries, as in position.x.
            entries = {"patternProperties": {"^([xyz]|[0-9]+)$": items}, "additionalProperties": False}
            return {"type": ["array", "object"], "items": items} | entries
        if origin is dict:
            return {"type": "object", "additionalProperties": self.of(inner[1])}
        if origin in (Model, Scenario, Log):
            return _FILE
        if isinstance(origin, type) and issubclass(origin, Table):
            choice: list[type[Table]] = [
                part for part in PART_TYPES.values() if issubclass(part, origin) and issubclass(origin, Part)
            ]
            return {"anyOf": [self._reference(table) for table in choice or [origin]]}
        return {"type": _PLAIN[origin]} if origin in _PLAIN else {}

    def _reference(self, table: type[Table]) -> Schema:
        if table.__name__ not in self.definitions:
            self.definitions[table.__name__] = {}  # Stands in while a table that holds its own sort is written.
            self.definitions[table.__name__] = self.table(table)
        return {"$ref": f"#/definitions/{table.__name__}"}


def _quantity(measured: Measured) -> Schema:
    text: Schema = {"type": "string"}
    if isinstance(measured, Kind):
        text |= {"title": measured.name, "examples": [measured.example()]}
    if measured is TRUTH:
        return {"type": "boolean"}
    is_plain = isinstance(measured, Kind) and not measured.si
    return {"anyOf": [text, {"type": "number"} if is_plain else {"const": 0}]}
