"""One question, asked of every value that a user or a study gave: was it still in force while the checks applied?"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import isclose

from hydnet.analysis.state.effects import undone_changes
from hydnet.analysis.transient.solution import Solution
from hydnet.errors import InputError, Unproven
from hydnet.facade import internals
from hydnet.units import TIME


@dataclass(frozen=True)
class _Change:
    """One that took place. `key` is where its values are written."""

    time: float
    author: str
    key: str
    targets: dict[str, float]
    is_a_switch: bool


def overruled(solution: Solution) -> Iterator[Unproven]:
    """A scenario's own `set` and its events were written together, so only a switch can overrule that."""
    plan, scenario, system = solution.plan, solution.plan.scenario, solution.system
    model, changes = internals(scenario.model), list(_changes(solution))
    for name in scenario.changed if system.ledger.controlled else ():
        if any(system.parameter_names[place] in system.ledger.controlled for place in _moved(solution, name)):
            yield Unproven(f"the change to {name} is overruled: a controller sets it; change the set_point instead")
    if not (changes and model.changed):
        return
    # Whoever has changed an event or a switch too knows what it does.
    known = (*scenario.changed, *model.changed)
    given = {name: (list(values), True) for name, values in undone_changes(model, system).items()}
    given |= {name: (_moved(solution, name), False) for name in scenario.changed}
    for name, (places, is_own) in given.items():
        for place in places:
            parameter, value = system.parameter_names[place], float(plan.parameters[place])
            own = [each for each in changes if parameter in each.targets]
            suspects = (each for each in own if not is_own or (each.is_a_switch and value))
            culprits = (
                each
                for each in suspects
                if f"{each.key}.{parameter}" not in known and _overrules(solution, each, parameter, value, own)
            )
            if culprit := next(culprits, None):
                yield _words(solution, name, parameter, value, culprit)
                break


def _overrules(solution: Solution, change: _Change, parameter: str, given: float, all_changes: list[_Change]) -> bool:
    """A value may be switched off, or lowered for a while, since that is what scenarios are about.

    It must not be put back, or give way to a greater one, or be gone for good before any check applies.
    """
    plan, target = solution.plan, change.targets[parameter]
    checked = [span for check in plan.checks for span in solution.applying_times(check)] or [(0.0, plan.duration)]
    if isclose(target, given) or change.time >= max(end for _, end in checked):
        return False
    written = internals(plan.scenario.model_as_written)
    usual = (each.parameters[parameter].value for each in (written, written.as_written) if parameter in each.parameters)
    if target and (abs(target) > abs(given) or any(isclose(target, value) for value in usual)):
        return True
    first = min(start for start, _ in checked)
    is_the_last_before = change is next((each for each in reversed(all_changes) if each.time <= first), None)
    is_a_failure = not target and not change.is_a_switch
    comes_back = any(each.time >= first and isclose(each.targets[parameter], given) for each in all_changes)
    return is_the_last_before and not (is_a_failure or comes_back)


def _moved(solution: Solution, name: str) -> list[int]:
    """The places of the parameters that a name has moved from where the scenario has them."""
    plan, index = solution.plan, solution.system.parameter_index
    written = internals(plan.scenario.model_as_written).parameters
    with suppress(InputError):
        reached = (each for each in internals(plan.scenario.model).reach(name) if each in index and each in written)
        return [index[each] for each in reached if not isclose(plan.parameters[index[each]], written[each].value)]
    return []


def _changes(solution: Solution) -> Iterator[_Change]:
    plan = solution.plan
    switches = {each.name: each.changes for each in plan.switches}
    for each in solution.scheduled:
        if each.kind in ("switched_on", "switched_off"):
            way = each.kind.removeprefix("switched_")
            targets = switches[each.part][way == "off"].targets
            yield _Change(each.time, f"the switch {each.part}", f"{each.part}.when_{way}", targets, True)
        elif each.number and (each.kind == "scheduled" or not plan.events[each.number - 1].delay):
            targets = plan.events[each.number - 1].targets
            yield _Change(each.time, f"event {each.number}", f"events.{each.number}.set", targets, False)


def _words(solution: Solution, name: str, parameter: str, given: float, change: _Change) -> Unproven:
    kind = internals(solution.plan.scenario.model).parameter(parameter).kind
    target = kind.format(change.targets[parameter])
    sets = f"at {TIME.format(change.time, 3)}, {change.author} sets {parameter} to {target}"
    fix = f'change {change.key}.{parameter} too, or write both as one "$name" of [parameters]'
    if not change.targets[parameter]:
        fix = "no check applies before that"
    return Unproven(f"the change to {name} is overruled: {sets}, so {kind.format(given)} is not what is tried; {fix}")
