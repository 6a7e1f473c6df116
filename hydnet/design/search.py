"""The choice of recess and supply pressure: of those that meet every requirement, the pair that takes least power."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import inf

from hydnet.design.axes import Axis
from hydnet.design.bearings import Bearing, Task
from hydnet.errors import InputError
from hydnet.units import GAP, PRESSURE, STIFFNESS, STRESS, TEMPERATURE_RISE

LIFT_RESERVE = 1.1
"""The supply lies at least this far above the lift-off pressure."""
_HEADROOM = 1.02
"""Keeps a regulator clear of the knee where it saturates."""
_STEPS = (*range(2, 30), *range(30, 60, 2), *range(60, 200, 5), *range(200, 351, 10))
_REQUIREMENTS = ("seat", "weight", "lift", "stiffness", "displacement", "headroom", "restrictor", "temperature")
"""In the order in which they are tried."""


@dataclass(frozen=True, order=True)
class Shortfall:
    """The first requirement that a bearing misses. The least one is that of the bearing that came nearest."""

    remaining: int
    excess: float
    key: str = field(compare=False)
    message: str = field(compare=False)


def supply_steps(highest: float) -> list[float]:
    """Round pressures up to the highest one."""
    return [*(bar * 1e5 for bar in _STEPS if bar * 1e5 < highest), highest]


def choose(task: Task, layouts: Iterable[tuple[Axis, ...]], supplies: Sequence[float], supply_key: str) -> Bearing:
    """Each layout gets the lowest supply that will do. Raises InputError with the requirement that none meets."""
    best: Bearing | None = None
    misses = []
    for axes in layouts:
        for supply in supplies:
            bearing = Bearing(task, axes, supply)
            if best is not None and _cost(bearing) >= _cost(best):
                break
            if (miss := shortfall(bearing, supply_key)) is None:
                best = bearing
                break
            misses.append((miss, -supply, bearing.faces[0].ratio))
    if best is not None:
        return best
    miss, supply, ratio = min(misses)
    nearest = f"the nearest design, with {PRESSURE.format(-supply)} and a recess ratio of {ratio:g}"
    raise InputError.at(miss.key, f"cannot be met: in {nearest}, {miss.message}")


def _cost(bearing: Bearing) -> tuple[bool, float]:
    """Under the full laws, lands that stay wet come before power."""
    return bool(bearing.task.laws) and bearing.outruns_its_oil, bearing.power


def shortfall(bearing: Bearing, supply_key: str) -> Shortfall | None:
    task, supply, feed = bearing.task, bearing.supply, bearing.task.feed
    enlarge = f"raise {supply_key}, or enlarge the bearing"

    def miss(requirement: str, excess: float, key: str, message: str) -> Shortfall:
        return Shortfall(-_REQUIREMENTS.index(requirement), excess, key, message)

    if bearing.seat_pressure > task.max_seat_pressure:
        borne = f"the seated lands bear {STRESS.format(bearing.seat_pressure, 3)}, which is too much for them"
        return miss("seat", bearing.seat_pressure, "material", f"{borne}; take a harder one, or enlarge the bearing")
    pressures = [duty.pressure for duty in bearing.duties]
    if min(pressures) <= 0 or _HEADROOM * feed.least_supply(max(pressures)) > supply:
        excess = feed.least_supply(max(pressures)) / supply
        needed = f"the pockets need {PRESSURE.format(max(pressures), 3)} for the weight alone"
        cause = "the weight leaves the keepers no pressure" if min(pressures) <= 0 else needed
        return miss("weight", excess, supply_key, f"{cause}; {enlarge}")
    lifting = max(LIFT_RESERVE * bearing.lift_off_pressure, feed.least_supply(bearing.lift_off_pressure))
    if lifting > supply:
        needed = f"lifting off from rest takes a supply of {PRESSURE.format(lifting, 3)}"
        return miss("lift", lifting / supply, supply_key, f"{needed}; {enlarge}")
    stiffer = f"take a smaller gap or a stiffer kind of restrictor, {enlarge}"
    if task.stiffness is not None and bearing.stiffness < task.stiffness:
        reached = f"it is {STIFFNESS.format(bearing.stiffness, 3)}"
        return miss("stiffness", -bearing.stiffness, "stiffness", f"{reached}; ask for less, {stiffer}")
    if (loaded := bearing.loaded) is None:
        overload = "the loads close a gap, or lift the body off its pockets"
        return miss("displacement", inf, "allowed_displacement", f"{overload}; lessen them, add weight, {enlarge}")
    if loaded.displacement > task.allowed_displacement:
        reached = f"the loads move a gap by {GAP.format(loaded.displacement, 3)}"
        return miss("displacement", loaded.displacement, "allowed_displacement", f"{reached}; allow more, {stiffer}")
    if (needed_supply := _HEADROOM * feed.least_supply(loaded.peak_pressure)) > supply:
        needed = f"the most loaded pocket needs a supply of {PRESSURE.format(needed_supply, 3)}"
        return miss("headroom", needed_supply / supply, supply_key, f"{needed}; {enlarge}")
    for duty in bearing.duties:
        if objection := feed.objection(duty):
            return miss("restrictor", -duty.flow / duty.drop**0.5, "restrictor", objection)
    if task.max_temperature_rise is not None and bearing.hottest_rise > task.max_temperature_rise:
        reached = f"the oil of the hottest pocket warms by {TEMPERATURE_RISE.format(bearing.hottest_rise, 3)}"
        fix = "allow more, or take a larger gap or a thinner oil"
        return miss("temperature", bearing.hottest_rise, "max_temperature_rise", f"{reached}; {fix}")
    return None
