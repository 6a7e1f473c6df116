"""Whether a machine is stable in one state, its modes, and the cause if it is not."""

from functools import cached_property
from math import log
from typing import Any

import numpy as np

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


class Stability:
    """Each part of it is worked out when first asked for. Neutral states count as stable."""

    def __init__(self, point: MachineState) -> None:
        self._state = point.system, point.setting, point.states
        self._spectrum = Spectrum.of(*self._state, point.time)

    @property
    def stable(self) -> bool:
        return not self._spectrum.is_growing.any()

    @property
    def poles(self) -> Complex:
        """In 1/s, without the neutral ones."""
        spectrum = self._spectrum
        is_drift = (spectrum.poles.real > spectrum.zero) & ~spectrum.is_growing
        return spectrum.poles[(np.abs(spectrum.poles) > spectrum.zero) & ~is_drift]

    @property
    def least_damping_ratio(self) -> float:
        """1 where nothing oscillates, and -1 where something runs away without oscillating."""
        return float(np.min(-self.poles.real / np.abs(self.poles), initial=1.0))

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
        return [growth, *(cause.sentence for cause in self.causes)]

    def summary(self) -> dict[str, Any]:
        modes = [
            {"frequency": m.frequency, "damping_ratio": m.damping_ratio, "motion": m.motion, "whirl": m.whirl}
            for m in self.modes
        ]
        return {"stable": self.stable, "causes": [cause.name for cause in self.causes], "modes": modes}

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
