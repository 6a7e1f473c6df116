"""The response of one signal to one parameter, and the figures that a designer takes from it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from math import inf, isfinite, tau
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

from hydnet.analysis.linear.jacobians import linear_model
from hydnet.analysis.stability.branches import worst_branch
from hydnet.analysis.stability.spectrum import Spectrum
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.warnings import steady_warnings
from hydnet.facade import internals
from hydnet.laws.maths import Array, Complex

_SEARCHED = np.geomspace(1e-3, 1e5, 81)
"""In Hz. A sharp peak between these lies at a mode, and the modes are searched as well."""
_RIGID, _NEXT_TO_NOTHING = 1e6, 1e-6
_COMPLIANCES = {("force", "length"), ("torque", "angle")}


class _Response:
    """On one branch."""

    def __init__(self, point: MachineState, input: str, output: str) -> None:
        self._point, self.model = point, linear_model(point, [input], [output])

    @cached_property
    def peak(self) -> tuple[float, float]:
        point = self._point
        spectrum = Spectrum.of(point.system, point.setting, point.states, point.time)
        resonances = (spectrum.poles[spectrum.is_oscillating].imag / tau).tolist()
        grid = np.unique([0.0, *_SEARCHED, *(float(f"{f:.9g}") for f in resonances if f < _SEARCHED[-1])])
        sizes = self._sizes(grid)
        best = int(np.argmax(sizes))
        if sizes[best] <= sizes[0] * (1 + 1e-9):
            return 0.0, float(sizes[0])
        around = np.pad(sizes, 1)
        found = [(float(grid[best]), float(sizes[best]))]
        is_crest = (sizes >= around[:-2]) & (sizes >= around[2:]) & (sizes > 0.7 * sizes[best])
        for place in np.flatnonzero(is_crest).tolist():
            span = grid[max(place - 1, 0)], grid[min(place + 1, len(grid) - 1)]
            top = minimize_scalar(lambda f: -self._sizes([f])[0], bounds=span, options={"xatol": 1e-6 * span[1]})
            found.append((float(top.x), -float(top.fun)))
        return max(found, key=lambda each: each[1])

    def figures(self) -> Complex:
        """Its peak, and its response wherever that is more than round-off."""
        gains = np.append(self.model.response(_SEARCHED)[:, 0, 0], self.peak[1])
        return np.where(np.abs(gains) < _NEXT_TO_NOTHING * np.abs(gains[:-1]).max(), 0.0, gains)

    def _sizes(self, frequencies: Iterable[float]) -> Array:
        return np.abs(self.model.response(frequencies)[:, 0, 0])


class Transfer:
    """Output over input in SI, about an operating point. Stiffnesses are its inverse, and mean something where
    `is_compliance`. On an unstable machine all these figures are formal. They are those of the branch with the
    highest peak."""

    def __init__(self, point: MachineState, input: str, output: str) -> None:
        self.point, self.input, self.output = point, input, output
        self._worst = worst_branch(
            point, lambda on: _Response(on, input, output), lambda each: -each.peak[1], _Response.figures
        )
        self._model = self._worst.found.model
        self.input_kind = internals(point.model).parameter(input).kind
        self.output_kind = point.system.signal_kind(output)
        self.stability = Stability(point)

    @property
    def is_compliance(self) -> bool:
        return (self.input_kind.name, self.output_kind.name) in _COMPLIANCES

    def at(self, frequencies: Iterable[float]) -> Complex:
        """At frequencies in Hz."""
        return self._model.response(frequencies)[:, 0, 0]

    @property
    def static_gain(self) -> float:
        return float(self._model.static_gain[0, 0])

    @property
    def peak(self) -> tuple[float, float]:
        """The frequency and the size of the largest response, from 0 Hz to 100 kHz."""
        return self._worst.found.peak

    @property
    def static_gain_at_worst(self) -> float:
        """It may lie on another branch than the highest peak does."""
        return max((float(each.model.static_gain[0, 0]) for each in (self._worst.found, *self._worst.others)), key=abs)

    @property
    def branch_warnings(self) -> list[str]:
        if not self._worst.words:
            return []
        return [f"{self.output} is not linear in {self.input}; its worst branch is taken, where {self._worst.words}"]

    @cached_property
    def warnings(self) -> list[str]:
        return self.branch_warnings + steady_warnings(self.point)

    @property
    def static_stiffness(self) -> float:
        """It has the sign of the gain: a gap that closes under a load gives a negative one."""
        return _inverse(self.static_gain_at_worst)

    @property
    def least_dynamic_stiffness(self) -> float:
        return _inverse(self.peak[1])

    @cached_property
    def shaft_share(self) -> float | None:
        """The share of the static compliance that would go if no shaft bent. None where none does."""
        bodies = self.point.system.ledger.bodies.values()
        bending = [
            s.name for body in bodies for c in body.coordinates if c.is_elastic for s in (c.position, c.velocity)
        ]
        if not (bending and self.is_compliance and self.static_gain and isfinite(self.static_gain)):
            return None
        return 1 - float(self._model.holding(bending).static_gain[0, 0]) / self.static_gain

    @property
    def film_share(self) -> float:
        return 1 - (self.shaft_share or 0.0) - (self.mount_share or 0.0)

    @cached_property
    def mount_share(self) -> float | None:
        """The share of the static compliance that would go if all springs were rigid. None where there is none."""
        system, setting = self.point.system, self._worst.point.setting
        if not (system.ledger.mounts and self.is_compliance and self.static_gain and isfinite(self.static_gain)):
            return None
        parameters = setting.parameters.copy()
        parameters[[system.parameter_index[stiffness.name()] for stiffness in system.ledger.mounts]] *= _RIGID
        stiffened = replace(self.point, setting=replace(setting, parameters=parameters))
        return 1 - float(linear_model(stiffened, [self.input], [self.output]).static_gain[0, 0]) / self.static_gain

    @cached_property
    def frequency_response(self) -> tuple[Array, Complex]:
        """Frequencies for a plot, close round each resonance, and the response there."""
        return (frequencies := plotted_frequencies(self.stability)), self.at(frequencies)

    @property
    def phase(self) -> Array:
        """Along `frequency_response`, in degrees and without jumps."""
        return np.degrees(np.unwrap(np.angle(self.frequency_response[1])))

    def summary(self, at: Sequence[float] = ()) -> dict[str, Any]:
        """What `hydnet freq --input --output --json` prints."""
        figures: dict[str, Any] = {"static_gain": self.static_gain}
        figures["peak"] = {"frequency": self.peak[0], "gain": self.peak[1]}
        if self.is_compliance:
            figures["static_stiffness"] = self.static_stiffness
            figures["least_dynamic_stiffness"] = self.least_dynamic_stiffness
            figures["shaft_share"], figures["mount_share"] = self.shaft_share, self.mount_share
            figures["film_share"] = self.film_share
        gains = self.at(at).tolist()
        points = [{"frequency": f, "real": gain.real, "imag": gain.imag} for f, gain in zip(at, gains, strict=True)]
        return {**self.stability.summary(), **figures, "points": points, "warnings": self.warnings}


def plotted_frequencies(stability: Stability) -> Array:
    """From 0.01 Hz to 10 kHz, and further where no mode lies below 3 kHz."""
    lowest = min((mode.frequency for mode in stability.modes if mode.damping_ratio < 0.9), default=0.0)
    top = max(1e4, 3 * lowest)
    # Equal steps in angle round each resonance's circle in the Nyquist plot.
    angles = np.tan(np.linspace(-1.45, 1.45, 41))
    sharp = [mode for mode in stability.modes if 1e-9 < abs(mode.damping_ratio) < 0.2]
    close = [mode.damped_frequency * (1 + mode.damping_ratio * angles) for mode in sharp]
    frequencies = np.concatenate([np.geomspace(1e-2, top, 301), *close])
    return np.unique([float(f"{each:.8g}") for each in frequencies if 1e-2 <= each <= top])


def _inverse(gain: float) -> float:
    return 1 / gain if gain else inf
