"""The base class of parts, their ports, and the register of their `type` names."""

import re
from collections.abc import Iterator, Mapping
from enum import Enum, auto
from functools import cache
from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, Field

from hydnet.errors import suggest
from hydnet.laws.corrections import Laws
from hydnet.parts.base.equations import Equations
from hydnet.parts.base.ledger import TANK as TANK
from hydnet.parts.base.shapes import Shape
from hydnet.parts.base.symbols import ENVELOPE, Symbol
from hydnet.tables.fields import markers
from hydnet.tables.table import Table
from hydnet.tables.validation import KeyFault


class Port(Enum):
    """Oil comes from an inlet and goes to an outlet; a tap does both, a sensor neither. The rest name a part."""

    INLET = auto()
    OUTLET = auto()
    TAP = auto()
    SENSOR = auto()
    BODY = auto()
    PART = auto()


def checked_name(name: str) -> str:
    if not re.fullmatch(r"[^\W\d][\w-]{0,79}", name):
        raise ValueError(f"'{name[:80]}' cannot be a name; start with a letter, then use letters, digits, _ and -")
    return name


def checked_node(name: str) -> str:
    """A name, a pocket such as `ring.2`, or each pocket in turn as `ring.*`."""
    checked_name(re.sub(r"\.(\*|[1-9][0-9]{0,3})$", "", name))
    return name


Inlet = Annotated[str, AfterValidator(checked_node), Port.INLET]
Outlet = Annotated[str, AfterValidator(checked_node), Port.OUTLET]
Tap = Annotated[str, AfterValidator(checked_node), Port.TAP]
Sensor = Annotated[str, AfterValidator(checked_node), Port.SENSOR]
BodyName = Annotated[str, Port.BODY]
Base = Annotated[str | None, Port.BODY, Field(description="the body that it stands on; by default the ground")]

PART_TYPES: dict[str, type["Part"]] = {}


class Part(Table):
    """One component. A subclass lists its parameters and ports as fields and states its `equations`.

    Defining it is enough: `class NeedleValve(Part)` is `type = "needle_valve"` in model files from then on.
    A class that only others derive from says `abstract=True`.
    """

    type_name: ClassVar[str]
    is_source: ClassVar[bool] = False
    """Whether it can keep up a pressure, as a pump can."""
    is_body: ClassVar[bool] = False
    is_two_way: ClassVar[bool] = False
    """Whether it passes oil from `to` to `from` just as well."""
    needs_source: ClassVar[bool] = False
    circuit_symbol: ClassVar[Symbol] = ENVELOPE

    def __init_subclass__(cls, abstract: bool = False, **options: Any) -> None:
        super().__init_subclass__(**options)
        cls.type_name = re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", cls.__name__).lower()
        if not abstract:
            PART_TYPES[cls.type_name] = cls

    @classmethod
    def from_table(cls, table: Any, as_written: Any = None) -> Self:
        """The part that a table's `type` names, which must be of this class. Raises ValueError."""
        if isinstance(table, cls):
            return table
        if not isinstance(table, Mapping):
            raise ValueError("must be a table with a `type`")
        keys = dict(table)
        choice = {name: part for name, part in PART_TYPES.items() if issubclass(part, cls)}
        if "type" not in keys:
            raise KeyFault("type", f"is missing; {suggest('', choice)}")
        named = keys.pop("type")
        part = named if isinstance(named, type) else choice.get(str(named))
        if part is None or not issubclass(part, cls):
            raise KeyFault("type", f"unknown type '{named}'; {suggest(str(named), choice)}")
        return part.model_validate(keys, context=as_written)

    @property
    def as_written(self) -> Self:
        """The part before any change. A default that follows from another key takes that key from here."""
        return self._origin or self

    def given(self) -> dict[str, Any]:
        return {"type": type(self), **super().given()}

    def ports(self) -> Iterator[tuple[str, Port, str | None]]:
        """Key, sort and value of everything that this part is joined to."""
        for name, key, port in port_keys(type(self)):
            value = getattr(self, name)
            for target in value if isinstance(value, tuple) else (value,):
                yield key, port, target

    def carrying(self, parts: Mapping[str, "Part"]) -> Self:
        """A body, once it knows the parts that act on it. To a rigid one they make no difference."""
        return self

    def under(self, laws: Laws) -> Self:
        """The part with those defaults that depend on the model's laws."""
        return self

    def warnings(self, parts: Mapping[str, "Part"]) -> Iterator[str]:
        """What is doubtful about its sizes, among these parts, although the model can be solved."""
        return iter(())

    def sketch(self, parts: Mapping[str, "Part"]) -> Iterator[Shape]:
        """Its shapes in a drawing of the machine, among these parts. Most parts of the circuit have no place there."""
        return iter(())

    def equations(self, eq: Equations) -> None:
        """State what the part does. Its quantities are symbols here, so it must not branch on them."""
        raise NotImplementedError(f"{type(self).__name__} must define equations(self, eq)")


@cache
def port_keys(part: type[Part]) -> list[tuple[str, str, Port]]:
    """Field, key and sort of each port."""
    fields = part.model_fields.items()
    found = ((name, field.alias or name, marker) for name, field in fields for marker in markers(part, name))
    return [each for each in found if isinstance(each[2], Port)]
