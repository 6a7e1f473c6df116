"""The heat balance of each node: flows carry heat downstream, and losses add to it.

A node's state is its `warming`, the kelvins by which its well-mixed oil lies above the temperature of [oil]. With a
reservoir all nodes have one, and with `film_heating` those of the films. The others are held at that temperature.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from hydnet.laws import heat
from hydnet.laws.corrections import Correction
from hydnet.laws.maths import Scalar, maximum
from hydnet.laws.oil import COLDEST, HOTTEST, compression_heat
from hydnet.network.levels import streams
from hydnet.parts.base import Equations
from hydnet.parts.base.corrections import corrected
from hydnet.parts.base.ledger import TANK, Account, Flow, Ledger
from hydnet.parts.base.state import Role, State
from hydnet.units import TEMPERATURE, TEMPERATURE_RISE

_NO_FLOW = 1e-12
_LEAST_FILL = 0.1
"""A cavitating node keeps this share of its heat capacity."""


def close_heat(ledger: Ledger, volumes: Mapping[str, Scalar], expansions: Mapping[str, Scalar]) -> None:
    """`volumes` has every node, with the oil in its pipes and pockets; `expansions` the flows of their expansion."""
    followed = [node for node in volumes if ledger.reservoirs or (ledger.follows_heat and node in ledger.film_nodes)]
    states = {
        node: Equations(ledger, "oil", node).state("warming", TEMPERATURE_RISE, scale=10.0, role=Role.HEAT)
        for node in followed
    }
    warming = {node: states[node].value if node in states else 0.0 for node in volumes}
    temperatures = {node: ledger.oil.temperature + warming[node] for node in volumes}
    if states:
        _balance(ledger, states, _gains(ledger, volumes, warming), volumes, expansions)
        _report(ledger, {node: temperatures[node] for node in states})

    ramp = Equations(ledger, "oil").parameter_rate(ledger.oil.temperature)
    for node in volumes:
        own = states[node].rate * (1 - ledger.settling) if node in states else 0.0
        ledger.definitions += [
            (ledger.temperatures[node], temperatures[node]),
            (ledger.temperature_rates[node], ramp + own),
        ]


def _balance(
    ledger: Ledger,
    states: Mapping[str, State],
    gains: Mapping[str, Scalar],
    volumes: Mapping[str, Scalar],
    expansions: Mapping[str, Scalar],
) -> None:
    per_volume = Equations(ledger, "oil").heat_per_volume
    for node, state in states.items():
        capacity = per_volume * maximum(volumes[node] + ledger.kept_oil[node], _LEAST_FILL * volumes[node])
        if reservoir := ledger.reservoirs.get(node):
            capacity += per_volume * maximum(reservoir.level.value, 0.0) + reservoir.heat_capacity
            ledger.heat_flows.append(-per_volume * reservoir.spill * state.value)
            state.balance = None if reservoir.warmed_up else -state.value
        state.rate = gains[node] / capacity
        ledger.heat_in_oil += capacity * state.value
    ledger.heat_flows.append(per_volume * sum(expansions.get(node, 0.0) * each.value for node, each in states.items()))
    swept = (ledger.swept_oil[node] * each.value for node, each in states.items() if node in ledger.swept_oil)
    ledger.heat_flows.append(per_volume * sum(swept))
    ledger.heat_flows.append(-sum(gain for node, gain in gains.items() if node not in states))


def _gains(ledger: Ledger, volumes: Mapping[str, Scalar], warming: Mapping[str, Scalar]) -> dict[str, Scalar]:
    """The power that warms the oil of each node."""
    per_volume, gains = Equations(ledger, "oil").heat_per_volume, _heat_from_parts(ledger)
    renewal: dict[str, Scalar] = defaultdict(float)
    carried_round = list(_carried_round(ledger, warming))
    ledger.heat_flows.append(per_volume * _from_the_films(ledger, warming, carried_round))
    for node, flow, arriving in (*_arrivals(ledger, warming), *carried_round):
        gains[node] += per_volume * flow * (arriving - warming[node])
        renewal[node] += per_volume * flow
    compressions = list(_compressions(ledger, warming))
    ledger.heat_flows.append(sum(power for _, power in compressions))
    for node, power in compressions:
        gains[node] += power
    for node in (node for node in volumes if node not in ledger.reservoirs):
        conductance = heat.standing_conductance(volumes[node], renewal[node], ledger.oil.temperature + warming[node])
        to_metal = (conductance + ledger.film_nodes.get(node, 0.0)) * (warming[node] - warming[TANK])
        gains[node] -= to_metal
        gains[TANK] += to_metal
    return gains


def _compressions(ledger: Ledger, warming: Mapping[str, Scalar]) -> Iterator[tuple[str, Scalar]]:
    """Node and power with which oil arrives warmer from a lower pressure, and cooler from a higher one."""
    eq = Equations(ledger, "oil")
    expansion = corrected(eq, Correction.THERMAL_EXPANSION, 0.0, ledger.oil.thermal_expansion)
    # Flows do not swell as they warm, so only with one temperature for all does a circuit get back what it put in.
    temperature = ledger.oil.temperature + warming[TANK]
    for node, rate, before in _carried_round(ledger, ledger.pressures):
        yield node, rate * compression_heat(eq.pressure(node) - before, temperature, expansion)
    for flow in streams(ledger):
        if flow.outlet is None:
            continue
        for start, end, rate in ((flow.inlet, flow.outlet, flow.rate), (flow.outlet, flow.inlet, -flow.rate)):
            rise = eq.pressure(end) - eq.pressure(start)
            yield end, maximum(rate, 0.0) * compression_heat(rise, temperature, expansion)


def _heat_from_parts(ledger: Ledger) -> dict[str, Scalar]:
    gains: dict[str, Scalar] = defaultdict(float)
    for loss in (power for power in ledger.powers if power.account is Account.LOST):
        if isinstance(flow := loss.heats, Flow):
            gains[flow.outlet or flow.inlet] += loss.value * (flow.rate >= 0)
            gains[flow.inlet] += loss.value * (flow.rate < 0)
        elif isinstance(loss.heats, str):
            gains[loss.heats] += loss.value
    ledger.heat_flows.append(sum(gains.values()))
    for cooling in ledger.coolings:
        gains[cooling.node] -= cooling.power
        ledger.heat_flows.append(-cooling.power)
    return gains


def _arrivals(ledger: Ledger, warming: Mapping[str, Scalar]) -> Iterator[tuple[str, Scalar, Scalar]]:
    """Node, flow and warming of all the oil that comes from another node. Oil that leaves changes no temperature."""
    for flow in streams(ledger):
        if flow.outlet is not None:
            yield flow.outlet, maximum(flow.rate, 0.0), warming[flow.inlet]
            yield flow.inlet, maximum(-flow.rate, 0.0), warming[flow.outlet]


def _carried_round(ledger: Ledger, warming: Mapping[str, Scalar]) -> Iterator[tuple[str, Scalar, Scalar]]:
    """The same for the oil that a turning shaft drags out of some of a bearing's pockets and into the others."""
    for bearing in dict.fromkeys(film.bearing for film in ledger.films):
        displaced = [flow for flow in ledger.flows if flow.part == bearing and flow.outlet is None]
        displaced = [flow for flow in displaced if flow.inlet in ledger.film_nodes]
        if len({flow.inlet for flow in displaced}) > 1:
            taken = sum(maximum(flow.rate, 0.0) for flow in displaced) + _NO_FLOW
            given = sum(maximum(-flow.rate, 0.0) for flow in displaced)
            mixed = sum(maximum(flow.rate, 0.0) * warming[flow.inlet] for flow in displaced) / taken
            for flow in displaced:
                yield flow.inlet, maximum(-flow.rate, 0.0) * taken / maximum(taken, given), mixed


