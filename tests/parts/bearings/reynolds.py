"""Reynolds' equation for a whole bearing by finite volumes. It shares no code and no method with the package.

The film lies on a surface of revolution: `angle` goes round it, and `y` along its meridian.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

DRAIN, LAND = -1, 0


def lines(edges, cells):
    """Grid lines through all edges, crowded towards each."""
    shares = (1 - np.cos(np.linspace(0, np.pi, cells + 1)[1:])) / 2
    return np.concatenate([edges[:1], *(a + (b - a) * shares for a, b in pairwise(edges))])


@dataclass
class Solution:
    pressures: np.ndarray
    flows: np.ndarray
    forces: np.ndarray
    """Pressure times area at each node."""
    angle: np.ndarray
    y: np.ndarray

    def load(self, weight=lambda angle, y: 1.0):
        return np.sum(self.forces * weight(self.angle, self.y))


@dataclass
class Film:
    """`angles` span one turn. `zones` gives DRAIN, LAND or a pocket's number for each node."""

    angles: np.ndarray
    ys: np.ndarray
    radius: object
    zones: object

    def solve(self, gap, viscosity, feed, closing=lambda angle, y: 0.0, speed=0.0):
        """Each pocket is fed with feed[0] - feed[1] p. The runner turns at `speed`."""
        angle, y = np.meshgrid(self.angles[:-1], self.ys, indexing="ij")
        zone = self.zones(angle, y)
        pockets, on_land = zone.max(), zone == LAND
        size = pockets + on_land.sum()
        index = np.where(zone == DRAIN, size, zone - 1)
        index[on_land] = np.arange(pockets, size)

        step, rise = np.diff(self.angles)[:, None], np.diff(self.ys)[None, :]
        wide = (step + np.roll(step, 1)) / 2
        high = np.convolve(rise[0], [0.5, 0.5])[None, :]
        area = self.radius(y) * wide * high
        round_gap, y_between = gap(angle + step / 2, y), y[:, :-1] + rise / 2
        links = [
            (index, np.roll(index, -1, axis=0), round_gap**3 * high / (self.radius(y) * step)),
            (index[:, :-1], index[:, 1:], gap(angle[:, :-1], y_between) ** 3 * self.radius(y_between) * wide / rise),
        ]
        a, b, conductance = (np.concatenate([link[part].ravel() for link in links]) for part in range(3))
        a, b, conductance = a[a != b], b[a != b], conductance[a != b] / (12 * viscosity)
        entries = np.r_[conductance, conductance, -conductance, -conductance]
        matrix = sparse.csc_array((entries, (np.r_[a, b, a, b], np.r_[a, b, b, a])), shape=(size + 1,) * 2)[:-1, :-1]

        dragged = speed * self.radius(y) * round_gap / 2 * high
        gained = closing(angle, y) * area + np.roll(dragged, 1, axis=0) - dragged
        source = np.bincount(index.ravel(), gained.ravel(), size + 1)[:-1]
        source[:pockets] += feed[0]
        droop = np.zeros(size)
        droop[:pockets] = feed[1]
        pressure = spsolve(sparse.csc_array(matrix + sparse.diags_array(droop)), source, permc_spec="MMD_AT_PLUS_A")
        flows = feed[0] - feed[1] * pressure[:pockets]
        return Solution(pressure[:pockets], flows, np.r_[pressure, 0.0][index] * area, angle, y)


def track(count, first, recess_angle, pad_angle, edges, radius, cells=10):
    """Pockets centred from the angle `first` on, between four `edges` in y. Without a `pad_angle`, no grooves."""
    pitch = 2 * np.pi / count
    halves = [recess_angle / 2, *([] if pad_angle is None else [pad_angle / 2])]
    marks = sorted(first + pocket * pitch + way * half for pocket in range(count) for half in halves for way in (-1, 1))

    def zones(angle, y):
        pocket = np.round((angle - first) / pitch)
        aside = np.abs(angle - first - pocket * pitch)
        in_recess = (aside <= recess_angle / 2 + 1e-9) & (y >= edges[1] - 1e-12) & (y <= edges[2] + 1e-12)
        drained = (y <= edges[0] + 1e-12) | (y >= edges[3] - 1e-12) | (aside >= (pad_angle or np.inf) / 2 - 1e-9)
        return np.where(drained, DRAIN, np.where(in_recess, pocket % count + 1, LAND)).astype(int)

    return Film(lines([*marks, marks[0] + 2 * np.pi], cells), lines(edges, cells), radius, zones)


def journal(part, cells=24):
    """The film of a `journal_bearing`; y is along the shaft."""
    half, pad_angle = part.length / 2, part.pocket_angle + 4 * part.land / part.diameter if part.grooves else None
    edges = [-half, part.land - half, half - part.land, half]
    return track(part.pockets, part.angle, part.pocket_angle, pad_angle, edges, lambda y: part.diameter / 2, cells)


def ring(part, cells=16):
    """The film of a `thrust_ring` with sharp recesses; y is the radius."""
    inner, outer, half = part.inner_diameter / 2, part.outer_diameter / 2, part.recess_width / 2
    middle, pitch = (inner + outer) / 2, 2 * np.pi / part.pockets
    span = pitch - (part.groove_width or 0.0) / middle
    recess_angle = span - (outer - inner - 2 * half) / middle
    edges = [inner, middle - half, middle + half, outer]
    pad_angle = span if part.groove_width else None
    return track(part.pockets, part.angle + pitch / 2, recess_angle, pad_angle, edges, lambda y: y, cells)


def one_recess(edges, radius, cells=200):
    """A single recess all round, between the middle two of four `edges`. If the first two are equal, it is a cap."""

    def zones(angle, y):
        in_recess = (y >= edges[1] - 1e-12) & (y <= edges[2] + 1e-12)
        return np.where(in_recess, 1, np.where((y <= edges[0] + 1e-12) | (y >= edges[3] - 1e-12), DRAIN, LAND))

    return Film(np.linspace(0, 2 * np.pi, 5), lines(sorted(set(edges)), cells), radius, zones)


def capillary_feed(supply, restrictor, viscosity):
    conductance = np.pi * restrictor.diameter**4 / (128 * viscosity * restrictor.length)
    return supply * conductance, conductance
