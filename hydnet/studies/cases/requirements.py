"""What can be required of a steady state: a condition on its metrics, or one of a few words."""

from collections.abc import Callable
from functools import partial
from typing import Any

import casadi as ca

from hydnet.analysis.steady.equilibrium import lift_warnings
from hydnet.errors import InputError, suggest
from hydnet.laws.maths import Scalar, choose, magnitude, maximum, minimum
from hydnet.network.system import MINUS, System
from hydnet.parts.base.ledger import Limit
from hydnet.scenario.condition_parser import parse_condition
from hydnet.scenario.conditions import Condition, Inequality
from hydnet.studies.cases.outcome import NO_MARGIN, Margin
from hydnet.studies.cases.steady_metrics import SteadyMetrics, steady_kind
from hydnet.units import SHARE

Requirement = Callable[[SteadyMetrics], list[Margin]]

VALID, STABLE, LIFTS = "valid", "stable", "lifts"

_HAIR = 1e-12


def requirement(text: str, system: System) -> Requirement:
    """Raises InputError for text that is none."""
    words: dict[str, Requirement] = {VALID: _valid, STABLE: _stable, LIFTS: _lifts}
    if text.strip() in words:
        return words[text.strip()]
    if text.strip().isalpha():
        raise InputError.at("", f"'{text[:80]}' is no condition like \"pad.gap > 10 um\"; {suggest(text, words)}")
    return partial(_holds, parse_condition(text, partial(steady_kind, system)))


def requirement_doubts(text: str, system: System) -> list[str]:
    return [] if text.strip().isalpha() else parse_condition(text, partial(steady_kind, system)).doubts


def _holds(condition: Condition, metrics: SteadyMetrics) -> list[Margin]:
    """A margin for each inequality; of several alternatives, that of the one which decides."""
    alternatives = [[_margin(condition.text, each, metrics) for each in joined] for joined in condition.alternatives]
    if len(alternatives) == 1:
        return alternatives[0]
    return [max((min(joined, key=_size) for joined in alternatives), key=_size)]


def _size(margin: Margin) -> float:
    return margin.margin or 0.0


def _margin(text: str, inequality: Inequality, metrics: SteadyMetrics) -> Margin:
    values: Any = [metrics[name] for name in inequality.signal.split(MINUS)]
    if None in values:
        return Margin(text, NO_MARGIN, reading=f"no {inequality.signal}")
    value, pocket = values[0] - sum(values[1:]), metrics.point.governing_pocket(inequality.signal)
    return Margin(text, float(inequality.margin(value)), value, inequality.kind.format(value), pocket=pocket)


def _valid(metrics: SteadyMetrics) -> list[Margin]:
    """One margin for each way in which a law can leave its range, such as turbulence or saturation."""
    point = metrics.point
    limits = [limit for limit in point.system.ledger.limits if limit.build_up is None]
    kernel = point.system.kernel("limit margins", lambda: (x for each in limits for x in (_share(each), each.value)))
    least: dict[str, Margin] = {}
    for limit, (margin, value) in zip(limits, point.evaluate(kernel).reshape(-1, 2).tolist(), strict=True):
        # A warning that is a plain yes or no says no with an excess of exactly zero.
        margin = margin or 1.0
        if limit.text not in least or margin < (least[limit.text].margin or 0.0):
            reading = limit.kind.format(value, 3)
            text = f"{VALID} (else {limit.part}: {limit.text.replace('{}', '...')})"
            least[limit.text] = Margin(text, margin, value, reading)
    return list(least.values()) or [Margin(VALID, 1.0)]


def _share(limit: Limit) -> Scalar:
    """An excess that is the difference between the value and a bound counts as a share of that bound."""
    excess, value = ca.SX(limit.excess), ca.SX(limit.value)
    if excess.is_op(ca.OP_SUB):
        for side in (0, 1):
            if ca.is_equal(excess.dep(side), value, 1) or (limit.kind is SHARE and excess.dep(1 - side).is_constant()):
                bound = magnitude(excess.dep(1 - side))
                # A share that is whole is as far from a bound of 99 % as it can be.
                room = choose(bound < 1, minimum(bound, 1 - bound), bound) if limit.kind is SHARE else bound
                return -excess / maximum(room, _HAIR)
    return -excess


def _stable(metrics: SteadyMetrics) -> list[Margin]:
    """Its margin is the least damping ratio."""
    ratio, is_stable = metrics.stability.least_damping_ratio, metrics.stability.stable
    margin = max(ratio, _HAIR) if is_stable else min(ratio, -_HAIR)
    where = f", where {metrics.stability.branch}" if metrics.stability.branch else ""
    return [Margin(STABLE, margin, ratio, f"damping ratio {ratio:.3g}{where}")]


def _lifts(metrics: SteadyMetrics) -> list[Margin]:
    point = metrics.point
    doubts = lift_warnings(point.system, point.setting.parameters, point.states)
    return [Margin(LIFTS, NO_MARGIN if doubts else 1.0, reading="; ".join(doubts))]
