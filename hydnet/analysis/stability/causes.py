"""Why a machine is unstable. Each suspect is taken out of the linear model in turn, and is a cause if that helps."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import tau

import numpy as np
from numpy.typing import NDArray

from hydnet.analysis.stability.modes import Mode
from hydnet.analysis.stability.spectrum import Spectrum
from hydnet.errors import listed
from hydnet.kernels.kernel import Evaluator, Setting
from hydnet.laws.maths import Array, Scalar
from hydnet.laws.oil import compressibility
from hydnet.network.system import System
from hydnet.parts.base.state import Role
from hydnet.units import FLOW, SHAFT_SPEED, TEMPERATURE, VOLUME

_MUCH_QUICKER = 1e3
_AIR_MATTERS_FROM = 1.2
"""How many times softer than pure oil it must make a pocket, to be blamed."""
_PURE_WHIRL_BELOW = 0.6
"""Stiff oil drives an orbit only below half the speed. Where it does so well above that, soft oil shares the blame."""


@dataclass(frozen=True)
class Cause:
    """`name` is one of a fixed few, and `text` says where it lies and how to fix it."""

    name: str
    text: str

    @property
    def sentence(self) -> str:
        return f"Caused by {self.name}: {self.text}."


def causes_of(
    mode: Mode, rotor: tuple[str, float] | None, spectrum: Spectrum, system: System, setting: Setting, states: Array
) -> list[Cause]:
    """For the fastest growing mode, with the name and speed of the rotor in it. The most specific comes first."""
    if not mode.pole.imag:
        return []
    if rotor is None or mode.whirl != "forward":
        return _sluggishness(system, setting, states, spectrum)

    body, speed = rotor
    share = tau * mode.damped_frequency / abs(speed)
    stopped = _without(f"{body}.speed", system, setting, states)
    if share >= 1 or not _helps(stopped, spectrum):
        return _sluggishness(system, setting, states, spectrum)
    orbit = f"{body} orbits at {share:.2f} times its speed of {SHAFT_SPEED.format(speed)}"
    whirl = Cause("half-speed whirl", f"{orbit}; run it slower, or make it lighter or its bearings stiffer")

    damping = f"{body}.damping_ratio"
    if damping in system.parameter_index and _helps(_without(damping, system, setting, states), spectrum):
        text = f"{body} turns faster than it orbits, so its own damping drives it; run it slower, or make it stiffer"
        pumping = np.ix_(system.having(Role.CIRCUIT), system.having(Role.POSITION))
        drags_oil = not np.allclose(stopped.matrix[pumping], spectrum.matrix[pumping])
        friction = Cause("friction in the shaft", text)
        return [whirl, friction] if drags_oil and share < _PURE_WHIRL_BELOW else [friction]
    return [whirl] if share < _PURE_WHIRL_BELOW else [*_sluggishness(system, setting, states, spectrum), whirl]


def _without(name: str, system: System, setting: Setting, states: Array) -> Spectrum:
    """With a parameter at zero, and the state of that name too, if there is one."""
    parameters = setting.parameters.copy()
    parameters[system.parameter_index[name]] = 0.0
    states = np.where([state.name == name for state in system.states], 0.0, states)
    return Spectrum.of(system, replace(setting, parameters=parameters), states)


def _sluggishness(system: System, setting: Setting, states: Array, spectrum: Spectrum) -> list[Cause]:
    """What makes the film's force come too late. Failing any one cause, those that it takes together."""
    involved = spectrum.participation[:, spectrum.is_growing].max(axis=1)
    suspects = list(_suspects(system, setting, states, spectrum, involved > 1e-4))
    causes = [cause for cause, factors in suspects if _helps(spectrum.quickened(factors), spectrum)]
    if not causes and suspects and _helps(spectrum.quickened(np.max([f for _, f in suspects], axis=0)), spectrum):
        return [cause for cause, _ in suspects]
    return causes


def _helps(changed: Spectrum, spectrum: Spectrum) -> bool:
    return bool(changed.is_growing.sum() < spectrum.is_growing.sum())


def _suspects(
    system: System, setting: Setting, states: Array, spectrum: Spectrum, is_involved: NDArray[np.bool_]
) -> Iterator[tuple[Cause, Array]]:
    """Each with the factors by which the states would be quicker without it. The most specific comes first."""
    owners = np.array([state.name.partition(".")[0] for state in system.states])
    is_node = system.is_node
    is_pocket = is_node & spectrum.matrix[system.having(Role.VELOCITY)].any(axis=0)

    softness = Evaluator(system.kernel("softness", lambda: _softness(system)), setting)(0.0, states)
    if (is_airy := is_pocket & is_involved & (softness > _AIR_MATTERS_FROM)).any():
        text = f"it makes the oil in {listed(owners[is_airy])} {softness[is_airy].max():.3g} times as soft"
        yield Cause("air", f"{text}; bleed it, or raise the pocket pressure"), softness

    lags = defaultdict(list)
    bearings = {film.bearing for film in system.ledger.films}
    for place in np.flatnonzero(system.having(Role.CIRCUIT, Role.CONTROL) & ~is_node):
        state = system.states[place]
        owner, _, what = state.name.rpartition(".")
        if owner not in bearings and state.kind not in (TEMPERATURE, FLOW, VOLUME):
            lags[what].append(place)
    for places in lags.values():
        if (is_lag := np.isin(np.arange(len(owners)), places))[is_involved].any():
            late = listed(owners[is_lag & is_involved])
            text = f"the flow control of {late} acts too late; make it quicker, or its controller gentler"
            yield Cause("regulator lag", text), np.where(is_lag, _MUCH_QUICKER, 1.0)

    if (is_pocket & is_involved).any():
        text = f"the oil in {listed(owners[is_pocket & is_involved])} is too soft a cushion"
        fix = "lessen dead_volume or recess_depth, or take wider lands or thicker oil"
        yield Cause("pocket volume", f"{text}; {fix}"), np.where(is_pocket, _MUCH_QUICKER, 1.0)


def _softness(system: System) -> Iterator[Scalar]:
    """For each state that is a node's oil, how many times softer it is than without air; 1 for the others."""
    for state in system.states:
        node, _, what = state.name.rpartition(".")
        if what == "charge":
            oil = system.ledger.oils[node]
            yield oil.bulk_modulus * compressibility(system.ledger.pressures[node], oil.bulk_modulus, oil.air)
        else:
            yield 1.0
