"""A scenario checked against its model, with names and quantities worked out, ready to run."""

from dataclasses import dataclass

from hydnet.analysis.conditions import Condition
from hydnet.analysis.follow import FROM_THE_START, Followed, followed
from hydnet.analysis.scenario import Check, Event, Scenario
from hydnet.errors import Fault, InputError, collecting, located
from hydnet.network.model import Model
from hydnet.network.system import System, assemble


@dataclass(frozen=True)
class PlannedEvent:
    event: Event
    condition: Condition | None
    targets: dict[str, float]
    """The new SI value of each of the system's parameters that the event reaches."""
    values: dict[str, str]
    """The new values as text, by the names that the event uses."""

    @property
    def part(self) -> str:
        return next(iter(self.values), "").partition(".")[0]


@dataclass(frozen=True)
class PlannedCheck:
    check: Check
    require: Condition
    while_: Condition | None


class Plan:
    """Raises InputError with all of a scenario's faults."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.system = scenario, assemble(scenario.model)
        self.events: list[PlannedEvent] = []
        self.checks: list[PlannedCheck] = []
        self.followed: list[Followed] = []
        faults: list[Fault] = []
        for number, follow in enumerate(scenario.follow, 1):
            with collecting(faults), located(scenario.file, f"follow.{number}"):
                self._add_followed(followed(follow, scenario.model, scenario.duration))
        for number, event in enumerate(scenario.events, 1):
            with collecting(faults), located(scenario.file, f"events.{number}"):
                self.events.append(_planned_event(event, scenario.model, self.system))
        for number, check in enumerate(scenario.checks, 1):
            with collecting(faults), located(scenario.file, f"checks.{number}"):
                self.checks.append(_planned_check(check, self.system))
        if faults:
            raise InputError(*faults)

    def _add_followed(self, new: Followed) -> None:
        for name in (name for earlier in self.followed for name in earlier.reached if name in new.reached):
            raise InputError.at("parameter", f"{name} follows another column already; keep one of the two")
        self.followed.append(new)


def _condition(text: str | None, key: str, system: System, faults: list[Fault]) -> Condition | None:
    with collecting(faults), located(within=key):
        return None if text is None else Condition.parse(text, system)
    return None


def _planned_check(check: Check, system: System) -> PlannedCheck:
    faults: list[Fault] = []
    require = _condition(check.require, "require", system, faults)
    while_ = _condition(check.while_, "while", system, faults)
    if require is None or faults:
        raise InputError(*faults)
    return PlannedCheck(check, require, while_)


def _planned_event(event: Event, model: Model, system: System) -> PlannedEvent:
    faults: list[Fault] = []
    condition = _condition(event.when, "when", system, faults)
    targets: dict[str, float] = {}
    with collecting(faults), located(within="set"):
        changed = model.with_changes(event.set)
        for name in event.set:
            with collecting(faults), located(within="set"):
                targets |= _targets(name, model, changed)
    if faults:
        raise InputError(*faults)
    values = {name: changed._parameter(name).kind.format(changed[name]) for name in event.set}
    return PlannedEvent(event, condition, targets, values)


def _targets(name: str, model: Model, changed: Model) -> dict[str, float]:
    if name in model._entries and name not in model._parameters:
        raise InputError.at(name, FROM_THE_START)
    if not (model._parameter(name).live and changed._parameter(name).live):
        raise InputError.at(name, FROM_THE_START)
    return {reached: changed[reached] for reached in model._reach(name)}
