"""Events of a scenario that do not do what their author will have meant."""

from collections.abc import Iterator, Mapping

from hydnet.analysis.transient.solution import Solution
from hydnet.errors import Unproven
from hydnet.laws.corrections import Correction
from hydnet.scenario.conditions import Condition
from hydnet.scenario.plan import PlannedEvent
from hydnet.units import TIME

_CLEARLY = 1e-4
"""The margin by which a condition must fail, and then hold, to count as coming true again."""


def event_warnings(solution: Solution) -> Iterator[str]:
    plan = solution.plan
    tripped = {each.number: each.time for each in solution.scheduled if each.kind == "triggered"}
    expands = Correction.THERMAL_EXPANSION in solution.system.ledger.laws
    relapsed = _relapsed(solution, tripped)
    yield from _lost_values(plan.events)
    is_waiting = plan.events and all(event.condition for event in plan.events) and not tripped
    if is_waiting and plan.starts_steady and solution.completed and not (plan.profiles or solution.scheduled):
        yield Unproven("no event took place, since no `when` came true, so the run only stayed in its steady state")
    for number, event in enumerate(plan.events, 1):
        if "oil.temperature" in event.targets and not event.over and expands:
            yield f"event {number} makes oil.temperature jump, so shut-in oil does not expand; give it an `over`"
        if (event.after if event.at is None else event.at) + event.delay > plan.duration:
            yield Unproven(f"event {number} lies after the end of the run")
        elif event.condition and tripped.get(number) == 0 and plan.starts_steady:
            yield f"the switch of event {number} trips at once: '{event.condition.text}' holds in the steady state"
        if (
            event.condition
            and number in relapsed
            and (again := _true_again(solution, event.condition, tripped[number]))
        ):
            once = 'but a `when` acts only once; to act each time, give the model a type = "switch"'
            yield f"the condition of event {number} comes true again at {TIME.format(again)}, {once}"


def _lost_values(events: list[PlannedEvent]) -> Iterator[str]:
    """A step and then a ramp from there lose nothing."""
    setters: dict[tuple[float, str], int] = {}
    for number, event in enumerate(events, 1):
        if event.at is None:
            continue
        lost: dict[int, str] = {}
        for name, value in event.targets.items():
            earlier = setters.get((event.at + event.delay, name), number)
            if events[earlier - 1].targets[name] != value and (events[earlier - 1].over or not event.over):
                lost.setdefault(earlier, name)
            setters[event.at + event.delay, name] = number
        for earlier, name in lost.items():
            yield f"event {number} sets {name} at the same time as event {earlier}, whose value is lost"


def _relapsed(solution: Solution, tripped: Mapping[int | None, float]) -> set[int]:
    """The events whose condition fails at some sample after they have tripped. One pass serves them all."""
    conditions = {n: e.condition for n, e in enumerate(solution.plan.events, 1) if e.condition and n in tripped}
    signals = list(dict.fromkeys(signal for each in conditions.values() for signal in each.signals))
    found = set()
    for chunk in solution.trajectory.chunks() if conditions else ():
        table = chunk.read(solution.system.signals(signals)).table
        for number, condition in conditions.items():
            later = table[chunk.times.searchsorted(tripped[number]) :, list(map(signals.index, condition.signals))]
            if (condition.margin(later) < -_CLEARLY).any():
                found.add(number)
    return found


def _true_again(solution: Solution, condition: Condition, tripped: float) -> float | None:
    signals, time_at = condition.signals, solution.trajectory.time_at
    failing = solution.trace(signals, lambda values: -condition.margin(values) - _CLEARLY).positive_spans()
    if (broken := next((start for start, _ in failing if time_at(start) > tripped), None)) is None:
        return None
    holding = solution.trace(signals, lambda values: condition.margin(values) - _CLEARLY).positive_spans()
    return next((time_at(start) for start, _ in holding if start > broken), None)
