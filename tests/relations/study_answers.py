"""The answer of a size study, against a plain run of it that is twice as long and has a tighter tolerance.

The study seeks the smallest accumulator that keeps the body afloat, through a supply failure, until it has stopped.
On a slipper, which has no supply, it seeks the largest piston that does so under a growing load.
"""

import random
import re

import hydnet
from hydnet.analysis.stability.stability import Stability
from hydnet.facade import internals
from hydnet.studies.cases.outcome import cause_of
from tests.relations.machines import AGREE, WARNED, parts_of_type, run_or_part, says, tables_of, without

_SOLVER_ERROR = 1e-3
_STEPS, _TIGHTER = 800, 1e-8
_AFLOAT = 5e-6
_RANGE = {"accumulator.volume": 1.5, "piston.diameter": 1.02}
"""The factor by which the search reaches to each side."""
_OF_THE_SOLVER = "solver.tolerance"


def study_answers(seed):
    machine, chance = tables_of(seed), random.Random(f"study answers {seed}")
    model = _moving_model(machine)
    try:
        point = hydnet.steady(model)
    except hydnet.HydnetError:
        return "does not apply: no steady state"
    if not Stability(internals(point)).stable:
        return "does not apply: unstable"
    if point["body.min_gap"] < _AFLOAT:
        return "does not apply: not afloat"

    goal, name = ("largest", "piston.diameter") if "piston" in model.parts else ("smallest", "accumulator.volume")
    scenario = _stopping(machine, point, chance)
    if not (scenario := _with_limit_in_reach(scenario, chance)):
        return "does not apply: a trial lands, or takes many steps"
    between = [scenario.model[name] * _RANGE[name] ** power for power in (-1, 1)]
    findings = hydnet.SizeStudy(scenarios=[scenario], between=between, **{goal: name}).run(jobs=1)
    if not findings.passed:
        return "does not apply: no size passes"

    if not (difference := _difference(findings, scenario.with_changes(findings.design))):
        return AGREE
    assert says(findings.warnings, "duration"), f"with {findings.design} over {scenario.duration:.4g} s, {difference}"
    return WARNED


def _moving_model(machine):
    """Its body moves, and nothing restarts it. Periodic loads are left out, since they cost each trial many steps."""
    tables = machine.tables
    if "drive" not in tables:
        tables["body"] |= {"moves": "rz", "speed": 1.0}
    elif not tables["drive"]["speed"]:
        tables["drive"]["speed"] = 0.01 if "max_force" in tables["drive"] else 1.0
    if "cut" in tables:
        tables["cut"]["attached"] = False
    for name in parts_of_type(machine, "switch"):
        if "drive.speed" in tables[name].get("when_on", {}):
            del tables[name]
    if "piston" in tables:
        tables["piston"]["speed"] = 0.0
        machine.add("cut", "load", body="body")
    else:
        keys = tables.get("accumulator", {"type": "accumulator", "node": "line", "volume": 1e-3})
        tables["accumulator"] = keys | {"precharge": 0.3 * machine.pressure}
    return without(machine, "sine_load", "unbalance")


def _stopping(machine, point, chance):
    """The body slows down while its gap closes. Some runs end before it has stopped, as a user's may."""
    model, stop = point.model, chance.uniform(0.5, 3)
    if "piston" in model.parts:
        trouble = {"at": 0.0, "set": {"cut.fz": -0.1 * point["piston.force"]}, "over": 1.1 * stop}
    else:
        key = "pressure" if machine.tables["source"]["type"] == "pressure_source" else "speed"
        trouble = {"at": 0.0, "set": {f"source.{key}": 0.0}}
        oil = stop * max(point["check.flow"], machine.flow / 10)
        model = model.with_changes({"accumulator.volume": chance.uniform(4, 10) * oil})
    speed = "drive.speed" if "drive" in model.parts else "body.speed"
    unit = "rad/s" if model.parts["body"].axis_of_rotation else "m/s"
    return hydnet.Scenario(
        model=model,
        duration=chance.choice([0.7, 1.1, 1.1, 1.1]) * stop,
        events=[trouble, {"at": 0.0, "set": {speed: 0.0}, "over": stop}],
        checks=[{"require": f"body.min_gap > {_AFLOAT} m", "while": f"body.speed > {0.05 * model[speed]} {unit}"}],
        solver={"max_steps": _STEPS},
    )


def _with_limit_in_reach(scenario, chance):
    """Its limit is about the least gap of a first run, so that the boundary lies in a narrow range round that size."""
    try:
        [verdict] = hydnet.simulate(scenario).checks
    except hydnet.SolveError:
        return None
    if not verdict.passed:
        return None
    limit = verdict.worst * chance.uniform(0.998, 1.002)
    return scenario.with_changes({"checks.1.require": f"body.min_gap > {limit} m", "solver.max_steps": 4 * _STEPS})


def _difference(findings, answer):
    """In words; empty if there is none.

    Once the check has ceased to apply the body may land, which has warnings of its own. So any that only the longer
    run gives is looked for once more, in a run of the study's length.
    """
    longer = _plain_run(answer, 2 * answer.duration)
    [verdict] = longer.checks
    if verdict.passed is None or verdict.margin < -_SOLVER_ERROR:
        return f"the study's margin is {findings.trial.score}, but a plain run's {verdict.margin} at {verdict.time} s"
    given = _kinds(findings.trial.warnings)
    if given == _kinds(internals(longer).warnings) and not internals(longer).instability:
        return ""
    as_long = internals(_plain_run(answer, answer.duration))
    if as_long.instability:
        return f"the study passes, but a plain run finds that {as_long.instability.text}"
    if given != (found := _kinds(as_long.warnings)):
        return f"only the study warns of {given - found}, and only a plain run of {found - given}"
    return ""


def _plain_run(answer, duration):
    keys = {"events": answer.events, "checks": answer.checks, "solver": {"tolerance": _TIGHTER}}
    return run_or_part(answer.model, duration, 20 * _STEPS, **keys)


def _kinds(warnings):
    """Without their numbers, units and times. Those about the solver's error go with its tolerance."""
    bare = (re.sub(r" \(between .*\)$|(?<=\d) [\w/%]+", "", text) for text in warnings if _OF_THE_SOLVER not in text)
    return set(map(cause_of, bare))
