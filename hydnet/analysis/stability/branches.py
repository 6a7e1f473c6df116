"""The worst branch of each law that a machine has at a corner: friction that sticks, a spool at its edge, a dead band.

The slopes there belong to the rounding, or hold for no motion that could be seen. A linear model takes the slopes of
the branches that meet there instead.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Generic, TypeVar

import numpy as np

from hydnet.analysis.state.machine_state import MachineState
from hydnet.errors import listed

Found = TypeVar("Found")
Choice = tuple[int, ...]
"""For each corner of the ledger, the number of a branch, counted from 1; or 0, for the law's own slope."""

_ALIKE = 0.05


@dataclass(frozen=True)
class Worst(Generic[Found]):
    """`point` has the branch in its setting. `words` names it, as far as it matters; `others` are its neighbours."""

    point: MachineState
    found: Found
    words: str
    others: list[Found]


def is_at_a_corner(point: MachineState) -> bool:
    return any(numbers != [0] for numbers in _options(point)[1])


def worst_branch(
    point: MachineState,
    analysis: Callable[[MachineState], Found],
    merit: Callable[[Found], float],
    figures: Callable[[Found], Any] | None = None,
) -> Worst[Found]:
    """That of least merit. It starts with all friction sliding and all edges open, and changes one at a time.

    A corner matters if another of its branches changes the merit, or any of the `figures`.
    """
    corners, (arguments, options) = point.system.ledger.corners, _options(point)

    @cache
    def on(choice: Choice) -> tuple[MachineState, Found]:
        setting = replace(point.setting, branches=np.column_stack([choice, arguments]).ravel())
        there = replace(point, setting=setting) if any(choice) else point
        return there, analysis(there)

    def merit_of(choice: Choice) -> float:
        return merit(on(choice)[1])

    def neighbours(choice: Choice, place: int) -> list[Choice]:
        return [(*choice[:place], number, *choice[place + 1 :]) for number in options[place] if number != choice[place]]

    worst = tuple(numbers[0] for numbers in options)
    while True:
        near = [neighbours(worst, place) for place in range(len(corners))]
        worse = min((each for some in near for each in some), key=merit_of, default=worst)
        if worse == worst or not merit_of(worse) < merit_of(worst) - 1e-9 * abs(merit_of(worst)):
            break
        worst = worse
    compared = figures or merit
    words = (
        f"{corner.part} {corner.branches[number - 1].text}"
        for corner, number, some in zip(corners, worst, near, strict=True)
        if not all(np.allclose(compared(on(each)[1]), compared(on(worst)[1]), rtol=_ALIKE, atol=0.0) for each in some)
    )
    return Worst(*on(worst), listed(words, 6), [on(each)[1] for some in near for each in some])


def _options(point: MachineState) -> tuple[list[float], list[list[int]]]:
    """For each corner, its argument, and the branches that meet where the machine is."""
    corners = point.system.ledger.corners
    if not corners:
        return [], []
    kernel = point.system.kernel(
        "corners", lambda: (x for each in corners for x in (each.argument, *(b.applies for b in each.branches)))
    )
    values, arguments, options = iter(point.evaluate(kernel).tolist()), [], []
    for corner in corners:
        arguments.append(next(values))
        options.append([number + 1 for number in range(len(corner.branches)) if next(values)] or [0])
    return arguments, options