def _from_the_films(
    ledger: Ledger, warming: Mapping[str, Scalar], carried_round: list[tuple[str, Scalar, Scalar]]
) -> Scalar:
    """Flow times warming of the oil that closing gaps give back to the nodes; an opening gap takes its heat along."""
    bearings = {film.bearing for film in ledger.films}
    displaced = (flow for flow in ledger.flows if flow.part in bearings and flow.outlet is None)
    mixing = sum(flow * (arriving - warming[node]) for node, flow, arriving in carried_round)
    return mixing - sum(flow.rate * warming[flow.inlet] for flow in displaced)


def _report(ledger: Ledger, temperatures: Mapping[str, Scalar]) -> None:
    for node, temperature in temperatures.items():
        eq = Equations(ledger, "oil", ledger.reservoirs[node].part if node in ledger.reservoirs else node)
        eq.signal("temperature", temperature, TEMPERATURE)
        span = f"{TEMPERATURE.format(COLDEST)} to {TEMPERATURE.format(HOTTEST)}"
        beyond = maximum(temperature - HOTTEST, COLDEST - temperature)
        eq.warn(beyond, f"the oil reaches {{}}, but its laws hold only from {span}", temperature, TEMPERATURE)
    pockets: dict[str, dict[str, Scalar]] = defaultdict(dict)
    for film in (film for film in ledger.films if film.pocket in temperatures):
        pockets[film.bearing][film.pocket] = temperatures[film.pocket]
    for bearing, films in pockets.items():
        Equations(ledger, bearing).extreme("temperature", maximum, films, TEMPERATURE)
