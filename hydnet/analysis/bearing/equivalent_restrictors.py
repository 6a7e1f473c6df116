"""Restrictors of each kind that pass the same flow between the same two pressures."""

from dataclasses import dataclass
from math import pi, sqrt

from scipy.optimize import brentq

from hydnet.design.feeds import capillary_length
from hydnet.laws import restrictors as laws

_CAPILLARY_BORES, _CAPILLARY_REYNOLDS = 100, 1000
_DISCHARGE_COEFFICIENT = 0.6
_REGULATOR_DROP = 10e5
_PM_PROGRESSION = 3.0


@dataclass(frozen=True)
class RestrictorDuty:
    """What one restrictor has to do, in SI."""

    flow: float
    pocket_pressure: float
    feed_pressure: float
    viscosity: float
    density: float


def equivalent_restrictors(duty: RestrictorDuty) -> dict[str, dict[str, float]]:
    """The keys of each, by its type. What the duty leaves open is given a typical value."""
    drop = duty.feed_pressure - duty.pocket_pressure
    bore = max(
        (duty.flow / drop / laws.capillary_conductance(1.0, _CAPILLARY_BORES, duty.viscosity)) ** (1 / 3),
        laws.tube_reynolds(duty.flow, 1.0, duty.viscosity, duty.density) / _CAPILLARY_REYNOLDS,
    )
    length = capillary_length(bore, duty.flow / drop, duty.viscosity)
    return {
        "capillary": {"diameter": bore, "length": length},
        "orifice": {"diameter": _orifice_bore(duty, drop), "discharge_coefficient": _DISCHARGE_COEFFICIENT},
        "flow_regulator": {"flow": duty.flow, "min_pressure_drop": min(_REGULATOR_DROP, drop / 2)},
        "pm_regulator": {
            "q0": duty.flow / _pm_flow_per_q0(duty, drop),
            "kr": _PM_PROGRESSION,
            "rated_pressure": duty.feed_pressure,
            "rated_viscosity": duty.viscosity,
        },
    }


def _orifice_bore(duty: RestrictorDuty, drop: float) -> float:
    def excess(bore: float) -> float:
        creeping = laws.orifice_creeping_drop(bore, _DISCHARGE_COEFFICIENT, duty.viscosity, duty.density)
        return laws.orifice_flow(drop, pi * bore**2 / 4, _DISCHARGE_COEFFICIENT, duty.density, creeping) - duty.flow

    ideal = sqrt(duty.flow / laws.orifice_flow(drop, pi / 4, _DISCHARGE_COEFFICIENT, duty.density, 0.0))
    return brentq(excess, ideal / 2, 1e4 * ideal, xtol=1e-15)


def _pm_flow_per_q0(duty: RestrictorDuty, drop: float) -> float:
    feed = duty.feed_pressure
    regulated = laws.pm_regulated_flow(duty.pocket_pressure, feed, 1.0, _PM_PROGRESSION, feed, 1.0)
    return laws.passive_flow(regulated, laws.pm_open_conductance(1.0, _PM_PROGRESSION, feed) * drop, 1.0)
