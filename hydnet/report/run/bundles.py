"""Many curves in one panel. Those that govern are drawn and named, and all others lie within a band."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from hydnet.laws.maths import Array

_MOST_CURVES = 7
_FEWEST_IN_A_BAND = 3


@dataclass(frozen=True)
class Bundle:
    """The signal that is drawn, and the `others` that a band round it holds."""

    name: str
    others: tuple[str, ...] = ()


def bundles(
    names: Sequence[str], values: Mapping[str, Array], checked: Collection[str], by_least: bool
) -> list[Bundle]:
    """Signals whose names differ only in numbers go together. A `checked` one is always drawn.

    Of a group, the one governs that is lowest at any time if it goes `by_least`, else the one that strays furthest.
    """

    def ranked(group: Sequence[str]) -> list[str]:
        table = np.column_stack([values[name] for name in group])
        merits = -table.min(axis=0) if by_least else np.abs(table - np.median(table, axis=1)[:, None]).max(axis=0)
        return sorted(group, key=lambda name: -merits[group.index(name)])

    def bundled(group: Sequence[str]) -> list[Bundle]:
        first, *rest = ranked(group)
        return [Bundle(first, tuple(n for n in rest if n not in checked)), *(Bundle(n) for n in rest if n in checked)]

    families = defaultdict(list)
    for name in names:
        families[re.sub(r"\d+", "", name) if len(names) > _MOST_CURVES else re.sub(r"\.\d+\.", ".", name)].append(name)
    found = [
        bundle
        for family in families.values()
        for bundle in (bundled(family) if len(family) >= _FEWEST_IN_A_BAND else map(Bundle, family))
    ]
    if len(found) <= _MOST_CURVES:
        return found
    order = ranked([bundle.name for bundle in found])
    kept = {*order[: _MOST_CURVES - 1], *checked}
    rest = [name for bundle in found if bundle.name not in kept for name in (bundle.name, *bundle.others)]
    return [bundle for bundle in found if bundle.name in kept] + (bundled(rest) if rest else [])
