"""Conditions such as "line.pressure < 80 bar and spindle.speed > 10 rpm". They are parsed, never evaluated as code."""

import re
from collections.abc import Callable

from hydnet.errors import InputError, all_faults, collecting
from hydnet.scenario.conditions import Condition, Inequality
from hydnet.units.kind import Kind

MOST_COMPARISONS = 100

_INEQUALITY = re.compile(r"([\w.-]+) ?([<>])=? ?([^<>=]+)")


def parse_condition(text: str, kind_of: Callable[[str], Kind]) -> Condition:
    """`kind_of` raises InputError for a name that the condition may not use."""
    clauses = re.split(" (?:and|AND|And) ", " ".join(text.replace("≤", "<").replace("≥", ">").split()))
    if len(clauses) > MOST_COMPARISONS:
        raise InputError.at("", f"a condition may have {MOST_COMPARISONS} comparisons; split it")
    inequalities: list[Inequality] = []
    with all_faults() as faults:
        for clause in clauses:
            with collecting(faults):
                inequalities.append(_inequality(clause, kind_of))
    return Condition(text, tuple(inequalities))


def _inequality(clause: str, kind_of: Callable[[str], Kind]) -> Inequality:
    found = _INEQUALITY.fullmatch(clause)
    if not found and " or " in clause.lower():
        raise InputError.at("", "comparisons are joined by 'and' only; for 'or', write one event or check for each")
    if not found:
        raise InputError.at("", f"cannot read '{clause[:80]}'; write it like \"pad.gap > 10 um\", joined by 'and'")
    signal, sign, limit = found.groups()
    kind = kind_of(signal)
    try:
        value = kind.parse(limit)
    except ValueError as error:
        raise InputError.at("", f"{signal}: {error}") from None
    return Inequality(signal, 1.0 if sign == ">" else -1.0, value, kind, abs(value) or kind.usual_size)
