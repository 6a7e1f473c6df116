"""A scenario as the solver takes it: checked against its model, with every name resolved and every number in SI."""

from dataclasses import dataclass, field

from hydnet.laws.maths import Array
from hydnet.network.system import System
from hydnet.scenario.conditions import Condition
from hydnet.scenario.scenario import Scenario


@dataclass(frozen=True)
class PlannedEvent:
    """`targets` holds the new value of each parameter that it reaches, and `text` says the same in words."""

    at: float | None
    condition: Condition | None
    after: float
    delay: float
    over: float
    targets: dict[str, float]
    part: str
    text: str


@dataclass(frozen=True)
class PlannedSwitch:
    """Each of `changes` has its condition, delay and targets: first for switching on, then for switching off.

    Without a condition of its own, it switches off once the first no longer holds.
    """

    name: str
    changes: tuple[PlannedEvent, PlannedEvent]


@dataclass(frozen=True)
class PlannedCheck:
    require: Condition
    while_: Condition | None
    after: float
    before: float | None


@dataclass(frozen=True)
class SolverSettings:
    """Each sample of a log, and each turn of a periodic load or flow, adds `steps_per_sample` to the budget."""

    tolerance: float
    method: str
    max_steps: int
    steps_per_sample: int


@dataclass(frozen=True)
class Plan:
    """`profiles` holds the times and values of each parameter that follows a log.

    `reaches` gives, for each name that an event sets or a log leads, the parameters that move with it.
    """

    system: System
    parameters: Array
    starts_steady: bool
    duration: float
    solver: SolverSettings
    profiles: dict[str, tuple[Array, Array]]
    events: list[PlannedEvent]
    checks: list[PlannedCheck]
    reaches: dict[str, list[str]]
    scenario: Scenario
    switches: list[PlannedSwitch] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """The doubts about how its logs and its quantities were read."""
