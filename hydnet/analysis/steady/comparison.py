"""A steady state by the handbook's laws beside that by the full ones, and what makes the difference."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.equilibrium import floating_states
from hydnet.analysis.steady.figures import Figures, bearing_figures, changes, steady_twin
from hydnet.analysis.steady.pseudo_transient import PseudoTransientSolver
from hydnet.errors import SolveError
from hydnet.facade import internals, wrapped
from hydnet.kernels.kernel import Setting
from hydnet.laws.corrections import Correction
from hydnet.laws.maths import Array
from hydnet.network.drafting import blueprint_of
from hydnet.network.model import Model
from hydnet.network.system import System

_DIFFERS = 0.02
_IS_A_CAUSE = 0.25
"""The share of the largest effect from which another is named too."""
_SWITCHES = [
    each
    for each in Correction
    if each not in (Correction.FILM_FIELD, Correction.FIRST_CONTACT, Correction.ACCUMULATOR_SIZE)
]
"""The last two make no difference to a machine that floats in a steady state."""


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


@lru_cache(maxsize=1)
def compare_laws(point: MachineState) -> Comparison:
    """The last is kept, since a command's summary, its text and its report all ask for it."""
    if not point.system.ledger.films:
        return Comparison()
    model = internals(point.model)
    is_full = model.header.laws == "full"
    try:
        full = point if is_full else steady_twin(point, model.with_changes({"laws": "full"}, is_by_user=False))
        switched = _Switched(wrapped(Model, model.with_changes({"laws": "handbook"}, is_by_user=False)))
    except SolveError as error:
        return Comparison(note=f'with laws = "{"handbook" if is_full else "full"}" it does not float: {error.message}')
    handbook, figures = switched.figures(), bearing_figures(full)
    differing = [name for name, share in changes(handbook, figures).items() if abs(share) > _DIFFERS]
    effects: dict[Correction, Figures] = {}
    for correction in _SWITCHES if differing else ():
        with suppress(SolveError):
            effects[correction] = changes(handbook, switched.figures(correction))
    # The field changes the equations themselves, so it is what the others leave unexplained.
    with suppress(SolveError):
        effects[Correction.FILM_FIELD] = changes(switched.figures(*_SWITCHES), figures) if differing else {}

    def causes(name: tuple[str, str]) -> dict[str, float]:
        shares = [(cause.value, each.get(name, 0.0)) for cause, each in effects.items()]
        shares.sort(key=lambda item: -abs(item[1]))
        return {cause: share for cause, share in shares if abs(share) > _IS_A_CAUSE * abs(shares[0][1])}

    return Comparison([Difference(*name, figures[name], handbook[name], causes(name)) for name in differing])


class _Switched:
    """A model under the handbook's laws, in one system that can take each correction as well. Raises SolveError."""

    def __init__(self, model: Model) -> None:
        self._model, self._system = model, System(replace(blueprint_of(model), switches=tuple(_SWITCHES)))
        self._states = floating_states(self._system, self._parameters(()))

    def figures(self, *corrections: Correction) -> Figures:
        system, parameters = self._system, self._parameters(corrections)
        states = PseudoTransientSolver(system, Setting(parameters, settling=True), system.having()).settle(self._states)
        return bearing_figures(MachineState(self._model, system, Setting(parameters), states))

    def _parameters(self, corrections: tuple[Correction, ...]) -> Array:
        return np.append(self._system.parameters_of(self._model), [each in corrections for each in _SWITCHES])
