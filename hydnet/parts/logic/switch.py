from typing import Annotated, Any

from pydantic import Field

from hydnet.parts.base import Equations, Fixed, Part
from hydnet.parts.base.symbols import Symbol
from hydnet.tables.fields import Mark
from hydnet.tables.nesting import flattened
from hydnet.units import NUMBER, Number, Time, Truth


class Switch(Part):
    """An interlock that acts in every run, as often as its conditions say. It starts off; no steady state feels it."""

    circuit_symbol = Symbol("M-10 -8H10V8H-10ZM-8 3H-4L4.5 -3.5M4 3H8")

    on: str = Field(description="the condition that switches it on")
    off: str | None = Field(None, description="the one that switches it off; by default, that `on` no longer holds")
    on_delay: Fixed[Time] = Field(0.0, ge=0, description="for which `on` must hold without a break")
    off_delay: Fixed[Time] = Field(0.0, ge=0, description="likewise")
    when_on: Annotated[dict[str, Any], Mark.NOTE] = Field({}, description="new values by dotted name")
    when_off: Annotated[dict[str, Any], Mark.NOTE] = Field({}, description="likewise")
    over: Fixed[Time] = Field(0.0, ge=0, description="the time that a linear ramp to them takes; a step without it")
    enabled: Truth = Field(1.0, description="while it is false, the switch sticks as it is")

    is_on: Number = Field(0.0, exclude=True, repr=False)
    """A run sets it, as it does any parameter."""

    def check(self) -> None:
        self.derive(when_on=flattened(self.when_on), when_off=flattened(self.when_off))

    def equations(self, eq: Equations) -> None:
        eq.signal("on", self.is_on, NUMBER)
        eq.ledger.logic |= {f"{eq.name}.{key}" for key in ("on_delay", "off_delay", "over", "enabled")}
