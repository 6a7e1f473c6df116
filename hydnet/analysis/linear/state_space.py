"""The linear model as python-control takes it."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy.linalg import block_diag

from hydnet.analysis.linear.jacobians import linear_model
from hydnet.analysis.linear.linear_model import LinearModel
from hydnet.analysis.stability.branches import is_at_a_corner
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.steady.equilibrium import steady_state
from hydnet.analysis.steady.operating_point import OperatingPoint
from hydnet.errors import InputError
from hydnet.facade import internals
from hydnet.network.model import Model

if TYPE_CHECKING:
    from control import StateSpace

INPUT_SUFFIX = "_in"
"""Sets an input apart from an output of the same name. Other tools would wire the one to the other."""

_DERIVATIVE_LAG = 1e-7
"""Seconds. A state space cannot differentiate, so it takes a rate through this lag: 0.06 % off at 1 kHz."""


def linearize(model: Model | OperatingPoint, inputs: Sequence[str], outputs: Sequence[str]) -> "StateSpace":
    """The whole machine for small changes about its steady state, or about a point such as `result.at("2 s")`.

    `inputs` are parameters and `outputs` are signals, by dotted name and in SI. In the StateSpace, dots become
    underscores, and an input that has the name of an output ends in `_in`. Its states are scaled, and those that
    nothing restores are left out unless the response needs them. At the corner of a law, it is on the least stable
    branch.
    """
    from hydnet.analysis.linear.named_state_space import named_state_space

    inputs, outputs = ([names] if isinstance(names, str) else list(names) for names in (inputs, outputs))
    plain, output_labels = _labels(inputs, "inputs"), _labels(outputs, "outputs")
    input_labels = [_apart(label, {*plain, *output_labels}) if label in output_labels else label for label in plain]
    point = internals(model) if isinstance(model, OperatingPoint) else steady_state(model)
    point = Stability(point).point if is_at_a_corner(point) else point
    linear = _proper(linear_model(point, inputs, outputs).reduced, inputs)
    return named_state_space(linear, dict(zip(plain, input_labels, strict=True)), output_labels)


def _apart(label: str, taken: set[str]) -> str:
    return _apart(label + INPUT_SUFFIX, taken) if label in taken else label


def _labels(names: list[str], key: str) -> list[str]:
    labels = [str(name).replace(".", "_") for name in names]
    if not labels:
        raise InputError.at(key, "is empty; name at least one")
    if twice := [label for label, count in Counter(labels).items() if count > 1]:
        raise InputError.at(key, f"two of them would be called '{twice[0]}'; leave one out")
    return labels


def _proper(model: LinearModel, inputs: list[str]) -> LinearModel:
    """An output may follow the rate of an input, as the flow into an accumulator does that of its pressure."""
    differentiated = np.flatnonzero(model.e.any(axis=0))
    bandwidth = 1 / _DERIVATIVE_LAG
    return LinearModel(
        a=block_diag(model.a, -bandwidth * np.eye(len(differentiated))),
        b=np.vstack([model.b, bandwidth * np.eye(len(inputs))[differentiated]]),
        c=np.hstack([model.c, -bandwidth * model.e[:, differentiated]]),
        d=model.d + bandwidth * model.e,
        e=np.zeros_like(model.e),
        states=[*model.states, *(f"{inputs[place]}.lagged" for place in differentiated)],
    )
