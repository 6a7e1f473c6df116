"""Which column of a log is its time, whether the others agree, and what a repeated time means."""

from collections.abc import Iterator, Sequence

import numpy as np

from hydnet.laws.maths import Array
from hydnet.scenario.log_columns import Column, is_time_unit, speaks_of_time
from hydnet.scenario.log_format import Decision, setting
from hydnet.units import TIME

GIVE_INTERVAL = f"if the rows are evenly spaced, {setting('interval', '10 ms')}"

_DROPOUT = 3.5
"""In an evenly sampled log, an interval this many times the usual one means that samples are missing."""


def in_seconds(column: Column) -> Array | None:
    """None unless it can be read as a time."""
    if column.refusal or column.rows is not None or not (column.is_clock or is_time_unit(column.unit)):
        return None
    return column.values if column.is_clock else column.values * TIME.conversion(column.unit)[0]


def time_columns(columns: Sequence[Column]) -> list[Column]:
    """Those that may be the time, the likeliest first."""
    filled = [c for c in columns if c.rows is None and (c.refusal or not c.is_empty)]
    timed = [c for c in filled if not c.is_clock and is_time_unit(c.unit)]
    named = [c for c in filled if c.is_named_time]
    clocks = sorted((c for c in filled if c.is_clock), key=lambda c: not _runs(c.values))
    # A clock cannot be in the wrong unit, whereas the end of a name such as "Time_ms" can mislead.
    sure = [c for c in named if c in timed and not (c.unit_is_guessed and any(disagreement(c, k) for k in clocks))]
    others = sorted(timed, key=lambda c: (not _runs(c.values), not speaks_of_time(c.name)))
    running = [c for c in clocks if _runs(c.values)] + [c for c in others if speaks_of_time(c.name) and _runs(c.values)]
    return list(dict.fromkeys(sorted(sure, key=lambda c: not _runs(c.values)) + running + named + clocks + others))


def doubts_of_choice(chosen: Column, rivals: Sequence[Column], is_given: bool) -> Iterator[Decision]:
    """A user's own choice is doubted only where it contradicts a clock by far."""
    if not (is_given or chosen.is_clock or chosen.is_named_time or speaks_of_time(chosen.name)):
        fix = f"{setting('time', chosen.name)} to confirm it, or set interval"
        yield Decision("time", f"'{chosen.label}' is taken as the time for its unit alone; {fix}", True)
    for rival in rivals:
        if is_given and (chosen.is_clock or not rival.is_clock):
            continue
        is_a_time = rival.is_named_time or _runs(rival.values)
        if is_a_time and (words := disagreement(chosen, rival, slack=0.2 if is_given else 0.001)):
            fix = f"the first is used; {setting('time', rival.name)} for the other"
            text = f"the times '{chosen.label}' and '{rival.label}' disagree: {words}; {fix}"
            yield Decision("time", text, True)


def disagreement(one: Column, other: Column, slack: float = 0.001) -> str:
    """How far two times drift apart beyond their rounding and a share `slack` of their span; empty if they agree."""
    first, second = in_seconds(one), in_seconds(other)
    if first is None or second is None or (both := ~np.isnan(first + second)).sum() < 2:
        return ""
    first, second = first[both], second[both]
    allowed = max(_tick(first, one.is_clock), _tick(second, other.is_clock))
    allowed += min(np.median(np.abs(np.diff(each))) for each in (first, second)) / 2 + slack * np.ptp(first)
    first, second = first - first[0], second - second[0]
    worst = int(np.argmax(np.abs(first - second)))
    if abs(first[worst] - second[worst]) <= allowed:
        return ""
    return f"where one has counted {TIME.format(first[worst])}, the other has {TIME.format(second[worst])}"


def _tick(times: Array, is_clock: bool) -> float:
    """By how much rounding may put these times out."""
    intervals = np.abs(np.diff(times))
    if not intervals.all() and intervals.any():
        return float(intervals[intervals > 0].min())
    return float(is_clock and not (times % 1).any())


def _runs(values: Array) -> bool:
    """Whether they go one way, but for a few rows."""
    intervals = np.diff(values[~np.isnan(values)])
    rises, falls = np.sum(intervals > 0), np.sum(intervals < 0)
    return bool(max(rises, falls) > 10 * min(rises, falls))


def repeats(times: Array, values: Array, is_clock: bool, steps: bool | None) -> Decision | None:
    """A simulator writes the time twice at a step, but so does a clock with too few digits.

    Raises ValueError with the message and the sample, where they cannot be steps or hardly are.
    """
    same = np.diff(times) == 0
    if not (count := int(same.sum())):
        return None
    first, problem = int(np.argmax(same)) + 1, "the time is the same as in the row before"
    changes = np.abs(np.diff(values)) > 0
    if steps is False:
        raise ValueError(f"{problem}; {GIVE_INTERVAL}", first)
    # Of three values at one time, the middle one would last no time at all.
    changed_at = times[1:][same & changes]
    if len(lost := np.flatnonzero(np.diff(changed_at) == 0)):
        sample = int(np.searchsorted(times, changed_at[lost[0]])) + 1
        raise ValueError(f"{problem}, and has more than two values; {GIVE_INTERVAL}", sample)
    is_staircase = changes.any() and not (changes & ~same).any()
    is_frequent = count > 1 and count > 0.2 * len(same) and not is_staircase
    if not steps and is_frequent and (count > 4 or 2 * count > len(same)):
        fix = f"{GIVE_INTERVAL}; if they are steps, {setting('steps', True)}; if signals take turns, set tags"
        raise ValueError(f"{problem}, as in {count} of {len(times)} rows; {fix}", first)
    text = f"the time is repeated at {TIME.format(times[first], 7)}" + (f" and {count - 1} more" if count > 1 else "")
    # A step at either end has no effect, and one in an even log may be the wrong stamp of a row that is missing.
    intervals = np.diff(times)
    is_misplaced = same[0] or same[-1] or np.isclose(intervals[first], 2 * intervals[first - 2], atol=0)
    if not steps and (is_frequent or is_clock or is_misplaced):
        fix = f"{setting('steps', True)} to confirm it, or set interval if the clock is too coarse"
        return Decision("steps", f"{text}, which is read as a step; {fix}", True)
    return Decision("steps", f"{text}, which is read as a step")


def first_dropout(times: Array) -> tuple[int, str] | None:
    """The sample before which an evenly sampled log first skips some, and the same in words."""
    intervals = np.diff(times)
    moving = intervals[intervals > 0]
    if len(moving) < 10:
        return None
    usual = float(np.median(moving))
    skips = np.flatnonzero(intervals > _DROPOUT * usual)
    if not len(skips) or np.mean(np.abs(moving - usual) < usual / 2) < 0.9:
        return None
    jump = f"the time jumps by {TIME.format(intervals[skips[0]])}, where samples are {TIME.format(usual)} apart"
    return int(skips[0]) + 1, jump
