"""Why a run has used up its steps."""

from collections import Counter
from math import tau

import numpy as np

from hydnet.analysis.stability.spectrum import Spectrum
from hydnet.analysis.stability.stability import MOST_STATES_UNASKED
from hydnet.analysis.transient.events import crossed_thresholds
from hydnet.analysis.transient.judgement import Judgement
from hydnet.analysis.transient.solution import Solution
from hydnet.laws.maths import Array
from hydnet.units import FREQUENCY, TIME

_RAISE = "raise solver.max_steps"
_STEPS_PER_MARK = 100
"""A turn of a periodic load, or a corner of a log, hardly takes more."""
_WINDOWS, _SAMPLES_PER_STEP = (8000, 2000, 500), 4
"""The last steps, in which an oscillation is looked for."""
_TURNS_PER_CYCLE = 1.6
"""A swing that is driven has two."""
_CYCLES, _CHATTER = 4, 20
_LIGHT_DAMPING, _NO_DAMPING = 0.1, 1e-7


def cause_of_many_steps(judgement: Judgement, state: int, turns: int) -> str:
    """With its remedy. `state` is the roughest, and `turns` counts those of periodic loads and flows."""
    solution = judgement.solution
    steps, end = solution.trajectory.samples // 3, solution.trajectory.end_time
    if instability := judgement.instability:
        return f"{instability.text} So it fails, however far the run goes; to see more of it, {_RAISE}"
    frequency = _frequency(solution, state)
    is_driven = frequency and turns > _TURNS_PER_CYCLE * frequency * end
    if frequency and not is_driven and (ratio := _damping_ratio(solution, frequency)) < _LIGHT_DAMPING:
        damping = f"a damping ratio of only {ratio:.2g}" if ratio > _NO_DAMPING else "no damping"
        return f"it rings at {FREQUENCY.format(frequency, 3)}, with {damping}; add damping there, or {_RAISE}"
    if is_driven or turns * _STEPS_PER_MARK > steps:
        return f"it follows each cycle of a periodic load or flow; {_RAISE}, or leave it out to have it set for you"
    corners = sum(len(each.ramp.corners_between(*each.elapsed[[0, -1]])) for each in solution.trajectory.segments)
    if corners * _STEPS_PER_MARK > steps:
        return f"it follows each sample of a log; {_RAISE}, or leave it out to have it set for you"
    if len(solution.scheduled) * _STEPS_PER_MARK > steps > _CHATTER * _STEPS_PER_MARK:
        return f"it starts afresh at each of {len(solution.scheduled)} events and switchings; {_RAISE}"
    crossings = Counter((e.pocket or e.part, e.kind) for found in solution.scan.of(crossed_thresholds) for e in found)
    for (part, kind), count in crossings.most_common(1):
        if count >= _CHATTER:
            return f"{part} chatters, with {count} times {kind.replace('_', ' ')}; mend that, or {_RAISE}"
    if frequency:
        return f"it keeps swinging at {FREQUENCY.format(frequency, 3)}; look at that part's curves, or {_RAISE}"
    last = solution.trajectory.segments[-1].elapsed[::3][-_CHATTER:]
    pace = f"its last steps are {TIME.format(np.ptp(last) / max(len(last) - 1, 1), 2)} long"
    return f"{pace}, although no lasting oscillation was found; {_RAISE}, or try another solver.method"


def _frequency(solution: Solution, state: int) -> float:
    """At which a state crosses its own trend in the last steps; 0 if it does so too seldom."""
    from scipy.ndimage import uniform_filter1d

    segments, times, values = solution.trajectory.segments, list[Array](), list[Array]()
    for number in reversed(range(len(segments))):
        times.insert(0, segments[number].ramp.start + segments[number].elapsed[::3])
        values.insert(0, segments[number].states[::3, state])
        if sum(map(len, times)) >= _WINDOWS[0]:
            break
    for count in _WINDOWS:
        time, value = np.concatenate(times)[-count:], np.concatenate(values)[-count:]
        even = np.interp(np.linspace(time[0], time[-1], _SAMPLES_PER_STEP * len(time)), time, value)
        swing = even - uniform_filter1d(even, max(len(even) // _CYCLES, 1), mode="nearest")
        least = max(0.3 * swing.std(), solution.plan.solver.tolerance * (1 + np.abs(value).max()))
        [marked] = np.nonzero(np.abs(swing) > least)
        crossings = marked[1:][np.diff(np.sign(swing[marked])) != 0]
        if len(crossings) > 2 * _CYCLES:
            return float((len(even) - 1) / np.median(crossings[2:] - crossings[:-2]) / np.ptp(time))
    return 0.0


def _damping_ratio(solution: Solution, frequency: float) -> float:
    """The least of the modes near that frequency, in the last state; 1 if there is none that decays."""
    if len(solution.system.states) > MOST_STATES_UNASKED:
        return 1.0
    last = solution.state_at(solution.trajectory.end)
    poles = Spectrum.of(last.system, last.setting, last.states, last.time).poles
    near = poles[np.abs(poles.imag / (tau * frequency) - 1) < 0.25]
    ratio = float(np.min(-near.real / np.abs(near), initial=1.0))
    return ratio if ratio > -_NO_DAMPING else 1.0
