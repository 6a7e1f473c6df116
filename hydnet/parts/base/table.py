"""A table of a file as a frozen, validated object whose quantities can be listed, and swapped for symbols."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from math import inf
from typing import Annotated, Any, ClassVar, Self, TypeVar, get_args

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PrivateAttr,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from hydnet.errors import Fault, InputError, dotted, nearest, suggest
from hydnet.parts.base.contradictions import contradictions
from hydnet.parts.base.validation import (
    TableFaults,
    Unsound,
    UnsoundUsed,
    as_input_errors,
    faults_of,
    faulty_table,
    inside,
)
from hydnet.units import TIME, Kind
from hydnet.units.kind import Measured


class Mark(Enum):
    FIXED = auto()
    STRUCTURAL = auto()
    ZERO_IS_STRUCTURAL = auto()
    UNPREFIXED = auto()
    NO_PARAMETER = auto()


T = TypeVar("T")
Fixed = Annotated[T, Mark.FIXED]
"""A quantity that cannot change in a running machine."""
Structural = Annotated[T, Mark.STRUCTURAL]
"""A quantity that stays a plain number in the equations, so that a change assembles them anew."""
Lag = Annotated[float, TIME, Mark.ZERO_IS_STRUCTURAL]
"""A time constant. Zero stays a plain 0, since it does away with a state."""


@dataclass(frozen=True)
class Parameter:
    """One quantity of a model. A `live` one can change during a run; a `symbolic` one without new assembly."""

    value: float
    kind: Kind
    live: bool
    symbolic: bool
    bounds: tuple[float, float] = (-inf, inf)


class Table(BaseModel):
    """Quantities are given as text with a unit, or as Python numbers in SI, and are stored in SI."""

    model_config = ConfigDict(frozen=True, extra="forbid", populate_by_name=True, defer_build=True)

    assumed_by_default: ClassVar[tuple[str, ...]] = ()
    """Keys whose default is a guess that a report must own up to."""
    read_beforehand: ClassVar[tuple[str, ...]] = ()
    """Keys that a file's reader takes out of the table, and that a misspelt key may be meant as."""

    source: Annotated[str, Mark.NO_PARAMETER] = Field(default="", description="where its values come from")
    assumed: Annotated[tuple[str, ...], Mark.NO_PARAMETER] = Field(default=(), description="its keys that are guesses")

    _given: dict[str, Any] = PrivateAttr(default_factory=dict)

    def __init__(self, /, **keys: Any) -> None:
        with as_input_errors():
            super().__init__(**keys)

    # Tells pydantic that nested tables need not go through __init__, which would cut their faults' paths.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]

    @classmethod
    def known_keys(cls) -> list[str]:
        return [field.alias or name for name, field in cls.model_fields.items() if not field.exclude]

    @classmethod
    def prepare(cls, keys: dict[str, Any]) -> dict[str, Any]:
        """Rearrange the keys as given before they are validated."""
        return keys

    def check(self) -> None:
        """Raise KeyFault where keys contradict each other, and `derive` what follows from them."""

    def derive(self, **values: Any) -> None:
        """Fill in fields from within `check`, the one place where a table may still change."""
        self.__dict__.update(values)

    @field_validator("*", mode="wrap")
    @classmethod
    def _validate_key(cls, given: Any, handler: Any, info: ValidationInfo) -> Any:
        if isinstance(given, Unsound):
            return given
        try:
            return handler(given)
        except UnsoundUsed:
            return Unsound()
        except (ValidationError, InputError) as error:
            faults = faults_of(error, given, _kind(cls, info.field_name or "", info.data))
            return Unsound(*faults, table=faulty_table(error))

    @model_validator(mode="wrap")
    @classmethod
    def _validate(cls, given: Any, handler: Any) -> Any:
        if not isinstance(given, Mapping):
            return handler(given)
        aliases = _aliases(cls)
        given = {aliases.get(key, str(key)): value for key, value in given.items()}
        keys, faults = cls._spelt_right(cls.prepare(dict(given)), given)
        table = handler(keys)
        table._given = given
        unsound = {aliases[name]: value for name, value in table.__dict__.items() if isinstance(value, Unsound)}
        faults += [fault for key, value in unsound.items() for fault in inside(key, value.faults)]
        table.derive(
            **{
                name: value.table
                for name, value in table.__dict__.items()
                if isinstance(value, Unsound) and value.table
            }
        )
        faults += [*table._unknown_assumed(), *contradictions(table, unsound, _quantities(cls))]
        if faults or unsound:
            raise TableFaults(faults, table)
        return table

    @classmethod
    def _spelt_right(cls, keys: dict[str, Any], given: dict[str, Any]) -> tuple[dict[str, Any], list[Fault]]:
        """The keys without the unknown ones. A key that is misspelt is not reported as missing too."""
        known, faults = cls.known_keys(), []
        for key in [key for key in keys if key in given and key not in known]:
            del keys[key]
            choice = [*known, *cls.read_beforehand]
            faults.append(Fault(key, f"unknown key; {suggest(key, choice)}"))
            if (meant := nearest(key, choice)) in known:
                keys.setdefault(meant, Unsound())
        for name in _required(cls):
            if (key := _aliases(cls)[name]) not in keys:
                description = cls.model_fields[name].description
                keys[key] = Unsound(Fault("", "is missing; add it" + (f" ({description})" if description else "")))
        return keys, faults

    def _unknown_assumed(self) -> Iterator[Fault]:
        for key in () if isinstance(self.assumed, Unsound) else self.assumed:
            if key.partition(".")[0] not in (known := self.known_keys()):
                yield Fault("assumed", f"'{key}' is not a key of this table; {suggest(key, known)}")

    def given(self) -> dict[str, Any]:
        """The keys from which this table was made."""
        return dict(self._given)

    def assumptions(self) -> list[str]:
        """Dotted keys whose values are assumed rather than known."""
        keys = [*self.assumed, *(key for key in self.assumed_by_default if key not in self._given)]
        for name, value in self:
            if isinstance(value, Table):
                keys += [dotted(name, key) for key in value.assumptions()]
        return list(dict.fromkeys(keys))

    def entries(self, prefix: str = "") -> Iterator[tuple[str, Any]]:
        """Every value by its dotted name: a Parameter for a quantity, else the value itself."""
        yield dotted(prefix, "type"), type(self)
        for name, (key, marks, measured) in _layout(type(self)).items():
            for path, value in _leaves(dotted(prefix, key), getattr(self, name)):
                if isinstance(value, Table):
                    yield from value.entries(path)
                elif measured and isinstance(value, int | float):
                    symbolic = Mark.STRUCTURAL not in marks and (value != 0 or Mark.ZERO_IS_STRUCTURAL not in marks)
                    live = symbolic and Mark.FIXED not in marks
                    kind = measured.kind_in(self.__dict__)
                    yield path, Parameter(value, kind, live, symbolic, bounds(type(self), name))
                else:
                    yield path, value

    def with_symbols(self, symbols: Mapping[str, Any], prefix: str) -> Self:
        """An unvalidated twin whose quantities are the symbols of their dotted names."""

        def swap(path: str, value: Any) -> Any:
            if isinstance(value, Table):
                return value.with_symbols(symbols, path)
            if isinstance(value, tuple):
                return tuple(swap(dotted(path, step), item) for step, item in _items(value))
            return symbols.get(path, value)

        layout = _layout(type(self)).items()
        return self.model_copy(
            update={name: swap(dotted(prefix, key), getattr(self, name)) for name, (key, *_) in layout}
        )


