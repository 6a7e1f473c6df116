"""A steady state by the handbook's laws beside that by the full ones, and what makes the difference."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.figures import Figures, bearing_figures, changes, steady_twin
from hydnet.errors import SolveError
from hydnet.facade import internals
from hydnet.laws.corrections import LAWS, Correction, Laws

_DIFFERS = 0.02
_IS_FELT = 0.002
_IS_A_CAUSE = 0.25
"""The share of the largest effect from which another is named too."""


@dataclass(frozen=True)
class Difference:
    """`causes` has the share by which each correction alone changes the handbook's figure, the largest first."""

    bearing: str
    figure: str
    full: float
    handbook: float
    causes: dict[str, float]


@dataclass(frozen=True)
class Comparison:
    """`note` says why there is nothing to compare, if the machine floats under one set of laws only."""

    differences: list[Difference] = field(default_factory=list)
    note: str = ""


def compare_laws(point: MachineState) -> Comparison:
    if not point.system.ledger.films:
        return Comparison()
    own = internals(point.model).header.laws
    other = "handbook" if own == "full" else "full"
    try:
        points = {own: point, other: _under(point, LAWS[other])}
    except SolveError as error:
        return Comparison(note=f'with laws = "{other}" it does not float: {error.message}')
    handbook, full = (bearing_figures(points[name]) for name in ("handbook", "full"))
    differing = [name for name, share in changes(handbook, full).items() if abs(share) > _DIFFERS]
    effects = dict(_effects(points["full"], handbook, full)) if differing else {}

    def causes(name: tuple[str, str]) -> dict[str, float]:
        shares = sorted(((cause.value, each[name]) for cause, each in effects.items()), key=lambda item: -abs(item[1]))
        return {cause: share for cause, share in shares if abs(share) >= _IS_A_CAUSE * abs(shares[0][1])}

    return Comparison([Difference(*name, full[name], handbook[name], causes(name)) for name in differing])


def _under(point: MachineState, laws: Laws) -> MachineState:
    return steady_twin(point, internals(point.model).with_corrections(laws))


def _effects(point: MachineState, handbook: Figures, full: Figures) -> Iterator[tuple[Correction, Figures]]:
    """What each correction changes alone, for those that this state feels."""
    sizes = point.system.ledger.corrections
    values = iter(
        point.evaluate(point.system.kernel("corrections", lambda: (x for each in sizes.values() for x in each)))
    )
    felt = [cause for cause, each in sizes.items() if np.abs([next(values) for _ in each]).max() > _IS_FELT]
    for cause in felt:
        with suppress(SolveError):
            alone = full if len(felt) == 1 else bearing_figures(_under(point, frozenset([cause])))
            yield cause, changes(handbook, alone)
