"""A linear model as plain matrices, and its response over frequency."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf, tau
from typing import Self

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from hydnet.analysis.linear.neutral import has_neutral_state, without_idle_states
from hydnet.laws.maths import Array, Complex
from hydnet.network.system import SPARSE_FROM


@dataclass(frozen=True)
class LinearModel:
    """dx/dt = a x + b u and y = c x + d u + e du/dt. The states x are scaled; inputs u and outputs y are in SI."""

    a: Array
    b: Array
    c: Array
    d: Array
    e: Array
    states: Sequence[str]

    @classmethod
    def from_jacobians(cls, by_state: Array, by_input: Array, by_input_rate: Array, states: Sequence[str]) -> Self:
        """From derivatives whose rows are the rates of the states, and then the outputs.

        A state that the rate of an input drives jumps with that input. It is counted from where it jumps to.
        """
        (a, c), (b, d), (jump, e) = (np.split(each, [len(states)]) for each in (by_state, by_input, by_input_rate))
        return cls(a, b + a @ jump, c, d + c @ jump, e, states)

    def holding(self, held: Iterable[str]) -> Self:
        """With some states kept from moving."""
        free = np.flatnonzero(~np.isin(self.states, list(held)))
        states = [self.states[place] for place in free.tolist()]
        return replace(self, a=self.a[np.ix_(free, free)], b=self.b[free], c=self.c[:, free], states=states)

    @cached_property
    def reduced(self) -> Self:
        """Without the neutral states that play no part."""
        a, b, c, kept = without_idle_states(self.a, self.b, self.c)
        return replace(self, a=a, b=b, c=c, states=[self.states[place] for place in kept])

    @cached_property
    def static_gain(self) -> Array:
        """The limit at 0 Hz, by output and input. It is infinite where the output drifts without end."""
        model = self.reduced
        if not has_neutral_state(model.a):
            return model.response_at(0.0).real
        if self.d.size == 1:
            return np.full((1, 1), inf)
        outputs, inputs = ([[place] for place in range(count)] for count in self.d.shape)
        return np.block([[self._between(column, row).static_gain for column in inputs] for row in outputs])

    def response(self, frequencies: Iterable[float]) -> Complex:
        """Outputs over inputs, by frequency in Hz, output and input."""
        gains = [self.reduced.response_at(1j * tau * each) if each else self.static_gain for each in frequencies]
        return np.array(gains, dtype=complex).reshape(-1, *self.d.shape)

    def _between(self, inputs: list[int], outputs: list[int]) -> Self:
        pair = np.ix_(outputs, inputs)
        return replace(self, b=self.b[:, inputs], c=self.c[outputs], d=self.d[pair], e=self.e[pair])

    def response_at(self, s: complex) -> Complex:
        # Elimination on scaled rows keeps the slow states exact, which rotating to Hessenberg form would not.
        matrix = s * np.eye(len(self.a), dtype=complex) - self.a
        sizes = np.abs(matrix).max(axis=1, keepdims=True, initial=0.0)
        if len(matrix) >= SPARSE_FROM:
            states = splu(sparse.csc_array(matrix / sizes)).solve(self.b / sizes + 0j)
        else:
            states = np.linalg.solve(matrix / sizes, self.b / sizes)
        return self.c @ states + self.d + s * self.e
