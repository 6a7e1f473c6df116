"""What happens to a machine, and what must hold meanwhile."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field

from hydnet.errors import InputError
from hydnet.facade import internals, wrapped
from hydnet.network.model import Model
from hydnet.parts.base.overlay import overlaid
from hydnet.scenario.follow import Follow, followed
from hydnet.tables.fields import Mark, known_keys
from hydnet.tables.nesting import flattened, nested
from hydnet.tables.table import FileTable, Table, from_file
from hydnet.tables.validation import KeyFault
from hydnet.units import TIME, Number, Time

LONGEST_RUN = 1e8
MOST_EVENTS = 10_000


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


class Scenario(FileTable):
    """A model, how it starts, its events and its checks. Load one with `load_scenario`, or build one."""

    model_config = ConfigDict(arbitrary_types_allowed=True)

    read_beforehand = ("format", "set")

    model: Model = Field(description="the machine")
    title: str = Field("", description="shown in reports")
    start: Literal["steady", "rest"] = Field("steady", description="afloat, or seated and without pressure")
    duration: Time = Field(gt=0, le=LONGEST_RUN, description="with `follow`, by default that of the shortest log")
    events: tuple[Event, ...] = Field((), max_length=MOST_EVENTS)
    follow: tuple[Follow, ...] = Field((), max_length=MOST_EVENTS)
    checks: tuple[Check, ...] = Field((), max_length=MOST_EVENTS)
    solver: Solver = Field(default_factory=lambda: Solver.model_validate({}))

    columns: Annotated[tuple[Any, ...], Mark.NO_PARAMETER] = Field((), exclude=True, repr=False)
    """What was read for each of `follow`; or its InputError, which the plan raises with all other faults."""
    changed: Annotated[tuple[str, ...], Mark.NO_PARAMETER] = Field((), exclude=True, repr=False)
    """The dotted names that have been set since it was written."""
    first_model: Annotated[Any, Mark.NO_PARAMETER] = Field(None, exclude=True, repr=False)

    @property
    def model_as_written(self) -> Model:
        """With the scenario's own `set`."""
        return self.first_model or self.model

    @classmethod
    def prepare(cls, keys: dict[str, Any]) -> dict[str, Any]:
        return {"duration": LONGEST_RUN} | keys if keys.get("follow") else keys

    def check(self) -> None:
        """The model takes the first value of each log, so that a steady start is steady."""
        if "duration" not in self._given:
            ends = [each.end() for each in self.follow if each.after_end is None]
            if not 0 < min(ends, default=0) <= LONGEST_RUN:
                raise KeyFault("duration", "is missing, and the logs do not tell it; add it")
            self.derive(duration=min(ends))
        for each in self.follow:
            try:
                column = followed(each, self.model, self.duration)
                started = internals(self.model).with_changes({each.parameter: column.first}, is_by_user=False)
                self.derive(model=wrapped(Model, started), columns=(*self.columns, column))
            except InputError as error:
                self.derive(columns=(*self.columns, error))

    def with_changes(self, changes: Mapping[str, Any]) -> Self:
        """A copy with values of the model set from the start, or of the scenario itself, such as `events.2.delay`."""
        if not changes:
            return self
        refuse_followed(self, changes)
        own = set(known_keys(type(self))) - {"model", *self.model.parts}
        mine = {name: value for name, value in flattened(changes).items() if name.partition(".")[0] in own}
        model = self.model.with_changes({name: value for name, value in flattened(changes).items() if name not in mine})
        copy = from_file(type(self), overlaid(self.given(), nested(mine)) | {"model": model}, self.file)
        copy.derive(changed=(*self.changed, *flattened(changes)), first_model=self.model_as_written)
        return copy


def refuse_followed(scenario: Scenario, changes: Mapping[str, Any]) -> None:
    for name in flattened(changes).keys() & {each.parameter for each in scenario.follow}:
        raise InputError.at(name, "it follows a log, so a value would have no effect; change the log's scale")
