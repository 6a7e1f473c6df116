"""How one part writes its equations into the ledger."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

import casadi as ca

from hydnet.errors import InputError, dotted
from hydnet.laws.maths import Scalar, choose
from hydnet.laws.oil import compressibility
from hydnet.laws.symbols import symbol
from hydnet.parts.base.geometry import Vector, dot, scaled
from hydnet.parts.base.ledger import (
    TANK,
    Account,
    Branch,
    Cooling,
    Corner,
    Flow,
    Ledger,
    Limit,
    Power,
    Signal,
    Threshold,
)
from hydnet.parts.base.motion import Motion
from hydnet.parts.base.relative_motion import RelativeMotion
from hydnet.parts.base.state import Role, State
from hydnet.units import NUMBER, Kind


@dataclass(frozen=True)
class OilState:
    """The oil at one place. Its viscosity is dynamic."""

    temperature: Scalar
    viscosity: Scalar
    density: Scalar
    specific_heat: Scalar
    bulk_modulus: Scalar
    air: Scalar


class Equations:
    """Handed to `Part.equations`. Names given to it are put under the part's own, as in `valve.flow`."""

    def __init__(self, ledger: Ledger, part: str, name: str | None = None) -> None:
        self.ledger, self.part, self.name = ledger, part, name or part

    def within(self, name: object) -> "Equations":
        """The same, for a piece of this part, such as a pocket."""
        return Equations(self.ledger, self.part, dotted(self.name, name))

    # What a part can read.

    @property
    def time(self) -> Scalar:
        return self.ledger.time

    def pressure(self, node: str) -> Scalar:
        return 0.0 if node == TANK else self.ledger.pressures[node]

    def pressure_rate(self, node: str) -> Scalar:
        """dp/dt. A flow at the same node may be linear in it, which is how a part adds capacitance."""
        return 0.0 if node == TANK else self.ledger.pressure_rates[node]

    def compression_rate(self, node: str) -> Scalar:
        """The flow that a unit volume at this node takes up as the pressure rises."""
        oil = self.oil(node)
        return compressibility(self.pressure(node), oil.bulk_modulus, oil.air) * self.pressure_rate(node)

    def parameter_rate(self, expression: Scalar) -> Scalar:
        """How fast an expression changes through its parameters alone, by their ramps or their controllers."""
        rate = ca.jtimes(ca.SX(expression), self.ledger.parameters, self.ledger.parameter_rates)
        for output in self.ledger.outputs:
            slope = ca.gradient(ca.SX(expression), output.symbol) / output.scale
            rate += slope * self.ledger.forward_references[f"{output.name}_rate"]
        return rate

    def is_controlled(self, value: Scalar) -> bool:
        """Whether a controller's output enters it."""
        return any(ca.depends_on(ca.SX(value), output.symbol) for output in self.ledger.outputs)

    def oil(self, node: str) -> OilState:
        if node not in self.ledger.oils:
            self.ledger.oils[node] = self.ledger.oil.at(self.ledger.temperatures[node])
        return self.ledger.oils[node]

    @property
    def heat_per_volume(self) -> Scalar:
        """Density times specific heat. It is that at 40 degC everywhere, since flows do not swell as they warm."""
        return self.ledger.oil.density * self.ledger.oil.specific_heat

    def body(self, name: str, base: str | None = None) -> Motion:
        """As seen from the ground, or from the body that it stands on."""
        if base is None:
            return self.ledger.bodies[name]
        if base == name:
            raise InputError.at("base", f"'{name}' cannot stand on itself; name another body, or leave it out")
        if self.ledger.bodies[base].rotary:
            raise InputError.at("base", f"'{base}' rotates; a base may stand or slide, so let the other body turn")
        return RelativeMotion.of(self.ledger.bodies[name], self.ledger.bodies[base])

    def displacement(self, body: str, point: Vector, direction: Vector) -> Scalar:
        """How far the small motions move a point of a body along a direction."""
        return self.body(body).shift(point, direction).distance

    def push(self, body: str, point: Vector, direction: Vector, force: Scalar) -> None:
        """Push a body at a point. The work that this does counts as supplied."""
        self.supplies(self.body(body).apply(point, scaled(force, direction)), "load")

    # The oil circuit.

    def flow(self, inlet: str, outlet: str, rate: Scalar, label: str = "throttling") -> None:
        """Oil runs through a resistance, which turns its pressure drop into heat."""
        stream = self.carry(inlet, outlet, rate)
        self.loses(rate * (self.pressure(inlet) - self.pressure(outlet)), label, heats=stream)

    def carry(self, inlet: str, outlet: str | None, rate: Scalar) -> Flow:
        """Oil moves, and the part accounts for the energy itself. With no outlet, the part keeps the oil."""
        self.ledger.flows.append(Flow(self.part, inlet, outlet, rate))
        return self.ledger.flows[-1]

    def priming(self, node: str) -> Scalar:
        """The share of oil in what a pump draws from this node. It falls to 0 as the reservoir behind it runs dry."""
        self.ledger.pumps.add(self.part)
        return self.ledger.primings[node]

    def volume(self, node: str, volume: Scalar) -> None:
        self.ledger.volumes[node] += volume

    def keeps(self, node: str, volume: Scalar) -> None:
        """Oil that is stored at a node beyond its `volume`, and shares its temperature."""
        self.ledger.kept_oil[node] += volume

    def accumulates(self, node: str, volume: Scalar, flow: Scalar) -> None:
        """A store of oil whose capacitance changes much with the pressure. `flow` is the rate of its `volume`."""
        self.carry(node, None, flow)
        self.keeps(node, volume)
        self.ledger.stores[node].append((volume, flow))

    def hold(self, node: str, pressure: Scalar) -> Scalar:
        """Keep a node at a pressure. Returns the flow into the node that this takes."""
        if node == TANK:
            raise InputError.at("node", "the tank is at 0 bar; name another node")
        if node in self.ledger.holds:
            other = self.ledger.holds[node][0]
            raise InputError.at("node", f"'{other}' sets the pressure of '{node}' too; join them by a restrictor")
        self.ledger.holds[node] = (self.part, pressure * self.ledger.running)
        return self.ledger.hold_flows[node]

    # States.

    def state(
        self, name: str, kind: Kind, scale: float, rest: Scalar = 0.0, guess: Scalar = None, role: Role = Role.CIRCUIT
    ) -> State:
        """A new unknown, whose `rate` the part must set. `scale` is a typical size of it."""
        name = dotted(self.name, name)
        state = State(name, kind, scale, role, symbol(name), rest, rest if guess is None else guess)
        self.ledger.states.append(state)
        return state

    def lag(
        self, name: str, target: Scalar, time_constant: Scalar, kind: Kind, scale: float, rest: Scalar = 0.0
    ) -> Scalar:
        """What follows `target` with a first-order lag; `target` itself if a `Lag` field is zero."""
        if isinstance(time_constant, int | float) and time_constant == 0:
            return target
        state = self.state(name, kind, scale, rest)
        state.rate = (target - state.value) / time_constant
        return state.value

    def corner(
        self, argument: Scalar, law: Callable[[Scalar], Sequence[Scalar]], branches: Sequence[Branch]
    ) -> Sequence[Scalar]:
        """The values of a law with a corner. Linear models take the worst of its branches, from the loosest on."""
        if not (branches and self.ledger.notes_corners):
            return law(argument)
        choice, anchor = (symbol(f"{self.name}.{name}") for name in ("branch", "anchor"))
        self.ledger.corners.append(Corner(self.name, argument, tuple(branches), choice, anchor))
        is_chosen = [(choice > place + 0.5) * (choice < place + 1.5) for place in range(len(branches))]
        slopes = (dot(is_chosen, each) for each in zip(*(branch.slopes for branch in branches), strict=True))
        values = law(choose(choice > 0, anchor, argument))
        return [value + slope * (argument - anchor) for value, slope in zip(values, slopes, strict=True)]

    def forward_reference(self, name: str) -> Scalar:
        """A value that the part can use at once, and will `define` later."""
        return self.ledger.forward_references[dotted(self.name, name)]

    def define(self, name: str, value: Scalar) -> None:
        self.ledger.definitions.append((self.forward_reference(name), value))

    # Energy.

    def supplies(self, power: Scalar, label: str) -> None:
        self.ledger.powers.append(Power(self.part, label, Account.SUPPLIED, power))

    def loses(self, power: Scalar, label: str, heats: str | Flow | None = None) -> None:
        self.ledger.powers.append(Power(self.part, label, Account.LOST, power, heats))

    def cools(self, node: str, power: Scalar) -> None:
        self.ledger.coolings.append(Cooling(self.part, node, power))

    def absorbs(self, power: Scalar, label: str) -> None:
        """Power put into a store whose content has no formula."""
        self.ledger.powers.append(Power(self.part, label, Account.STORED, power))

    def stores(self, energy: Scalar, label: str) -> None:
        key = (self.part, label)
        self.ledger.energies[key] = self.ledger.energies.get(key, 0.0) + energy

    # What users see.

    def signal(self, name: str, value: Scalar, kind: Kind, steady_only: bool = False) -> None:
        self.ledger.signals[dotted(self.name, name)] = Signal(value, kind, steady_only)

    def extreme(self, name: str, pick: Callable[..., Scalar], pockets: dict[str, Scalar], kind: Kind) -> Scalar:
        """A signal that is the `minimum` or `maximum` over some pockets, so that a verdict can name the pocket."""
        value = reduce(pick, pockets.values())
        self.ledger.signals[dotted(self.name, name)] = Signal(value, kind, pockets=pockets)
        return value

    def warn(
        self, excess: Scalar, text: str, value: Scalar = 0.0, kind: Kind = NUMBER, build_up: Scalar = None
    ) -> None:
        """Warn while `excess` is positive. A {} in the text shows `value` where the excess is largest."""
        self.ledger.limits.append(Limit(self.name, excess, text, value, kind, build_up))

    def event(self, kind: str, margin: Scalar, pocket_of: str = "", **details: str) -> None:
        """Report an event whenever `margin` falls through zero, with the signals that `details` name."""
        self.ledger.thresholds.append(Threshold(self.part, kind, margin, details, pocket_of))

    def defer(self, action: Callable[[], None]) -> None:
        """Write more once all other parts have, as a body must to sum their forces."""
        self.ledger.deferred.append((self.part, action))
