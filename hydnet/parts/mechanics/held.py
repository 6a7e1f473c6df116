"""Forces in a direction in which a body is not free. The model holds it there, so no bearing feels them."""

from functools import reduce

from hydnet.laws.maths import Scalar, choose, magnitude, maximum, sqrt
from hydnet.parts.base import Equations
from hydnet.parts.base.geometry import AXES, ORIGIN, Vector, added, cross, dot, scaled, total
from hydnet.parts.base.ledger import Limit
from hydnet.parts.base.motion import Motion
from hydnet.units import FORCE, TORQUE

_SLIGHT = 0.01
"""The share of a load that may go unfelt."""
_SLIGHT_LEVER, _OF_THE_REACH = 1e-3, 0.05
"""A load may miss the middle of the bearings by this much, and by this share of the way to the farthest."""


def warn_of_held_load(eq: Equations, name: str, point: Vector, force: Vector, moment: Vector = ORIGIN) -> None:
    """A body without bearings runs in ideal guides, so there only a load that does nothing at all is a slip."""
    body = eq.body(name)
    shifts, turns = _held(body, is_turn=False), _held(body, is_turn=True)
    size = sqrt(dot(force, force))
    felt = total(magnitude(dot(force, axis)) for key, axis in AXES.items() if key not in shifts)
    if not body.supports and len(turns) < len(AXES):
        return
    for key, axis in shifts.items():
        excess = magnitude(dot(force, axis)) - _SLIGHT * size
        _warn(eq, name, key, excess if body.supports else choose(felt > 0, -1.0, excess), dot(force, axis), "a force")
    if not body.supports:
        return
    area = total(each.area for each in body.supports)
    middle = added(*(scaled(each.area / area, each.middle) for each in body.supports))
    arms = (added(each.middle, scaled(-1.0, middle)) for each in body.supports)
    lever = _SLIGHT_LEVER + _OF_THE_REACH * sqrt(reduce(maximum, (dot(arm, arm) for arm in arms)))
    carried = added(force, *(scaled(-dot(force, axis), axis) for axis in shifts.values()))
    turning = added(moment, cross(added(point, scaled(-1.0, middle)), carried))
    slight = lever * size + _SLIGHT * sqrt(dot(turning, turning))
    for key, axis in turns.items():
        _warn(eq, name, f"r{key}", magnitude(dot(turning, axis)) - slight, dot(turning, axis), "a moment")


def warn_of_held_weight(eq: Equations, weight: Vector) -> None:
    """Only where a bearing could carry it. Else the model is of a part of the machine, as is its author's right."""
    body = eq.body(eq.name)
    for key, axis in _held(body, is_turn=False).items():
        if dot(eq.ledger.gravity, axis) and any(
            abs(dot(way, axis)) > _SLIGHT for each in body.supports for way in each.directions
        ):
            _warn(eq, eq.name, key, magnitude(dot(weight, axis)), dot(weight, axis), "a weight")


def _held(body: Motion, is_turn: bool) -> dict[str, Vector]:
    free = [each.turn if is_turn else each.shift for each in body.coordinates if not each.is_elastic]
    return {key: axis for key, axis in AXES.items() if axis not in free and (axis, is_turn) != (body.axis, body.rotary)}


def _warn(eq: Equations, body: str, motion: str, excess: Scalar, value: Scalar, what: str) -> None:
    text = f"{what} of {{}} acts in {motion}, where {body} is not free, so nothing carries it; add it to {body}.free"
    kind = FORCE if motion in AXES else TORQUE
    eq.ledger.limits.append(Limit(eq.name, excess, text, value, kind, voids_a_pass=True))
