"""What several cases need."""

from math import ceil

import numpy as np

from hydnet.design import feeds
from hydnet.design.balance import Pockets, Support
from hydnet.design.feeds import CapillaryFeed, ConstantFeed
from hydnet.laws import film

AMPLE_SUPPLY = 1e9


def viscosity(given):
    return given.kinematic_viscosity * given.density


def conductance(given, flow_coefficient, gap=None):
    return film.film_conductance(flow_coefficient, gap or given.film, viscosity(given))


def whole_megapascals(pressure):
    return ceil(pressure / 1e6) * 1e6


def capillary_pair(areas, gap, pressures, supply):
    """A main pad and its keeper. The one motion is the opening of the main pad's gap."""
    return Support(Pockets.lumped(areas, 1.0, [[1], [-1]]), CapillaryFeed(), gap, np.array(pressures), supply)


def on_constant_flows(areas, pushes, gap, pressures):
    pockets = Pockets.lumped(areas, 1.0, pushes)
    return Support(pockets, ConstantFeed(), gap, np.ones(len(pushes)) * pressures, AMPLE_SUPPLY)


def suffixed(values, suffix):
    return {f"{name}_{suffix}": value for name, value in values.items()}


def prefixed(prefix, values):
    return {f"{prefix}_{name}": value for name, value in values.items()}


def named_in(case_values, values):
    """Those of our values that a case has."""
    return {name: value for name, value in values.items() if name in case_values}


def capillary_length(diameter, conductance, viscosity):
    """For this flow per pressure drop."""
    return feeds.capillary_length(diameter, feeds.Duty(conductance, 0.0, 1.0, feeds.Fluid(viscosity, 0.0, 0.0)))
