"""What is doubtful about a steady state as a whole."""

from collections.abc import Iterator
from math import isclose

from hydnet.analysis.state.effects import no_effect_warnings, steady_effects
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.equilibrium import lift_warnings, uniqueness_warnings
from hydnet.analysis.steady.film_heating import film_heating_warnings
from hydnet.analysis.steady.interlocks import interlock_warnings
from hydnet.facade import internals

_SPEED_TOLERANCE = 0.01
_STILL = 1e-3
"""Speeds that differ by less than this, in rad/s or m/s, are the same."""


def steady_warnings(point: MachineState) -> list[str]:
    """Of a steady state, but for an instability, which a linear analysis gives as its verdict."""
    return (
        machine_warnings(point) + point.range_warnings + no_effect_warnings(steady_effects(point), "this steady state")
    )


def machine_warnings(point: MachineState) -> list[str]:
    """Those that a run which starts from this state gives too."""
    seated = lift_warnings(point.system, point.setting.parameters, point.states)
    return [
        *internals(point.model).warnings,
        *uniqueness_warnings(point),
        *_speed_warnings(point),
        *seated,
        *interlock_warnings(point),
        *film_heating_warnings(point),
    ]


def _speed_warnings(point: MachineState) -> Iterator[str]:
    """A drive overrides its body's own `speed`."""
    for name, body in point.system.ledger.bodies.items():
        own = internals(point.model).parameter(f"{name}.speed")
        if body.is_fed and own.value:
            yield f"{name}: a cylinder or motor sets its speed, so {name}.speed has no effect; remove it"
        if not body.actuators or body.is_fed:
            continue
        speed = point[f"{name}.speed"]
        if own.value and not _same_speed(speed, own.value):
            runs = f"{name}: it runs at {own.kind.format(speed if abs(speed) > _STILL else 0.0)}"
            yield f"{runs}, not at {name}.speed, since a drive or brake acts on it; set the drive's speed instead"


def _same_speed(one: float, other: float) -> bool:
    return isclose(one, other, rel_tol=_SPEED_TOLERANCE, abs_tol=_STILL)
