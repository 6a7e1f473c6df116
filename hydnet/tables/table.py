"""A table of a file as a frozen, validated object with its quantities in SI."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar, TypeVar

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
from hydnet.tables.contradictions import contradictions
from hydnet.tables.fields import Mark, aliases_of, kind_of, known_keys, quantity_fields, required_fields
from hydnet.tables.validation import (
    Invalid,
    InvalidUsed,
    TableFaults,
    as_input_errors,
    faults_of,
    faulty_table,
    inside,
)

SomeTable = TypeVar("SomeTable", bound="Table")


class Table(BaseModel):
    """Quantities are given as text with a unit, or as Python numbers in SI, and are stored in SI."""

    model_config = ConfigDict(frozen=True, extra="forbid", populate_by_name=True, defer_build=True)

    assumed_by_default: ClassVar[tuple[str, ...]] = ()
    """Keys whose default is a guess that a report must own up to."""
    read_beforehand: ClassVar[tuple[str, ...]] = ()
    """Keys that a file's reader takes out of the table, and that a misspelt key may be meant as."""

    source: Annotated[str, Mark.NOTE] = Field(default="", description="where its values come from")
    assumed: Annotated[tuple[str, ...], Mark.NOTE] = Field(default=(), description="its keys that are guesses")

    _given: dict[str, Any] = PrivateAttr(default_factory=dict)
    _origin: Any = PrivateAttr(None)
    """Given as the context of its validation: the name of its file, or the same table before any change."""

    def __init__(self, /, **keys: Any) -> None:
        with as_input_errors():
            super().__init__(**keys)

    # Tells pydantic that nested tables need not go through __init__, which would cut their faults' paths.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]

    def model_post_init(self, context: Any) -> None:
        self._origin = context if type(context) is (str if isinstance(self, FileTable) else type(self)) else None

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
        if isinstance(given, Invalid):
            return given
        try:
            return handler(given)
        except InvalidUsed:
            return Invalid()
        except (ValidationError, InputError) as error:
            faults = faults_of(error, given, kind_of(cls, info.field_name or "", info.data))
            return Invalid(*faults, table=faulty_table(error))

    @model_validator(mode="wrap")
    @classmethod
    def _validate(cls, given: Any, handler: Any) -> Any:
        if not isinstance(given, Mapping):
            return handler(given)
        aliases = aliases_of(cls)
        given = {aliases.get(key, str(key)): value for key, value in given.items()}
        keys, faults = cls._without_unknown_keys(cls.prepare(dict(given)), given)
        table: Table = handler(keys)
        table._given = given
        by_field = {name: value for name, value in table.__dict__.items() if isinstance(value, Invalid)}
        invalid = [aliases[name] for name in by_field]
        faults += [fault for name, value in by_field.items() for fault in inside(aliases[name], value.faults)]
        table.derive(**{name: value.table for name, value in by_field.items() if value.table})
        faults += [*table._unknown_assumed(), *contradictions(table, invalid, quantity_fields(cls))]
        if faults or invalid:
            raise TableFaults(faults, table)
        return table

    @classmethod
    def _without_unknown_keys(cls, keys: dict[str, Any], given: dict[str, Any]) -> tuple[dict[str, Any], list[Fault]]:
        """The keys without the unknown ones. A key that is misspelt is not reported as missing too."""
        known, faults = known_keys(cls), []
        for key in [key for key in keys if key in given and key not in known]:
            del keys[key]
            choice = [*known, *cls.read_beforehand]
            faults.append(Fault(key, f"unknown key; {suggest(key, choice)}"))
            if (meant := nearest(key, choice)) in known:
                keys.setdefault(meant, Invalid())
        for name in required_fields(cls):
            if (key := aliases_of(cls)[name]) not in keys:
                description = cls.model_fields[name].description
                keys[key] = Invalid(Fault("", "is missing; add it" + (f" ({description})" if description else "")))
        return keys, faults

    def _unknown_assumed(self) -> Iterator[Fault]:
        for key in () if isinstance(self.assumed, Invalid) else self.assumed:
            if key.partition(".")[0] not in (known := known_keys(type(self))):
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


class FileTable(Table):
    """A table that is a whole file."""

    @property
    def file(self) -> str:
        return self._origin or ""


def from_file(table: type[SomeTable], keys: Mapping[str, Any], file: str) -> SomeTable:
    with as_input_errors():
        return table.model_validate(keys, context=file)
