"""Restrictors of each kind that pass the same flow between the same two pressures."""

from math import pi, sqrt

from scipy.optimize import brentq

from hydnet.design.feeds import CapillaryFeed, ConstantFeed, Duty, OrificeFeed, ProgressiveFeed
from hydnet.laws import restrictors as laws

_CAPILLARY_BORES, _CAPILLARY_REYNOLDS = 100, 1000


def equivalent_restrictors(duty: Duty) -> dict[str, dict[str, float]]:
    """The keys of each, by its type. What the duty leaves open is given the handbook's typical value."""
    bore = max(
        (duty.flow / duty.drop / laws.capillary_conductance(1.0, _CAPILLARY_BORES, duty.oil.viscosity)) ** (1 / 3),
        laws.tube_reynolds(duty.flow, 1.0, duty.oil.viscosity, duty.oil.density) / _CAPILLARY_REYNOLDS,
    )
    return {
        "capillary": CapillaryFeed(bore).size(duty),
        "orifice": _orifice(duty, OrificeFeed.discharge_coefficient),
        "flow_regulator": ConstantFeed(min(ConstantFeed.min_pressure_drop, duty.drop / 2)).size(duty),
        "pm_regulator": _pm_regulator(duty, ProgressiveFeed.kr),
    }


def _orifice(duty: Duty, coefficient: float) -> dict[str, float]:
    """Unlike the handbook's, it allows for creeping flow."""

    def excess(bore: float) -> float:
        creeping = laws.orifice_creeping_drop(bore, coefficient, duty.oil.viscosity, duty.oil.density)
        return laws.orifice_flow(duty.drop, pi * bore**2 / 4, coefficient, duty.oil.density, creeping) - duty.flow

    ideal = sqrt(duty.flow / laws.orifice_flow(duty.drop, pi / 4, coefficient, duty.oil.density, 0.0))
    return {"diameter": brentq(excess, ideal / 2, 1e4 * ideal, xtol=1e-15), "discharge_coefficient": coefficient}


def _pm_regulator(duty: Duty, kr: float) -> dict[str, float]:
    """Unlike the handbook's, it may be saturated."""
    regulated = laws.pm_regulated_flow(duty.pressure, duty.supply, 1.0, kr, duty.supply, 1.0)
    per_q0 = laws.passive_flow(regulated, laws.pm_open_conductance(1.0, kr, duty.supply) * duty.drop, 1.0)
    return ProgressiveFeed(kr).size(duty) | {"q0": duty.flow / per_q0}
