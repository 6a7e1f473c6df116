"""A model's parts, assembled into one system of equations whose parameters stay symbols."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property

import casadi as ca
import numpy as np
from numpy.typing import NDArray

from hydnet import cache
from hydnet.errors import InputError, suggest
from hydnet.facade import internals
from hydnet.kernels.compiled_function import BUILDING
from hydnet.kernels.kernel import Evaluator, Kernel, Setting, Symbols, column
from hydnet.laws.maths import Array, Scalar, choose
from hydnet.network.blueprint import Blueprint
from hydnet.network.model import Model
from hydnet.network.stored_ledger import packed, unpacked
from hydnet.network.writing import write_ledger
from hydnet.parts.base.ledger import Ledger
from hydnet.parts.base.state import Role
from hydnet.units import Kind, difference_of

SPARSE_FROM = 250
"""The number of states from which sparse matrices pay."""
MINUS = " - "
"""Joins the names of two signals to that of their difference."""


class System:
    """d(states)/dt = rates(time, states, setting), and everything else in the ledger as a function of the same.

    It is made from a blueprint alone. `ledger` is the one written from that, if the caller has it already.
    """

    def __init__(self, blueprint: Blueprint, ledger: Ledger | None = None) -> None:
        self.parameter_names = list(blueprint.parameters)
        self.parameter_index = {name: index for index, name in enumerate(self.parameter_names)}
        key = blueprint.digest if cache.is_on() and not blueprint.has_own_parts else None
        stored = key and cache.recall(key)
        self.ledger = ledger = unpacked(stored) if stored else ledger or write_ledger(blueprint)
        # Storing its functions takes as long as making them, so that waits until a system is met again.
        self._cache_key = key if stored else None
        self.states = ledger.states
        self.state_symbols = column(state.symbol for state in self.states)
        self._symbols = Symbols(self.state_symbols, ledger.time, column(ledger.setting), self.resolve)
        self._kernels: dict[Hashable, Kernel] = {}
        self._having: dict[tuple[Role, ...], NDArray[np.bool_]] = {}
        self._placeholders = column(symbol for symbol, _ in ledger.definitions)
        self._meanings = None if stored else self._defined()
        if key and not stored:
            cache.keep(key, packed(ledger))

    def parameters_of(self, model: Model) -> Array:
        return np.array([internals(model).parameters[name].value for name in self.parameter_names])

    def resolve(self, expressions: Iterable[Scalar]) -> Scalar:
        """Expressions from the ledger as one column in terms of states, time and setting alone."""
        self._meanings = self._defined() if self._meanings is None else self._meanings
        return ca.substitute(column(expressions), self._placeholders, self._meanings)

    def _defined(self) -> Scalar:
        return _without_placeholders(self._placeholders, column(value for _, value in self.ledger.definitions))

    def kernel(self, key: Hashable, expressions: Callable[[], Iterable[Scalar]]) -> Kernel:
        """The kernel of some expressions of the ledger, which are gathered the first time that `key` is asked for."""
        if key not in self._kernels:
            with BUILDING:
                self._kernels[key] = self._kernels.get(key) or Kernel(
                    expressions(), self._symbols, key, self._cache_key
                )
        return self._kernels[key]

    def joint(self, kernels: Sequence[Kernel]) -> Kernel:
        return self.kernel(
            ("joint", *(each.key for each in kernels)),
            lambda: (each for kernel in kernels for each in kernel.expressions),
        )

    @property
    def rates(self) -> Kernel:
        """Of the scaled states; while `settling`, their steady balances."""
        return self.kernel("rates", self.scaled_rates)

    def scaled_rates(self) -> list[Scalar]:
        settling = self.ledger.settling > 0
        rates = (s.rate * self.ledger.forced if s.role is Role.TRAVEL else s.rate for s in self.states)
        return [
            (rate if s.balance is None else choose(settling, s.balance, rate)) / s.scale
            for s, rate in zip(self.states, rates, strict=True)
        ]

    def signals(self, names: Sequence[str]) -> Kernel:
        return self.kernel(("signals", *names), lambda: map(self._signal, names))

    def signal_kind(self, name: str, in_time: bool = False) -> Kind:
        """Raises InputError for a name that is no signal, or none that can be followed in time."""
        if MINUS in name:
            return difference_of(self.signal_kind(name.partition(MINUS)[0], in_time))
        known = self.signals_in_time if in_time else self.ledger.signals
        if name not in known:
            raise InputError.at("", f"there is no signal '{name}'; {suggest(name, known)}")
        return self.ledger.signals[name].kind

    def _signal(self, name: str) -> Scalar:
        first, *others = (self.ledger.signals[each].value for each in name.split(MINUS))
        return first - others[0] if others else first

    @cached_property
    def signals_in_time(self) -> list[str]:
        return [name for name, signal in self.ledger.signals.items() if not signal.steady_only]

    @cached_property
    def rate_sensitive(self) -> set[str]:
        """Parameters whose rate of change drives a state, so that they cannot jump.

        oil.temperature can: a step in it means warm oil from now on, not a blow from its sudden expansion.
        """
        felt = ca.which_depends(self.resolve(self.scaled_rates()), self.ledger.parameter_rates, 1, False)
        return {name for name, is_felt in zip(self.parameter_names, felt, strict=True) if is_felt} - {"oil.temperature"}

    @cached_property
    def depends_on_time(self) -> bool:
        """As only a part of the user's own can."""
        return bool(ca.depends_on(self.resolve(self.scaled_rates()), self.ledger.time))

    @cached_property
    def is_node(self) -> NDArray[np.bool_]:
        """For each state, whether it is the oil in a node."""
        return np.array([state.name.endswith(".charge") for state in self.states], dtype=bool)

    def having(self, *roles: Role) -> NDArray[np.bool_]:
        if roles not in self._having:
            self._having[roles] = np.array([state.role in roles for state in self.states], dtype=bool)
            self._having[roles].flags.writeable = False
        return self._having[roles]

    def starting_states(self, setting: Setting) -> tuple[Array, Array]:
        """The states at rest, and the guess for a steady state."""
        kernel = self.kernel("starts", lambda: (x / s.scale for s in self.states for x in (s.rest, s.guess)))
        starts, rest, guess = Evaluator(kernel, setting), *np.zeros((2, len(self.states)))
        # A lagged part starts at its parameter, which may be the output of a controller, and so a state itself.
        for _ in range(1 + len(self.ledger.outputs)):
            rest, guess = starts(0.0, rest)[0::2].copy(), starts(0.0, guess)[1::2].copy()
        return rest, guess


def _without_placeholders(placeholders: Scalar, meanings: Scalar) -> Scalar:
    for _ in range(8):
        if not ca.depends_on(meanings, placeholders):
            return meanings
        meanings = ca.substitute(meanings, placeholders, meanings)
    raise InputError.at("", "the parts define pressures or flows by each other in a circle; put a volume between them")
