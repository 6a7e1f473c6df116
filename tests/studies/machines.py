"""The round pad of `cases/` worked out by hand, from the formulas of any textbook (Rowe, Bassani and Piccigallo)."""

from math import log, pi

import hydnet
from tests.support import CASES

VISCOSITY = 0.04
WEIGHT = 2000 * 9.80665
AREA = pi * (0.1**2 - 0.07**2) / (2 * log(0.1 / 0.07))
POCKET = WEIGHT / AREA
CAPILLARY = pi * 0.8e-3**4 / (128 * VISCOSITY * 0.3)
"""Its conductance."""


def flow_at(gap, pocket=POCKET):
    return pi * gap**3 * pocket / (6 * VISCOSITY * log(0.1 / 0.07))


def gap_at(supply, conductance=CAPILLARY, pocket=POCKET):
    return (conductance * (supply - pocket) / flow_at(1.0, pocket)) ** (1 / 3)


def supply_for(gap):
    return POCKET + flow_at(gap) / CAPILLARY


def stiffness_at(supply, gap):
    return 3 * WEIGHT * (1 - POCKET / supply) / gap


def hold_a_minute(changes=None):
    return hydnet.load_scenario(CASES / "hold_a_minute.toml").with_changes(changes or {})


def passes(scenario, changes):
    return hydnet.simulate(scenario.with_changes(changes)).passed
