"""A stepped round Timoshenko beam with rigid discs, as finite elements. Unlike other laws, it takes floats only."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import ceil, pi

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hydnet.laws.maths import Array

DEGREE = 4
"""Of the polynomials in an element. It holds the static line under point loads and own weight, so nothing locks."""
MONOMIALS = np.linalg.inv(np.vander(np.linspace(0.0, 1.0, DEGREE + 1), increasing=True))
"""From the values at an element's nodes to the coefficients of 1, t, t^2, ..., where t runs from 0 to 1."""
SAME_PLACE = 1e-4
"""Places nearer than this share of the length share a node."""


def ring_area(diameter: float, bore: float) -> float:
    return pi * (diameter**2 - bore**2) / 4


def second_moment(diameter: float, bore: float) -> float:
    """Of a ring's area, about a diameter. The polar one is twice as large."""
    return pi * (diameter**4 - bore**4) / 64


def shear_coefficient(diameter: float, bore: float, poissons_ratio: float) -> float:
    """Cowper's (1966) for a tube: 0.886 for solid steel, and 0.53 for a thin wall."""
    squared = (bore / diameter) ** 2
    wall = (1 + squared) ** 2
    return 6 * (1 + poissons_ratio) * wall / ((7 + 6 * poissons_ratio) * wall + (20 + 12 * poissons_ratio) * squared)


@dataclass(frozen=True)
class Span:
    """A length of one cross-section."""

    length: float
    diameter: float
    bore: float


@dataclass(frozen=True)
class Lump:
    """A rigid disc, joined to the beam at its centre of mass."""

    place: float
    mass: float
    polar_inertia: float
    diametral_inertia: float


@dataclass(frozen=True)
class Beam:
    """Spans end to end from `start`, all of one material."""

    start: float
    spans: tuple[Span, ...]
    lumps: tuple[Lump, ...]
    youngs_modulus: float
    poissons_ratio: float
    density: float

    @cached_property
    def steps(self) -> Array:
        """Where the spans begin and end."""
        return self.start + np.cumsum([0.0, *(span.length for span in self.spans)])

    @property
    def length(self) -> float:
        return float(self.steps[-1] - self.start)

    def as_lump(self) -> Lump:
        """The whole beam with its discs, as if it were rigid."""
        middles = (self.steps[:-1] + self.steps[1:]) / 2
        lumps = [*self.lumps, *(cylinder(at, span, self.density) for at, span in zip(middles, self.spans, strict=True))]
        mass = sum(lump.mass for lump in lumps)
        centre = sum(lump.mass * lump.place for lump in lumps) / mass
        diametral = sum(lump.diametral_inertia + lump.mass * (lump.place - centre) ** 2 for lump in lumps)
        return Lump(float(centre), mass, sum(lump.polar_inertia for lump in lumps), float(diametral))


def cylinder(place: float, span: Span, density: float) -> Lump:
    mass = density * ring_area(span.diameter, span.bore) * span.length
    polar = 2 * density * second_moment(span.diameter, span.bore) * span.length
    return Lump(place, mass, polar, polar / 2 + mass * span.length**2 / 12)


class Elements:
    """The matrices of a free beam, whose elements end at each step, disc and one of `places`.

    A field is given by its values at the `nodes`. Stretching has one, the shift along the axis. Bending in one
    plane has two, one after the other: the deflection, and the tilt of the cross-section.
    """

    def __init__(self, beam: Beam, places: Iterable[float], longest: float) -> None:
        self.beam = beam
        self.edges = _edges(beam, [*beam.steps, *(lump.place for lump in beam.lumps), *places], longest)
        lengths = np.diff(self.edges)[:, None]
        self.nodes = np.append(self.edges[:-1, None] + lengths * np.arange(DEGREE) / DEGREE, self.edges[-1])

        roots, weights = np.polynomial.legendre.leggauss(DEGREE + 1)
        points = (self.edges[:-1, None] + lengths * (roots + 1) / 2).ravel()
        self._weights = (lengths * weights / 2).ravel()
        self._values, self._slopes = self.values_at(points), self._slopes_at(points)
        self._at_lumps = self.values_at([lump.place for lump in beam.lumps])

        spans = [beam.spans[index] for index in np.searchsorted(beam.steps, points) - 1]
        self._area = np.array([ring_area(span.diameter, span.bore) for span in spans])
        self._moment = np.array([second_moment(span.diameter, span.bore) for span in spans])
        self._shear_share = np.array([shear_coefficient(s.diameter, s.bore, beam.poissons_ratio) for s in spans])

    def values_at(self, places: ArrayLike) -> Array:
        """One row a place: the weight of each node in a field's value there."""
        elements, within = self._locate(places)
        return self._spread(elements, np.vander(within, DEGREE + 1, increasing=True) @ MONOMIALS)

    def bending_stiffness(self) -> Array:
        """The energy is the integral of E I tilt'^2 + kappa G A (deflection' - tilt)^2, halved."""
        shear_modulus = self.beam.youngs_modulus / (2 * (1 + self.beam.poissons_ratio))
        curvature = np.hstack([np.zeros_like(self._slopes), self._slopes])
        shear = np.hstack([self._slopes, -self._values])
        flexure = self._integral(self.beam.youngs_modulus * self._moment, curvature)
        return flexure + self._integral(self._shear_share * shear_modulus * self._area, shear)

    def stretching_stiffness(self) -> Array:
        return self._integral(self.beam.youngs_modulus * self._area, self._slopes)

    def mass(self) -> Array:
        return self._inertia(self._area, [lump.mass for lump in self.beam.lumps])

    def diametral_inertia(self) -> Array:
        return self._inertia(self._moment, [lump.diametral_inertia for lump in self.beam.lumps])

    def polar_inertia(self) -> Array:
        return self._inertia(2 * self._moment, [lump.polar_inertia for lump in self.beam.lumps])

    def _inertia(self, per_density: Array, of_lumps: Sequence[float]) -> Array:
        lumped = self._at_lumps.T * np.array(of_lumps) @ self._at_lumps
        return self._integral(self.beam.density * per_density, self._values) + lumped

    def _integral(self, factor: Array, rows: Array) -> Array:
        return rows.T * (factor * self._weights) @ rows

    def _slopes_at(self, places: Array) -> Array:
        elements, within = self._locate(places)
        slopes = np.vander(within, DEGREE, increasing=True) * np.arange(1, DEGREE + 1) @ MONOMIALS[1:]
        return self._spread(elements, slopes / np.diff(self.edges)[elements, None])

    def _locate(self, places: ArrayLike) -> tuple[NDArray[np.intp], Array]:
        places = np.asarray(places, dtype=float)
        elements = np.searchsorted(self.edges[1:-1], places)
        return elements, (places - self.edges[elements]) / np.diff(self.edges)[elements]

    def _spread(self, elements: NDArray[np.intp], weights: Array) -> Array:
        rows = np.zeros((len(elements), len(self.nodes)))
        np.put_along_axis(rows, DEGREE * elements[:, None] + np.arange(DEGREE + 1), weights, axis=1)
        return rows


def _edges(beam: Beam, places: Iterable[float], longest: float) -> Array:
    corners, end, near = [beam.start], beam.steps[-1], SAME_PLACE * beam.length
    for place in sorted(places):
        if corners[-1] + near < place < end - near:
            corners.append(place)
    pieces = (np.linspace(a, b, ceil((b - a) / longest), endpoint=False) for a, b in pairwise([*corners, end]))
    return np.concatenate([*pieces, [end]])
