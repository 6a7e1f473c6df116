"""A machine against its twin, which is split, mirrored, turned, renamed and reordered: every signal must agree.

Assembly takes most of the time, so one twin has all these changes at once.
"""

import random

import hydnet
from hydnet.analysis.stability.stability import Stability
from hydnet.facade import internals
from tests.relations.agreement import compare_runs, steady_difference, steady_states
from tests.relations.machines import AGREE, WARNED, says, tables_of
from tests.relations.twins import Moved, Renamed, Split

_STEADY, _IN_A_RUN = 1e-6, 1e-3
"""Shares of a signal's size."""


def symmetry(seed):
    machine, chance = tables_of(seed), random.Random(f"symmetry {seed}")
    events = machine.events()
    tables, twin_events, ways = _twin(machine.tables, events, chance)
    model, twin = hydnet.Model.from_tables(machine.tables), hydnet.Model.from_tables(tables)
    if not (points := steady_states(model, twin)):
        return "does not apply: no steady state"

    pairs = [(name, name, 1.0) for name in points[0]]
    for way in ways:
        pairs = [(name, image, factor * more) for name, last, factor in pairs for image, more in way.images(last)]
    unmatched = {image for _, image, _ in pairs} ^ set(points[1])
    assert not unmatched, f"only one of the two has {sorted(unmatched)}"
    if difference := steady_difference(*points, pairs, _STEADY):
        assert _is_of_shut_in_oil(points, pairs), difference
        return WARNED

    stable, twin_stable = (Stability(internals(point)).stable for point in points)
    assert stable == twin_stable, f"stable: {stable}, but its twin: {twin_stable}"
    if not stable:
        return AGREE  # In a run, rounding would grow.
    return compare_runs((model, events), (twin, twin_events), machine.duration, pairs, _IN_A_RUN)


def _is_of_shut_in_oil(points, pairs):
    """That may have any pressure, but is no excuse for a difference in the bearings."""
    bearings = {film.bearing for film in internals(points[0]).system.ledger.films}
    of_bearings = [pair for pair in pairs if pair[0].partition(".")[0] in bearings]
    is_warned = says(points[0].warnings + points[1].warnings, "not unique|not be the only")
    return is_warned and not steady_difference(*points, of_bearings, _STEADY)


def _twin(tables, events, chance):
    """Its tables and events, and the ways that lead there."""
    frame = chance.choice([None, *"xyz"]), chance.randrange(3)
    ways = []
    for way, arguments in ((Split, [chance]), (Moved, frame), (Renamed, [chance])):
        ways.append(way(tables, *arguments))
        tables, events = ways[-1].tables(), [ways[-1].event(event) for event in events]
    return tables, events, ways
