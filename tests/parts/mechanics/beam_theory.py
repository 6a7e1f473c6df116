"""Timoshenko's beam solved without elements or modes: by the unit-load integral, and by transfer matrices."""

from math import pi

import numpy as np
from scipy.linalg import expm
from scipy.optimize import brentq

YOUNG, POISSON, DENSITY = 210e9, 0.3, 7850.0
SHEAR = YOUNG / (2 * (1 + POISSON))


def properties(diameter, bore=0.0):
    """Area, second moment, and shear stiffness with the coefficient of Cowper (1966)."""
    area, moment, m = pi * (diameter**2 - bore**2) / 4, pi * (diameter**4 - bore**4) / 64, bore / diameter
    kappa = 6 * (1 + POISSON) * (1 + m**2) ** 2 / ((7 + 6 * POISSON) * (1 + m**2) ** 2 + (20 + 12 * POISSON) * m**2)
    return area, moment, kappa * SHEAR * area


def compliance(sections, forces, others=None):
    """Bending's and shear's part of the work of one balanced set of (place, force) on the line of another.

    Sections are (from, to, diameter, bore).
    """
    bending = shear = 0.0
    for start, end, *sizes in sections:
        _, moment, shear_stiffness = properties(*sizes)
        edges = np.linspace(start, end, 20_001)
        x, step = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
        shears = [sum(force * (x > at) for at, force in each) for each in (forces, others or forces)]
        moments = [sum(force * np.maximum(x - at, 0) for at, force in each) for each in (forces, others or forces)]
        bending += moments[0] @ moments[1] * step / (YOUNG * moment)
        shear += shears[0] @ shears[1] * step / shear_stiffness
    return bending, shear


def with_reactions(place, first, second):
    """A unit force, and what two simple supports answer."""
    share = (place - first) / (second - first)
    return [(place, 1.0), (first, share - 1), (second, -share)]


def whirl_frequencies(pieces, speed, highest):
    """In Hz, of a free-ended rotor's circular whirl: forward at a positive speed in rad/s, and else backward.

    Pieces in order: ("shaft", length, diameter, bore), ("disc", mass, polar, diametral) and ("pin",).
    """

    def determinant(frequency):
        omega = 2 * pi * frequency
        # Rows: deflection, tilt, moment, shear force. Columns: the unknowns, which each pin adds its reaction to.
        state, conditions = np.eye(4, 2 + sum(kind == "pin" for kind, *_ in pieces)) * [[1], [1], [0], [0]], []
        for kind, *sizes in pieces:
            if kind == "shaft":
                area, moment, shear = properties(*sizes[1:])
                rotary = DENSITY * moment * omega * (omega - 2 * speed)
                slopes = [
                    [0, 1, 0, 1 / shear],
                    [0, 0, 1 / (YOUNG * moment), 0],
                    [0, -rotary, 0, -1],
                    [-DENSITY * area * omega**2, 0, 0, 0],
                ]
                state = expm(np.array(slopes) * sizes[0]) @ state
            elif kind == "disc":
                mass, polar, diametral = sizes
                state[2] -= omega * (diametral * omega - polar * speed) * state[1]
                state[3] -= mass * omega**2 * state[0]
            else:
                conditions.append(state[0].copy())
                state[3, 1 + len(conditions)] += 1.0
        return np.linalg.det([*conditions, state[2], state[3]])

    grid = np.geomspace(highest / 100, highest, 60)
    changes = np.flatnonzero(np.diff(np.sign([determinant(each) for each in grid])))
    return [brentq(determinant, grid[place], grid[place + 1], rtol=1e-8) for place in changes]
