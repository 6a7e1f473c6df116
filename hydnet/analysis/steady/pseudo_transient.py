"""Find where the states come to rest, from wherever they start.

Newton's method alone needs a good guess, and may land on a branch that the machine never reaches. So this follows
the machine itself, in implicit steps that grow until time drops out of them (pseudo-transient continuation). Such
long steps also damp every oscillation, so an unstable equilibrium is found as well.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf, isfinite

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg.lapack import dgetrf, dgetrs
from scipy.sparse.linalg import splu

from hydnet.errors import SolveError
from hydnet.kernels.kernel import Evaluator, Setting
from hydnet.laws.maths import Array
from hydnet.network.system import SPARSE_FROM, System
from hydnet.parts.base.state import Role, State
from hydnet.units import PRESSURE

_FIRST_STEP, _LAST_STEP, _SHORTEST_STEP = 1.0, 1e9, 1e-13
_TOLERANCE, _TOLERANCE_ON_THE_WAY = 1e-8, 1e-5
_SHARES = tuple(0.5**halvings for halvings in range(8))
_GOOD_CONVERGENCE = 0.05
_MOST_STEPS, _MOST_ITERATIONS = 1500, 30
_STRUGGLING = 60
_MOST_CLOSING = 0.5
"""No gap may shrink by more than this share in a step, or it could jump past a floating equilibrium."""
_RUNAWAY = 1e5
_DRIFT, _STEADY_DRIFT = 1e-3, 0.9
"""A change of this share in thirty years is none, if it does not shrink from one step to the next."""
_TIE = 1e4
"""In 1/s."""


class PseudoTransientSolver:
    """Settles the states of one system at one setting, but for those that are `held`.

    With `leakage`, in 1/s, each node loses that share of its pressure. Bodies are then tied to where they start, or
    one that rests on shut-in oil would sink for ever.
    """

    def __init__(self, system: System, setting: Setting, held: NDArray[np.bool_], leakage: float = 0.0) -> None:
        self._system, self._free, self._leak = system, np.flatnonzero(~held), leakage
        self._watched = np.flatnonzero(~held & ~system.having(Role.INVENTORY))
        # A pocket's void is no larger than its film, however small the pocket is beside that.
        in_films = [state.name.removesuffix(".charge") in system.ledger.film_nodes for state in system.states]
        self._floor = np.where(in_films, 0.0, -np.inf)
        self._is_tied = system.having(Role.POSITION, Role.SERVO)[self._free] & bool(leakage)
        self._leakage = leakage * system.is_node[self._free] + _TIE * self._is_tied
        self._balances = Evaluator(system.rates, replace(setting, leaking=bool(leakage)))
        self._gaps = Evaluator(system.kernel("thinnest", lambda: (f.thinnest for f in system.ledger.films)), setting)

    def settle(self, states: Array, until: Callable[[Array], bool] = lambda _: False) -> Array:
        """Raises SolveError with the reason, if there is no rest. `until` can end the search early."""
        if not len(self._free):
            return states
        step, anchor, drift = _FIRST_STEP, states[self._free] * self._is_tied, inf
        for attempt in range(_MOST_STEPS):
            with np.errstate(all="ignore"):
                reached = self._implicit_step(states, anchor, step, insist=attempt > _STRUGGLING)
            if reached is None or np.any(self._gaps(0.0, reached) < (1 - _MOST_CLOSING) * self._gaps(0.0, states)):
                step /= 6
                if step < _SHORTEST_STEP:
                    break
                continue
            change = _distance(reached - states, _scale(states))
            # Over so long a step, round-off moves a neutral state by the same again each time.
            if step >= _LAST_STEP and _TOLERANCE < change < _DRIFT and change > _STEADY_DRIFT * drift:
                return states
            states, drift = reached, change if step >= _LAST_STEP else inf
            # Such a step takes half of what is left to leak. A tighter end would lie within a valve's corner.
            is_drained = step * self._leak >= 1 and change < _TOLERANCE_ON_THE_WAY
            if until(states) or is_drained or (step >= _LAST_STEP and change < _TOLERANCE):
                return states
            if np.abs((bounded := np.maximum(states, self._floor))[self._watched]).max(initial=0.0) > _RUNAWAY:
                raise self._runaway(bounded)
            step = min(
                step * (1e6 if change < 1e-6 else 1000 if change < 1e-2 else 10 if change < 0.3 else 4), _LAST_STEP
            )
        restless = self._largest(np.nan_to_num(self._balances(0.0, states), nan=np.inf) / _scale(states))
        raise SolveError(f"no steady state found: {restless.name} does not settle", _owner(restless))

    def _implicit_step(self, start: Array, anchor: Array, step: float, insist: bool) -> Array | None:
        """Damped Newton iteration. None if it does not converge.

        At a valve's corner no share of a correction may help. To `insist` is to go on with the least all the same.
        """
        free, origin, states = self._free, start[self._free], start.copy()

        def whole(values: Array) -> Array:
            states[free] = values
            return states

        def residual(values: Array) -> Array:
            balances = self._balances.view(0.0, whole(values))[free]
            return balances - (values - origin) / step - self._leakage * (values - anchor)

        tolerance = _TOLERANCE if step >= _LAST_STEP else _TOLERANCE_ON_THE_WAY
        values, misfit, correction = origin, residual(origin), None
        for _ in range(_MOST_ITERATIONS):
            if correction is None:
                solve = self._factorised(whole(values), step)
                correction = solve(misfit)
            scale = _scale(values)
            size = _distance(correction, scale)
            if not isfinite(size):
                return None
            if size < tolerance / 10:
                return whole(values + correction)
            for share in _SHARES:
                misfit = residual(trial := values + share * correction)
                if (left := _distance(following := solve(misfit), scale)) < size:
                    break
            else:
                if size < tolerance or not insist:
                    return whole(values) if size < tolerance else None
            # While it converges this well, the old Jacobian will do.
            values, correction = trial, following if left < _GOOD_CONVERGENCE * size else None
        return None

    def _factorised(self, states: Array, step: float) -> Callable[[Array], Array]:
        free, diagonal = self._free, 1 / step + self._leakage
        if len(free) >= SPARSE_FROM:
            matrix = sparse.diags_array(diagonal) - self._balances.sparse_jacobian(0.0, states)[free][:, free]
            try:
                return splu(matrix.tocsc()).solve
            except RuntimeError:
                return partial(np.full_like, fill_value=np.nan)
        matrix = -self._balances.dense_jacobian(0.0, states).take(free, axis=0).take(free, axis=1)
        matrix.flat[:: len(free) + 1] += diagonal
        row_sizes = np.abs(matrix).max(axis=1)
        factors, pivots, _ = dgetrf(matrix / row_sizes[:, None])
        return lambda right: dgetrs(factors, pivots, right / row_sizes)[0]

    def _largest(self, values: Array) -> State:
        return self._system.states[self._watched[np.argmax(np.abs(values[self._watched]))]]

    def _runaway(self, states: Array) -> SolveError:
        state = self._largest(states)
        owner, rising = _owner(state), states[self._system.states.index(state)] > 0
        if state.role in (Role.POSITION, Role.VELOCITY):
            reason = f"nothing holds {owner} against its loads; add an opposing bearing, or check their direction"
        elif state.role is Role.SPEED:
            reason = f"{owner} speeds up without limit; its drive is too weak for its loads"
        elif state.role in (Role.FEED, Role.STROKE, Role.SERVO):
            reason = f"nothing limits the travel of {owner}; throttle its oil, or write its cylinder as at the end stop"
        elif state.kind is PRESSURE and rising:
            reason = f"the pressure at {owner} rises without limit; give the oil a way out, such as a relief valve"
        elif state.kind is PRESSURE:
            reason = f"{owner} is sucked dry: more oil is drawn from it than can reach it"
        else:
            reason = f"{state.name} {'rises' if rising else 'falls'} without limit"
        return SolveError(f"no steady state: {reason}", owner)


def _scale(states: Array) -> Array:
    return 1 + np.abs(states)


def _distance(change: Array, scale: Array) -> float:
    shares = np.abs(change) / scale
    return shares.item(shares.argmax())  # Several times quicker than max() on so few, and it passes NaN on too.


def _owner(state: State) -> str:
    return state.name.rpartition(".")[0]
