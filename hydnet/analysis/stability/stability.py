"""Whether a machine is stable in one state, its modes, and the cause if it is not."""

from functools import cached_property
from math import log
from typing import Any

import numpy as np

from hydnet.analysis.stability.branches import worst_branch
from hydnet.analysis.stability.causes import Cause, causes_of
from hydnet.analysis.stability.modes import Mode, ModeReader
from hydnet.analysis.stability.spectrum import Spectrum
from hydnet.analysis.state.machine_state import MachineState
from hydnet.errors import SolveError
from hydnet.laws.maths import Complex
from hydnet.units import FREQUENCY, TIME

MOST_STATES_UNASKED = 1500
"""All poles of more states than this take many seconds."""


def instability_warnings(point: MachineState) -> list[str]:
    """An implicit solver sits quietly on an unstable equilibrium, so whoever starts from one must be told."""
    if len(point.states) > MOST_STATES_UNASKED:
        return [f"with {len(point.states)} states, stability is not checked unasked; `hydnet freq` does it"]
    try:
        stability = Stability(point)
    except SolveError as error:
        return [f"whether it is stable is not known: {error}"]
    return [] if stability.stable else [f"this operating point is unstable. {' '.join(stability.reasons)}"]


def _merit(spectrum: Spectrum) -> float:
    growing = spectrum.poles[spectrum.is_growing]
    return -float(growing.real.max()) if len(growing) else max(spectrum.least_damping_ratio, 0.0)


class Stability:
    """Each part of it is worked out when first asked for. Neutral states count as stable.

    It is that of the worst branch, which `branch` names if that matters, and `point` has in its setting.
    """

    def __init__(self, point: MachineState) -> None:
        worst = worst_branch(point, lambda on: Spectrum.of(on.system, on.setting, on.states, on.time), _merit)
        self.point, self.branch, self._spectrum = worst.point, worst.words, worst.found
        self._state = point.system, worst.point.setting, point.states

    @property
    def stable(self) -> bool:
        return not self._spectrum.is_growing.any()

    @property
    def poles(self) -> Complex:
        """In 1/s, without the neutral ones."""
        return self._spectrum.telling_poles

    @property
    def least_damping_ratio(self) -> float:
        return self._spectrum.least_damping_ratio

    @property
    def growth_rate(self) -> float:
        """Of the vibration that grows fastest, in 1/s; 0 if none does."""
        spectrum = self._spectrum
        return float(spectrum.poles[spectrum.is_growing & spectrum.is_oscillating].real.max(initial=0.0))

    @property
    def branch_note(self) -> list[str]:
        return [f"This is on the worst branch, where {self.branch}."] if self.branch else []

    @cached_property
    def modes(self) -> list[Mode]:
        """The oscillating ones, least damped first."""
        modes = map(self._mode, np.flatnonzero(self._spectrum.is_oscillating).tolist())
        return sorted(modes, key=lambda mode: (round(mode.damping_ratio, 9), mode.frequency))

    @cached_property
    def worst(self) -> Mode | None:
        """What grows fastest, oscillating or not."""
        return None if self.stable else self._mode(self._worst_place)

    @cached_property
    def causes(self) -> list[Cause]:
        """The most specific first; none if it is stable, or if no known cause explains it."""
        if self.worst is None:
            return []
        rotor = self._reader.rotor_in(self._spectrum.participation[:, self._worst_place])
        return causes_of(self.worst, rotor, self._spectrum, *self._state)

    @property
    def reasons(self) -> list[str]:
        """Sentences on what grows, and why."""
        if self.worst is None:
            return []
        frequency = FREQUENCY.format(self.worst.damped_frequency, 3)
        what = f"A vibration at {frequency}" if self.worst.pole.imag else "A runaway without vibration"
        growth = f"{what} ({self.worst.motion}) doubles every {TIME.format(log(2) / self.worst.pole.real, 3)}."
        return [growth, *dict.fromkeys(cause.sentence for cause in self.causes), *self.branch_note]

    def summary(self) -> dict[str, Any]:
        modes = [
            {"frequency": m.frequency, "damping_ratio": m.damping_ratio, "motion": m.motion, "whirl": m.whirl}
            for m in self.modes
        ]
        causes = [cause.name for cause in self.causes]
        return {"stable": self.stable, "causes": causes, "branch": self.branch or None, "modes": modes}

    @cached_property
    def _reader(self) -> ModeReader:
        return ModeReader(*self._state)

    @property
    def _worst_place(self) -> int:
        poles = self._spectrum.poles
        return int(np.argmax(np.where(self._spectrum.is_growing & (poles.imag >= 0), poles.real, -np.inf)))

    def _mode(self, place: int) -> Mode:
        spectrum = self._spectrum
        return self._reader.read(spectrum.poles[place], spectrum.shapes[:, place], spectrum.participation[:, place])