@cache
def markers(table: type[Table], name: str) -> list[Any]:
    """Everything that a field's type is annotated with, however deep in unions and tuples."""
    field = table.model_fields[name]
    found, pending = list(field.metadata), [field.annotation]
    while pending:
        annotation = pending.pop()
        found += getattr(annotation, "__metadata__", ())
        pending += get_args(annotation)
    return found


@cache
def bounds(table: type[Table], name: str) -> tuple[float, float]:
    """The least and the greatest value that a field allows by itself."""
    found = table.model_fields[name].metadata
    lows = [getattr(marker, key) for marker in found for key in ("gt", "ge") if hasattr(marker, key)]
    highs = [getattr(marker, key) for marker in found for key in ("lt", "le") if hasattr(marker, key)]
    return max(lows, default=-inf), min(highs, default=inf)


@cache
def _aliases(table: type[Table]) -> dict[str, str]:
    return {name: field.alias or name for name, field in table.model_fields.items()}


@cache
def _required(table: type[Table]) -> list[str]:
    return [name for name, field in table.model_fields.items() if field.is_required()]


@cache
def _quantities(table: type[Table]) -> dict[str, str]:
    return {key: name for name, (key, _, measured) in _layout(table).items() if measured}


def _kind(table: type[Table], name: str, keys: Mapping[str, Any]) -> Kind | None:
    measured = next((marker for marker in markers(table, name) if isinstance(marker, Measured)), None)
    return measured.kind_in(keys) if measured else None


@cache
def _layout(table: type[Table]) -> dict[str, tuple[str, set[Mark], Measured | None]]:
    layout = {}
    for name, field in table.model_fields.items():
        found = markers(table, name)
        marks = {marker for marker in found if isinstance(marker, Mark)}
        measured = next((marker for marker in found if isinstance(marker, Measured)), None)
        if Mark.NO_PARAMETER not in marks:
            layout[name] = ("" if Mark.UNPREFIXED in marks else field.alias or name, marks, measured)
    return layout


def _items(values: tuple[Any, ...]) -> Iterator[tuple[Any, Any]]:
    """Three numbers are x, y and z; anything else counts from 1."""
    is_vector = len(values) == 3 and all(isinstance(value, int | float) for value in values)
    return zip("xyz", values, strict=True) if is_vector else enumerate(values, 1)


def _leaves(path: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, tuple):
        for step, item in _items(value):
            yield from _leaves(dotted(path, step), item)
    else:
        yield path, value
