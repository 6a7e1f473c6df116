"""What the parts of one model have stated about themselves, collected for assembly. All in SI, all symbolic."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

from hydnet.laws.corrections import Correction, Laws
from hydnet.laws.maths import Scalar
from hydnet.laws.symbols import symbol
from hydnet.parts.base.motion import Motion
from hydnet.parts.base.state import State
from hydnet.units import Kind

TANK = "tank"


@dataclass(frozen=True)
class Flow:
    """Oil on its way. Without an outlet it leaves the nodes for a store of the part's own."""

    part: str
    inlet: str
    outlet: str | None
    rate: Scalar


@dataclass(frozen=True)
class Signal:
    """One that is the least or greatest over some pockets has their values as `pockets`, by name."""

    value: Scalar
    kind: Kind
    steady_only: bool = False
    pockets: dict[str, Scalar] = field(default_factory=dict)


class Account(Enum):
    SUPPLIED = "supplied"
    LOST = "lost"
    STORED = "stored"


@dataclass(frozen=True)
class Power:
    """One line of the energy balance. A loss `heats` the oil of a node, or that at the downstream end of a flow."""

    part: str
    label: str
    account: Account
    value: Scalar
    heats: str | Flow | None = None


@dataclass(frozen=True)
class Cooling:
    """Heat that a part takes out of the oil of a node, and out of the machine."""

    part: str
    node: str
    power: Scalar


@dataclass(frozen=True)
class ReservoirOil:
    """The oil in a reservoir. Assembly sets the rate of its `level`, which is a volume.

    `covered` falls from 1 to 0 as its suction pipe draws air. Unless it is `warmed_up`, a steady state leaves it at
    the temperature of [oil].
    """

    part: str
    level: State
    covered: Scalar
    spill: Scalar
    heat_capacity: Scalar
    warmed_up: bool


@dataclass(frozen=True)
class Limit:
    """A law is out of its range while `excess` is positive. `text` has a {} for `value`.

    A limit that takes time to matter has a `build_up`, in 1/s. A run warns only once the integral of that reaches 1.
    It tells of an error in size, not of a part that fails, and so it does not count against a study's `valid`.
    """

    part: str
    excess: Scalar
    text: str
    value: Scalar
    kind: Kind
    build_up: Scalar | None = None
    supply: Scalar | None = None
    """The pressure without which it cannot be kept. It does not count while that first comes up and nothing moves."""
    voids_a_pass: bool = False


@dataclass(frozen=True)
class Threshold:
    """An event happens when `margin` falls through zero. `details` names the signals worth noting then.

    `pocket_of` names a signal whose governing pocket is the one that the event is about.
    """

    part: str
    kind: str
    margin: Scalar
    details: dict[str, str]
    pocket_of: str = ""


@dataclass(frozen=True)
class Branch:
    """One way in which a law goes on from a corner. It counts where `applies` is not zero."""

    text: str
    applies: Scalar
    slopes: tuple[Scalar, ...]


@dataclass(frozen=True)
class Corner:
    """A linear model takes a branch by setting `choice` to its number, and `anchor` to the value of `argument`."""

    part: str
    argument: Scalar
    branches: tuple[Branch, ...]
    choice: Scalar
    anchor: Scalar


@dataclass(frozen=True)
class Film:
    """The film of one pocket. `needed` is the pocket pressure that would carry its present load afloat, and
    `needed_seated` the one that would lift that load off the seat."""

    pocket: str
    bearing: str
    body: str
    node: str
    drain: str
    gap: Scalar
    thinnest: Scalar
    contact_gap: Scalar
    needed: Scalar
    needed_seated: Scalar
    feed: Scalar
    seat_pressure: Scalar
    max_seat_pressure: Scalar


class Placeholders(dict[str, Scalar]):
    """Symbols for what parts may use before assembly has worked it out."""

    def __missing__(self, name: str) -> Scalar:
        return self.setdefault(name, symbol(name))


