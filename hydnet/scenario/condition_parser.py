"""Conditions such as "line.pressure < 80 bar and spindle.speed > 10 rpm". They are parsed, never evaluated as code."""

import re
from collections.abc import Callable

from hydnet.errors import InputError, all_faults, collecting
from hydnet.network.system import MINUS
from hydnet.scenario.conditions import Condition, Inequality
from hydnet.units import difference_of
from hydnet.units.kind import Kind

MOST_COMPARISONS = 100

_INEQUALITY = re.compile(r"([\w.-]+)(?: - ([\w.-]+))? ?([<>])=? ?([^<>=]+)")
_SIGNS = str.maketrans("≤≦\uff1c≥≧\uff1e", "<<<>>>")
_SWITCH = re.compile(r"(not )?([\w-]+\.on)")


def parse_condition(text: str, kind_of: Callable[[str], Kind]) -> Condition:
    """`kind_of` raises InputError for a name that the condition may not use."""
    tidy = " ".join(text.translate(_SIGNS).replace(" − ", " - ").split())
    clauses = [re.split(" (?:and|AND|And) ", joined) for joined in re.split(" (?:or|OR|Or) ", tidy)]
    if sum(map(len, clauses)) > MOST_COMPARISONS:
        raise InputError.at("", f"a condition may have {MOST_COMPARISONS} comparisons; split it")
    alternatives: list[list[Inequality]] = [[] for _ in clauses]
    with all_faults() as faults:
        for joined, inequalities in zip(clauses, alternatives, strict=True):
            for clause in joined:
                with collecting(faults):
                    inequalities.append(_inequality(clause, kind_of))
    return Condition(text, tuple(map(tuple, alternatives)))


def _inequality(clause: str, kind_of: Callable[[str], Kind]) -> Inequality:
    if switch := _SWITCH.fullmatch(clause):
        clause = f"{switch[2]} {'<' if switch[1] else '>'} 0.5"
    if not (found := _INEQUALITY.fullmatch(clause)):
        fix = "write it like \"pad.gap > 10 um\", joined by 'and' or 'or', without brackets"
        raise InputError.at("", f"cannot read '{clause[:80]}'; {fix}")
    signal, other, sign, limit = found.groups()
    kind = kind_of(signal)
    if other is not None:
        if (its := kind_of(other)).si != kind.si:
            raise InputError.at("", f"{signal} is a {kind.name} and {other} a {its.name}; subtract like from like")
        signal, kind = f"{signal}{MINUS}{other}", difference_of(kind)
    try:
        value = kind.parse(limit)
    except ValueError as error:
        raise InputError.at("", f"{signal}: {error}") from None
    return Inequality(signal, 1.0 if sign == ">" else -1.0, value, kind, abs(value) or kind.usual_size, limit)
