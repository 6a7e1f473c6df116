"""What happens to a machine, and what must hold meanwhile."""

from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import ConfigDict, Field, PrivateAttr

from hydnet.network.model import Model
from hydnet.parts.base import KeyFault, Table
from hydnet.parts.base.overlay import flattened, nested, overlaid
from hydnet.units import TIME, Number, Time

LONGEST_RUN = 1e8


class Event(Table):
    """A change to the running machine, at a time or when a condition is first met."""

    at: Time | None = Field(None, ge=0, description="when it happens")
    when: str | None = Field(None, description="or the condition that sets it off, once")
    after: Time = Field(0.0, ge=0, description="the condition is watched from then on")
    delay: Time = Field(0.0, ge=0, description="until the change")
    set: dict[str, Any] = Field(description="new values by dotted name")
    over: Time = Field(0.0, ge=0, description="the time that a linear ramp takes; a step without it")

    def check(self) -> None:
        if (self.at is None) == (self.when is None):
            raise KeyFault("at", "give either `at`, a time, or `when`, a condition")
        if self.after and self.when is None:
            raise KeyFault("after", "belongs with `when`; remove it")
        self.derive(set=flattened(self.set))


class Check(Table):
    """A condition that must hold throughout, or for as long as another does."""

    require: str = Field(description="what must hold")
    while_: str | None = Field(None, alias="while", description="only while this holds")
    after: Time = Field(0.0, ge=0, description="only from this time")
    before: Time | None = Field(None, ge=0, description="only up to this time")

    def check(self) -> None:
        if self.before is not None and self.before <= self.after:
            raise KeyFault("before", f"must be later than `after`, which is {TIME.format(self.after)}")


class Solver(Table):
    """How the equations are integrated. The defaults suit nearly every run."""

    tolerance: Number = Field(1e-6, ge=1e-12, le=1e-2, description="per step, of states in bar, um and mm/s")
    method: Literal["auto", "LSODA", "BDF", "Radau"] = Field("auto", description="of scipy.integrate")
    max_steps: int = Field(100_000, ge=1, le=10_000_000, description="the budget after which a run gives up")


class Scenario(Table):
    """A model, how it starts, its events and its checks. Load one with `load_scenario`, or build one."""

    model_config = ConfigDict(arbitrary_types_allowed=True)

    model: Model
    title: str = ""
    start: Literal["steady", "rest"] = "steady"
    duration: Time = Field(gt=0, le=LONGEST_RUN)
    events: tuple[Event, ...] = ()
    checks: tuple[Check, ...] = ()
    solver: Solver = Field(default_factory=lambda: Solver.model_validate({}))

    _file: str = PrivateAttr("")

    @property
    def file(self) -> str:
        return self._file

    def with_changes(self, changes: Mapping[str, Any]) -> Self:
        """A copy with values of the model set from the start, or of the scenario itself, such as `events.2.delay`."""
        own = set(self.known_keys()) - {"model", *self.model.parts}
        mine = {name: value for name, value in flattened(changes).items() if name.partition(".")[0] in own}
        model = self.model.with_changes({name: value for name, value in flattened(changes).items() if name not in mine})
        scenario = type(self)(**overlaid(self.given(), nested(mine)) | {"model": model})
        scenario._file = self._file
        return scenario
