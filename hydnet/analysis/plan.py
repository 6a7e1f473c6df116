"""A scenario checked against its model, with names and quantities worked out, ready to run."""

from dataclasses import dataclass

from hydnet.analysis.conditions import Condition
from hydnet.analysis.scenario import Check, Event, Scenario
from hydnet.errors import Fault, InputError, collecting, located
from hydnet.network.model import Model
from hydnet.network.system import System, assemble

_FROM_THE_START = "cannot change in a running machine; set it from the start, under [set]"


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
        faults: list[Fault] = []
        for number, event in enumerate(scenario.events, 1):
            with collecting(faults), located(scenario.file, f"events.{number}"):
                self.events.append(_planned_event(event, scenario.model, self.system))
        for number, check in enumerate(scenario.checks, 1):
            with collecting(faults), located(scenario.file, f"checks.{number}"):
                self.checks.append(_planned_check(check, self.system))
        if faults:
            raise InputError(*faults)


def _condition(text: str | None, key: str, system: System) -> Condition | None:
    with located(within=key):
        return None if text is None else Condition.parse(text, system)


def _planned_check(check: Check, system: System) -> PlannedCheck:
    with located(within="require"):
        require = Condition.parse(check.require, system)
    return PlannedCheck(check, require, _condition(check.while_, "while", system))


def _planned_event(event: Event, model: Model, system: System) -> PlannedEvent:
    condition = _condition(event.when, "when", system)
    with located(within="set"):
        changed = model.with_changes(event.set)
        targets: dict[str, float] = {}
        for name in event.set:
            if name in model._entries and name not in model._parameters:
                raise InputError.at(name, _FROM_THE_START)
            if not (model._parameter(name).live and changed._parameter(name).live):
                raise InputError.at(name, _FROM_THE_START)
            targets |= {reached: changed[reached] for reached in model._reach(name)}
    values = {name: changed._parameter(name).kind.format(changed[name]) for name in event.set}
    return PlannedEvent(event, condition, targets, values)
