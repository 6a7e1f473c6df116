"""Stability along a run.

An implicit solver damps what its steps do not resolve, so it sits quietly on an equilibrium that has turned unstable.
The poles are therefore found along the run, and a disturbance is followed as it grows by their real part.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, exp, log, tau

import numpy as np
from numpy.typing import NDArray

from hydnet.analysis.stability.branches import is_at_a_corner
from hydnet.analysis.stability.spectrum import SLOWEST, Spectrum
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.state.films import FilmReader
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.transient.solution import Solution
from hydnet.analysis.transient.swing import sustained_swing
from hydnet.kernels.kernel import Evaluator
from hydnet.laws.maths import Array, Complex
from hydnet.parts.base.state import Role
from hydnet.scenario.schedule import ParameterRamp
from hydnet.units import TIME

_LARGE = log(100)
"""A disturbance of a hundredth of the gap is nothing unusual, so one that grows a hundredfold is large."""
_FEW_PERIODS = 3
"""An instability that is over sooner is a phase of a quicker motion, and frozen poles say nothing about it."""
_SHOWN, _RESOLVED = 1e-3, 1e-6
"""The run itself follows a runaway that has come so far, as a share of a state; or less far, if its steps are short."""
_QUASI_STATIC = 0.02
"""Likewise if the machine as a whole moves by this share while a runaway grows e-fold."""
_SPACING = 1 / 12
"""Of the range through which any parameter or slow state moves."""
_MOST_SAMPLES, _MOST_REFINED, _ROUNDS, _MOST_EQUILIBRIA = 250, 500, 30, 16
_MOST_VALUES = 2_000_000
_LARGE_SYSTEM = 150
"""With more states than this, there are fewer samples."""


@dataclass(frozen=True)
class Instability:
    """From `start` to `end` a disturbance grows. If it `is_large`, the run does not pass. `text` says when and why."""

    start: float
    end: float
    is_large: bool
    text: str


@dataclass(frozen=True)
class _Sample:
    """`growing` is the fastest pole that counts as unstable, or 0."""

    place: float
    time: float
    poles: Complex
    growing: complex
    damping_ratio: float


def instabilities(solution: Solution) -> list[Instability]:
    """In time order, up to the first that is large."""
    if solution.plan.starts_steady and _is_unstable(start := solution.state_at(0.0)):
        return [Instability(0.0, 0.0, True, f"the run starts in an unstable state. {_reasons(start)}")]
    samples, found = _Sampler(solution).samples(), []
    for episode, growth in _episodes(samples):
        worst = max(episode, key=lambda sample: sample.growing.real)
        first, last = episode[0].time, episode[-1].time
        since, until = TIME.format(first), TIME.format(last)
        lasts = abs(worst.growing.imag) * (last - first) > _FEW_PERIODS * tau or growth > log(2)
        if growth >= _LARGE:
            text = f"unstable from {since} on: by {until} a disturbance would have grown a hundredfold"
        elif lasts and not _is_seated(solution.state_at(worst.place)):
            text = f"unstable from {since} to {until}, in which a disturbance would grow only {exp(growth):.3g} times"
        else:
            continue
        reasons = _reasons(solution.state_at(worst.place))
        found.append(Instability(first, last, growth >= _LARGE, f"the machine is {text}. {reasons}"))
    if any(each.is_large for each in found):
        return found
    return _hunting(solution, samples) or _swinging(solution) or found + _at_the_end(solution, samples)


def _episodes(samples: list[_Sample]) -> Iterator[tuple[list[_Sample], float]]:
    """The unstable samples of each span until a disturbance has died away again, and the logarithm of its growth."""
    episode: list[_Sample] = []
    growth = peak = rate = 0.0
    for before, sample in pairwise([samples[0], *samples]):
        earlier, rate = rate, sample.growing.real
        if episode and not sample.growing:
            rate = min(sample.poles[np.argmin(np.abs(sample.poles - episode[-1].growing))].real, 0.0)
        # Where the samples could not be brought close enough, the lesser rate is the safe one.
        is_close = min(earlier, rate) > 0 and max(earlier, rate) < 2 * min(earlier, rate)
        growth += ((earlier + rate) / 2 if is_close else min(earlier, rate)) * (sample.time - before.time)
        peak = max(peak, growth)
        episode += [sample] if sample.growing else []
        if episode and (peak >= _LARGE or (not sample.growing and growth <= 0) or sample is samples[-1]):
            yield episode, peak
            if peak >= _LARGE:
                return
            episode, peak = [], 0.0
        growth = max(growth, 0.0)


def _hunting(solution: Solution, samples: list[_Sample]) -> list[Instability]:
    """On a limit cycle, the poles are unstable only now and then. The equilibrium that it goes round tells."""
    swinging = [number for number, sample in enumerate(samples) if sample.growing.imag]
    if len(swinging) < 2:
        return []
    picks = np.linspace(0, len(swinging) - 1, min(len(swinging), _MOST_EQUILIBRIA)).round().astype(int)
    chosen = [swinging[pick] for pick in picks]
    centres = {number: solution.equilibrium_at(samples[number].place) for number in chosen}
    start, growth = samples[chosen[0]].time, 0.0
    for one, other in pairwise(chosen):
        rate, centre = min(_growth_rate(centres[one]), _growth_rate(centres[other])), centres[other]
        if not (rate and centre and _is_gradual(solution, samples[one : other + 1])):
            start, growth = samples[other].time, 0.0
        elif (growth := growth + rate * (samples[other].time - samples[one].time)) >= _LARGE:
            text = f"the machine hunts from {TIME.format(start)} on, round a state that is unstable. {_reasons(centre)}"
            return [Instability(start, samples[other].time, True, text)]
    return []


def _swinging(solution: Solution) -> list[Instability]:
    if (found := sustained_swing(solution)) is None:
        return []
    swing, text = found
    return [Instability(swing.start, solution.trajectory.time_at(swing.place), True, text)]


def _at_the_end(solution: Solution, samples: list[_Sample]) -> list[Instability]:
    end = samples[-1]
    has_grown = any(each.growing.imag for each in samples if each.time >= 0.75 * end.time)
    if not (has_grown or is_at_a_corner(solution.state_at(end.place))):
        return []
    if (centre := solution.equilibrium_at(end.place)) is None or not _is_unstable(centre):
        return []
    return [Instability(end.time, end.time, True, f"the run ends in an unstable state. {_reasons(centre)}")]


def _growth_rate(point: MachineState | None) -> float:
    return 0.0 if point is None else Stability(point).growth_rate


def _is_gradual(solution: Solution, samples: list[_Sample]) -> bool:
    """Whether the parameters of these samples all lie between those of the first and the last."""
    rows = np.array([solution.state_at(sample.place).setting.parameters for sample in samples])
    low, high = np.sort(rows[[0, -1]], axis=0)
    slack = _SPACING * np.maximum(np.abs(low), np.abs(high))
    return bool(((rows >= low - slack) & (rows <= high + slack)).all())


def _is_seated(point: MachineState) -> bool:
    return bool(FilmReader(point.system, point.setting).touching(point.states))


def _is_unstable(point: MachineState) -> bool:
    return not Stability(point).stable


def _reasons(point: MachineState) -> str:
    return " ".join(Stability(point).reasons)


class _Sampler:
    """Finds the poles wherever the machine has changed, and more closely round any that grow."""

    def __init__(self, solution: Solution) -> None:
        self._solution, self._system = solution, solution.system
        self._rates = Evaluator(self._system.rates)
        self._thinning = max(len(self._system.states) / _LARGE_SYSTEM, 1.0) ** 2

    def samples(self) -> list[_Sample]:
        samples = list(map(self._sample, self._first_places()))
        most = len(samples) + _MOST_REFINED / self._thinning
        for round_ in range(_ROUNDS):
            places = [(a.place + b.place) / 2 for a, b in pairwise(samples) if _is_unresolved(a, b, round_)]
            if not places or len(samples) >= most:
                break
            samples += map(self._sample, places[: ceil(most - len(samples))])
            samples.sort(key=lambda sample: sample.place)
        return samples

    def _first_places(self) -> list[float]:
        trajectory = self._solution.trajectory
        is_slow = ~self._system.having(Role.VELOCITY, Role.TRAVEL, Role.INVENTORY)
        # Of a very long run, every few steps are enough to tell how far it has moved.
        stride = 3 * ceil(trajectory.samples * len(is_slow) / _MOST_VALUES)
        states, moves, times = [], [], []
        for segment in trajectory.segments:
            states.append(segment.states[::stride, is_slow])
            moves.append(_parameter_moves(segment.ramp, segment.elapsed[::stride]))
            times.append(segment.ramp.start + segment.elapsed[::stride])
        low, high = np.min([s.min(axis=0) for s in states], axis=0), np.max([s.max(axis=0) for s in states], axis=0)
        ranges = np.maximum(high - low, 0.1 * (1 + np.abs(high)))
        steps = np.concatenate([np.arange(*pair, stride) for pair in pairwise(trajectory.firsts)])
        paths = (
            np.concatenate([_moves(rows, ranges) for rows in states]),
            np.concatenate(moves),
            np.diff(np.maximum.accumulate(np.concatenate(times)), prepend=0.0) / (trajectory.end_time or 1.0),
        )
        places = [trajectory.firsts[1:][:: ceil(len(states) * self._thinning / _MOST_SAMPLES)] - 1.0]
        for path in map(np.cumsum, paths):
            count = ceil(min(path[-1] / _SPACING, _MOST_SAMPLES / self._thinning))
            places.append(np.interp(np.linspace(0, path[-1], count + 1), path, steps))
        return np.unique(np.concatenate([[0.0, trajectory.end], *places])).tolist()

    def _sample(self, place: float) -> _Sample:
        point = self._solution.state_at(place)
        self._rates.use(point.setting)
        spectrum = Spectrum.of_jacobian(self._system, self._rates.dense_jacobian(point.time, point.states))
        poles = np.linalg.eigvals(spectrum.matrix).astype(complex)
        swinging = poles[poles.imag > SLOWEST]
        damping_ratio = float(np.min(-swinging.real / np.abs(swinging), initial=1.0))
        growing = self._growing(place, point, spectrum) if poles.real.max() > SLOWEST else 0.0
        return _Sample(place, point.time, poles, growing, damping_ratio)

    def _growing(self, place: float, point: MachineState, spectrum: Spectrum) -> complex:
        counts = spectrum.is_growing & spectrum.is_oscillating
        if (runaways := spectrum.is_growing & (spectrum.poles.imag >= 0) & ~counts).any():
            counts |= runaways & self._is_hidden(place, point, spectrum)
        return max(spectrum.poles[counts].tolist(), key=lambda pole: pole.real, default=0.0)

    def _is_hidden(self, place: float, point: MachineState, spectrum: Spectrum) -> NDArray[np.bool_]:
        """For each pole, whether the run would sit on it if it were a runaway.

        A pad snaps off its seat, and the pressure drops as an accumulator empties. Those are runaways too, but the
        run shows them.
        """
        segment, elapsed = self._solution.trajectory.locate(place)
        if len(segment.elapsed) == 1 or _is_seated(point):
            return np.zeros(len(spectrum.poles), dtype=bool)
        _, [slopes], [step] = segment.interpolated(np.array([elapsed]))
        sizes, rates = 1 + np.abs(point.states), spectrum.poles.real
        pace = (np.abs(slopes) / sizes)[self._system.having(Role.POSITION)].max(initial=0.0)
        distances = (spectrum.distances(slopes) / sizes[:, None]).max(axis=0)
        return (pace < _QUASI_STATIC * rates) & (distances < np.where(rates * step < 1, _RESOLVED, _SHOWN))


def _is_unresolved(one: _Sample, other: _Sample, round_: int) -> bool:
    """Whether the growth between them is uncertain; or, at first, whether a mode may lose its damping there."""
    slow, fast = sorted((one.growing.real, other.growing.real))
    span = other.time - one.time
    if not fast:
        least, most = sorted((one.damping_ratio, other.damping_ratio))
        return round_ < 3 and span > 0 and least < min(0.05, most / 2)
    periods = max(abs(one.growing.imag), abs(other.growing.imag)) * span / tau
    if not slow:
        return fast * span > 0.1 or (periods > 1 and span > 1e-3 * other.time)
    return fast * span > (0.1 if fast > 1.5 * slow else _LARGE / 2) and round_ < 12


def _moves(rows: Array, ranges: Array) -> Array:
    """From each row to the next, by the column that moves most, as a share of its range."""
    return (np.abs(np.diff(rows, axis=0, prepend=rows[:1])) / ranges).max(axis=1, initial=0.0)


def _parameter_moves(ramp: ParameterRamp, elapsed: Array) -> Array:
    columns = [profile.at(ramp.start + elapsed, last)[0] for _, profile, last in ramp.curved]
    rows = np.column_stack([*columns, elapsed * (ramp.rates is not None)])
    return _moves(rows, np.maximum(np.ptp(rows, axis=0), np.finfo(float).tiny))
