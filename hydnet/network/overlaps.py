"""Bearings that take the same place on a body."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from hydnet.errors import listed
from hydnet.parts.base.part import Part
from hydnet.parts.bearings.bearing import Bearing


def overlaps(parts: Mapping[str, Part]) -> list[str]:
    """A warning for each bearing that overlaps some before it, or whose own pads overlap."""
    bearings = {name: part for name, part in parts.items() if isinstance(part, Bearing)}
    prints = [(name, each) for name, part in bearings.items() for each in part.footprints(parts[part.body])]
    centres = np.array([each.centre for _, each in prints]).reshape(-1, 3)
    reaches = np.array([each.reach for _, each in prints])
    distances = np.linalg.norm(centres - centres[:, None], axis=2)
    found: dict[str, list[str]] = defaultdict(list)
    for later, earlier in np.argwhere(np.tril(distances < reaches + reaches[:, None], -1)).tolist():
        (name, one), (other_name, other) = prints[later], prints[earlier]
        is_new = other_name not in found.get(name, ())
        if is_new and bearings[name].body == bearings[other_name].body and one.overlaps(other):
            found[name].append(other_name)
    fix = "so the machine cannot be built; check their positions and sizes"
    return [
        f"{name}: it overlaps {listed('itself' if other == name else other for other in others)}, {fix}"
        for name, others in found.items()
    ]
