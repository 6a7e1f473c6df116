"""A run's events as marks on its plot."""

from collections import defaultdict
from collections.abc import Sequence
from textwrap import shorten

from hydnet.analysis.transient.events import Occurrence
from hydnet.report.charts.chart import Flag, Rule
from hydnet.report.colours import BAD, GOOD, MUTED
from hydnet.report.text import text_width

_COLOURS = {"touchdown": BAD, "accumulator_empty": BAD, "standstill": GOOD, "lift_off": GOOD}
"""The most telling first."""
_MOST_LANES, _MOST_LINES, _LONGEST = 8, 60, 64
_AXIS_WIDTH = 46.0
"""In units of the font's size, at the least."""


def event_marks(events: Sequence[Occurrence], end: float, seconds: float) -> tuple[list[Rule], list[Flag]]:
    """An event that comes again is named once, with its count. The last flag tells of any that find no room."""
    ranks = {kind: rank for rank, kind in enumerate(_COLOURS)}
    alike = defaultdict(list)
    for event in sorted(events, key=lambda event: ranks.get(event.kind, len(ranks))):
        alike[shorten(_words(event), _LONGEST, placeholder=" …")].append(event)
    named = sorted(list(alike.items())[: 3 * _MOST_LANES], key=lambda item: -item[1][0].time)

    flags, lanes, unnamed = [], defaultdict[int, list[tuple[float, float]]](list), len(events)
    for words, group in named:
        count = len({event.time for event in group})
        text, start = words + f" ({count} times)" * (count > 1), group[0].time / (end or 1.0)
        width = (text_width(text) + 1) / _AXIS_WIDTH
        to_left = start + width > 1.15 and start > 0.5
        low, high = (start - width, start) if to_left else (start, start + width)
        free = (n for n in range(_MOST_LANES) if not any(low < right and left < high for left, right in lanes[n]))
        if (lane := next(free, None)) is not None:
            lanes[lane].append((low, high))
            colour = _COLOURS.get(group[0].kind, MUTED)
            flags.append(Flag(group[0].time / seconds, text, lane, "left" if to_left else "right", colour))
            unnamed -= len(group)
    if unnamed:
        flags.append(Flag(0.0, f"and {unnamed} more events", max(lanes) + 1, "right", MUTED))
    firsts = [group[0] for _, group in named]
    lined = {event.time: event for event in reversed([*firsts, *events][:_MOST_LINES])}
    return [Rule("x", time / seconds, "", _COLOURS.get(e.kind, MUTED), "dotted") for time, e in lined.items()], flags


def _words(event: Occurrence) -> str:
    if event.kind in ("scheduled", "triggered"):
        return event.text
    if event.kind in ("switched_on", "switched_off"):
        return f"{event.part} {event.kind.removeprefix('switched_')}" + f": {event.text}" * bool(event.text)
    return f"{event.pocket or event.part}: {event.kind.removeprefix('accumulator_').replace('_', ' ')}"
