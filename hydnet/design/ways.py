"""From forces at points to the loads on the ways of a slide: x is lateral, y the travel and z up."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

Vector = tuple[float, float, float]


@dataclass(frozen=True)
class WayLoad:
    """The force across a way, and the moment that adds to it at the way's end at positive y."""

    force: float
    moment: float


def resultant(forces: Iterable[tuple[Sequence[float], Sequence[float]]]) -> tuple[Vector, Vector]:
    """Force and moment at the origin, from pairs of a point and the force there."""
    total = sum((np.concatenate([force, np.cross(point, force)]) for point, force in forces), np.zeros(6)).tolist()
    return (total[0], total[1], total[2]), (total[3], total[4], total[5])


def way_span(overall_width: float, lower_width: float, upper_width: float) -> float:
    """Between the middles of two ways whose faces end flush at the outside."""
    return overall_width - (lower_width + upper_width) / 2


def way_loads(force: Sequence[float], moment: Sequence[float], span: float) -> tuple[WayLoad, WayLoad, WayLoad]:
    """The loads along z on the ways at negative and at positive x, and that along x on the lateral way."""
    left, right = (WayLoad(force[2] / 2 + side * moment[1] / span, moment[0] / 2) for side in (1, -1))
    return left, right, WayLoad(force[0], -moment[2])


def pad_places(length: float, pads: int) -> list[float]:
    """The centres of abutting pads on a way, from its middle."""
    return [(place - (pads - 1) / 2) * length / pads for place in range(pads)]


def spring_shares(force: float, moment: float, places: Sequence[float]) -> list[float]:
    """What equal springs at these places from their centre each take."""
    second_moment = sum(place**2 for place in places)
    return [force / len(places) + moment * place / second_moment for place in places]