@dataclass
class Ledger:
    oil: Any
    gravity: tuple[float, float, float]
    parameters: Scalar
    parameter_rates: Scalar
    laws: Laws
    follows_heat: bool
    """Whether any oil has a temperature of its own."""
    switches: dict[Correction, Scalar]
    """Parameters that add a correction at 1, and not at 0. Only a comparison of the laws has any."""
    time: Scalar = field(default_factory=lambda: symbol("time"))
    running: Scalar = field(default_factory=lambda: symbol("running"))
    """1, but 0 while the bodies settle on their seats before a start from rest."""
    settling: Scalar = field(default_factory=lambda: symbol("settling"))
    """1 in the search for a steady state, and 0 in a run."""
    integrating: Scalar = field(default_factory=lambda: symbol("integrating"))
    """1 for the solver of a run, and 0 in every analysis of a single state."""
    forced: Scalar = field(default_factory=lambda: symbol("forced"))
    """1, but 0 while a swing is followed with all that goes round held still."""
    leaking: Scalar = field(default_factory=lambda: symbol("leaking"))
    """1 while the search for a steady state lets the least leaks decide the pressure of shut-in oil."""
    notes_corners: bool = True
    """False for equations that are only to be read."""

    states: list[State] = field(default_factory=list)
    flows: list[Flow] = field(default_factory=list)
    volumes: dict[str, Scalar] = field(default_factory=lambda: defaultdict(float))
    holds: dict[str, tuple[str, Scalar]] = field(default_factory=dict)
    signals: dict[str, Signal] = field(default_factory=dict)
    powers: list[Power] = field(default_factory=list)
    energies: dict[tuple[str, str], Scalar] = field(default_factory=dict)
    limits: list[Limit] = field(default_factory=list)
    thresholds: list[Threshold] = field(default_factory=list)
    corners: list[Corner] = field(default_factory=list)
    films: list[Film] = field(default_factory=list)
    bodies: dict[str, Motion] = field(default_factory=dict)
    oil_in_nodes: Scalar = 0.0
    """Beyond their fill at 0 bar."""
    reservoirs: dict[str, ReservoirOil] = field(default_factory=dict)
    """By node."""
    film_nodes: dict[str, Scalar] = field(default_factory=lambda: defaultdict(float))
    """The nodes whose oil lies in films, with the conductance from those to the metal."""
    thinnings: list[Scalar] = field(default_factory=list)
    """The share of its viscosity that each film would lose, where its heat is not followed."""
    kept_oil: dict[str, Scalar] = field(default_factory=lambda: defaultdict(float))
    stores: dict[str, list[tuple[Scalar, Scalar]]] = field(default_factory=lambda: defaultdict(list))
    """By node, the volume of each accumulator's oil and the flow into it."""
    coolings: list[Cooling] = field(default_factory=list)
    pumps: set[str] = field(default_factory=set)
    heat_flows: list[Scalar] = field(default_factory=list)
    """Into the oil as a whole."""
    heat_in_oil: Scalar = 0.0
    """Beyond what it holds at the temperature of [oil]."""
    volume_rates: dict[str, Scalar] = field(default_factory=lambda: defaultdict(float))
    """Of the nodes that a piston makes larger."""
    swept_oil: dict[str, Scalar] = field(default_factory=dict)
    """What that adds to `oil_in_nodes`, since flows are counted as if they were not compressed."""
    restraints: list[Scalar] = field(default_factory=list)
    """The distances that springs and cylinders resist, as films do their gaps."""
    mounts: list[Scalar] = field(default_factory=list)
    """The stiffnesses of all springs."""
    outputs: list[State] = field(default_factory=list)
    controlled: dict[str, Scalar] = field(default_factory=dict)
    """By name, what stands for each parameter that the `outputs` of controllers replace."""
    logic: set[str] = field(default_factory=set)
    """The parameters that a run reads between its steps, and no equation does."""
    deferred: list[tuple[str, Callable[[], None]]] = field(default_factory=list)

    pressures: Placeholders = field(default_factory=Placeholders)
    pressure_rates: Placeholders = field(default_factory=Placeholders)
    temperatures: Placeholders = field(default_factory=Placeholders)
    temperature_rates: Placeholders = field(default_factory=Placeholders)
    primings: Placeholders = field(default_factory=Placeholders)
    hold_flows: Placeholders = field(default_factory=Placeholders)
    forward_references: Placeholders = field(default_factory=Placeholders)
    oils: dict[str, Any] = field(default_factory=dict)
    definitions: list[tuple[Scalar, Scalar]] = field(default_factory=list)
    """Each placeholder with what it stands for."""

    @property
    def setting(self) -> list[Scalar]:
        """Its symbols, in the order in which a `Setting` fills them."""
        choices = (each for corner in self.corners for each in (corner.choice, corner.anchor))
        flags = self.running, self.settling, self.integrating, self.forced, self.leaking
        return [self.parameters, self.parameter_rates, *choices, *flags]
