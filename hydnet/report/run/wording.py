"""A run's outcome in words and table rows, the same in the terminal and in the report."""

from math import inf
from pathlib import Path

from hydnet.analysis.transient.checks import Verdict
from hydnet.analysis.transient.events import Occurrence
from hydnet.analysis.transient.result import Result
from hydnet.facade import internals
from hydnet.report.text import Rows, Tone, number_text
from hydnet.units import ENERGY, STRESS, TIME

_MOST_EVENTS = 40
_STILL = 1e-7
"""A speed, in rad/s or m/s, that is only round-off."""
_OUTCOMES = {True: "pass", False: "FAIL", None: "unproven"}


def tone_of(result: Result) -> Tone:
    is_proven = result.checks and not (internals(result).unproven or internals(result).caveats)
    return "bad" if not result.passed else "good" if is_proven else "neutral"


def title_of(result: Result) -> str:
    return result.scenario.title or Path(result.scenario.file).stem or "scenario"


def verdict(result: Result) -> tuple[str, list[str]]:
    """The headline, and a sentence for each thing that decided it."""
    failed = [check for check in result.checks if check.failed_at is not None]
    reasons = [
        f"'{check.require}' fails {_when(check)}" + (f", and is worst at {check.pocket}." if check.pocket else ".")
        for check in failed
    ]
    if instability := internals(result).instability:
        reasons.append(instability.text[0].upper() + instability.text[1:])
    firsts = {(event.kind, event.part): event for event in reversed(result.events)}
    for event in reversed(firsts.values()):
        when = TIME.format(event.time)
        if event.kind == "touchdown":
            reasons.append(f"{event.pocket or event.part} touches down after {when}, {_detail(event)}.")
        elif event.kind == "accumulator_empty":
            reasons.append(f"{event.part} runs empty after {when}.")
        elif event.kind == "standstill":
            reasons.append(f"{event.part} stands still after {when}.")
        elif event.kind == "lift_off":
            reasons.append(f"{event.part} lifts off after {when}.")

    applied = [check for check in result.checks if check.passed is not None]
    if not internals(result).solution.completed:
        return (
            f"INCOMPLETE: the solver stopped at {TIME.format(internals(result).solution.trajectory.end_time)}.",
            reasons,
        )
    if failed:
        return f"FAIL: {len(failed)} of {len(result.checks)} checks failed.", reasons
    if instability:
        return "FAIL: the machine is unstable.", reasons
    if not result.checks:
        return "DONE: there is no check.", reasons
    if unproven := len(result.checks) - len(applied):
        return f"UNPROVEN: {len(applied)} of {len(result.checks)} checks held, and {unproven} never applied.", reasons
    if internals(result).caveats:
        return "UNPROVEN: no check failed, but the warnings say what the run did not try.", reasons
    return f"PASS: {len(applied)} of {len(result.checks)} checks held.", reasons


def _when(check: Verdict) -> str:
    first, last = (TIME.format(time or 0.0) for time in (check.failed_at, check.recovered_at))
    return f"from {first} on" if check.recovered_at is None else f"between {first} and {last}"


def check_rows(result: Result) -> Rows:
    rows = []
    for check, found in zip(result.scenario.checks, result.checks, strict=True):
        text = check.require + (f" while {check.while_}" if check.while_ else "")
        text += f" after {TIME.format(check.after)}" if check.after else ""
        text += f" before {TIME.format(check.before)}" if check.before is not None else ""
        kind = internals(result).solution.system.signal_kind(found.signal)
        worst = "" if found.worst is None else f"{number_text(found.worst, kind)} {kind.unit}"
        outcome = (
            "held so far" if found.passed and not internals(result).solution.completed else _OUTCOMES[found.passed]
        )
        rows.append([text, outcome, worst, "" if found.time is None else TIME.format(found.time)])
    if not any(found.pocket for found in result.checks):
        return ["check", "verdict", "worst", "at"], rows
    return ["check", "verdict", "worst", "at", "pocket"], [
        [*r, c.pocket] for r, c in zip(rows, result.checks, strict=True)
    ]


def event_rows(result: Result) -> Rows:
    rows = [
        [TIME.format(e.time), e.kind.replace("_", " "), e.pocket or e.part, _detail(e)]
        for e in result.events[:_MOST_EVENTS]
    ]
    if len(result.events) > _MOST_EVENTS:
        rows.append(["", "", "", f"and {len(result.events) - _MOST_EVENTS} more, which the JSON summary lists"])
    return ["time", "event", "part", "detail"], rows


def contact_rows(result: Result) -> Rows:
    rows = [
        [
            each.bearing,
            STRESS.format(each.seat_pressure, 3),
            STRESS.format(each.max_seat_pressure, 3),
            f"{number_text(each.rubbing_energy, ENERGY, 3)} {ENERGY.unit}",
        ]
        for each in result.contacts
    ]
    return ["in contact", "seat pressure", "allowed", "rubbing energy"], rows


def _detail(event: Occurrence) -> str:
    return (
        "standing still" if event.kind == "touchdown" and abs(event.details.get("speed", inf)) < _STILL else event.text
    )
