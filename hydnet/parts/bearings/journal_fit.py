"""A journal's film field, as polynomials in each pocket's own eccentricity.

The whole film is solved at some places of the shaft, and each pocket gives one sample at each. What is fitted is mostly
a factor on the closed forms, so that those carry the steep part and a tilt.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from math import ceil, pi
from typing import Any, Self

import numpy as np
from pydantic import Field

from hydnet.cache import remembered
from hydnet.laws import journal
from hydnet.laws.film_mesh import Cell
from hydnet.laws.journal import FITTED_UP_TO
from hydnet.laws.journal_field import JournalField, PocketCoefficients
from hydnet.laws.maths import Array, Scalar
from hydnet.parts.base import Fixed, Table
from hydnet.parts.bearings.journal_strips import Eccentricity, Strips
from hydnet.units import Number

_ECCENTRICITIES = (0.15, 0.35, 0.55, 0.7, 0.8, 0.88, FITTED_UP_TO)
_DIRECTIONS = 12
"""At least so many on each side of a pocket's middle."""
_FINENESS = 4
_LEAST_BRIDGE = 1e-6
_FORMS = {
    "outflow": (8, True, False),
    "bridge": (6, True, True),
    "area": (10, True, False),
    "area_across": (6, False, True),
    "whole_area": (6, True, False),
    "spot_place": (5, True, True),
    "spot_squeeze": (5, True, True),
    "drag": (4, True, False),
}
"""Each polynomial's degree, and whether it has an even and an odd part. Near its peak, the load must be very exact."""


class Surface(Table):
    """A function of the eccentricity: the part that is the same on both sides of the pocket, and the rest."""

    degree: int
    even: tuple[Fixed[Number], ...] = Field(())
    odd: tuple[Fixed[Number], ...] = Field(())

    def parts(self, at: Eccentricity) -> tuple[Scalar, Scalar]:
        even = journal.even_polynomial(*at, self.even, self.degree) if self.even else 0.0
        return even, at[1] * journal.even_polynomial(*at, self.odd, self.degree - 1) if self.odd else 0.0

    def at(self, at: Eccentricity) -> Scalar:
        return sum(self.parts(at))


class FittedFilm(Table):
    """The lands squeeze as two spots would, whose places and sizes give them the field's damping in every direction.

    The one ahead is fitted, and the one behind is its mirror image.
    """

    outflow: Surface = Field(description="the logarithm of the field's over the closed form's")
    bridge: Surface = Field(description="likewise")
    area: Surface = Field(description="towards the middle, over the closed form's")
    area_across: Surface = Field(description="likewise")
    whole_area: Surface | None = Field(None, description="not projected, over the closed form's; of a cone alone")
    spot_place: Surface = Field(description="the tangent of half its angle")
    spot_squeeze: Surface = Field(description="the logarithm of its squeeze coefficient over the closed form's")
    drag: Surface = Field(description="over that of lands with the gaps of the two spots")

    @classmethod
    @lru_cache(maxsize=256)
    @remembered
    def of(cls, cell: Cell, strips: Strips) -> Self:
        field, count = JournalField(cell, strips.pockets, _FINENESS), ceil(_DIRECTIONS / strips.pockets)
        directions = (np.arange(count) + 0.5) * pi / strips.pockets / count
        places = [(0.0, 0.0), *((size, direction) for size in _ECCENTRICITIES for direction in directions)]
        solutions = [field.solve(*place) for place in places]
        samples = [_sample(each, strips) for solution in solutions for each in (solution, _mirrored(solution))]
        fit = _Fit(np.concatenate([at for at, _ in samples]))
        values = {name: np.concatenate([found[name] for _, found in samples]) for name in samples[0][1]}
        surfaces: dict[str, Any] = {name: fit.of(values[name], *form) for name, form in _FORMS.items()}
        surfaces |= {} if cell.taper else {"whole_area": None}
        return cls.model_construct(**surfaces)


def _mirrored(solution: PocketCoefficients) -> PocketCoefficients:
    flip = np.array([1.0, -1.0])
    flipped = {"eccentricity": solution.eccentricity * flip, "area": solution.area * flip}
    return replace(
        solution, bridge=np.roll(solution.bridge, 1), squeeze=solution.squeeze * np.outer(flip, flip), **flipped
    )


def _sample(solution: PocketCoefficients, strips: Strips) -> tuple[Array, dict[str, Array]]:
    at = (solution.eccentricity[:, 0], solution.eccentricity[:, 1])
    # With S the symmetric root of the matrix, the outer products of S (1, 1) and of S (1, -1) add up to twice it.
    sizes, axes = np.linalg.eigh(solution.squeeze)
    root = axes * np.sqrt(np.maximum(sizes, 0.0))[:, None, :] @ axes.transpose(0, 2, 1)
    spots = [root @ (1.0, way) / np.sqrt(2) for way in (1, -1)]
    angles = [np.arctan2(spot[:, 1], spot[:, 0]) for spot in spots]
    gaps = [1 - at[0] * np.cos(angle) - at[1] * np.sin(angle) for angle in angles]
    end, side = strips.squeeze_coefficients
    found = {
        "outflow": np.log(solution.outflow / strips.outflow(1.0, at, (at, at))),
        "bridge": np.log(np.maximum(solution.bridge / strips.broad_bridge(1.0, at), _LEAST_BRIDGE)),
        "area": solution.area[:, 0] / strips.effective_area,
        "area_across": solution.area[:, 1] / strips.effective_area,
        "whole_area": solution.whole_area / strips.whole_area,
        "spot_place": np.tan(angles[0] / 2),
        "spot_squeeze": np.log((spots[0] ** 2).sum(axis=1) * gaps[0] ** 3 / (2 * end + side)),
        "drag": 2 * solution.drag / (1 / gaps[0] + 1 / gaps[1]),
    }
    return solution.eccentricity, found


@dataclass(frozen=True)
class _Fit:
    """Least squares that weigh the centre most, where a bearing works and its stiffness is read."""

    places: Array

    def of(self, values: Array, degree: int, has_even: bool, has_odd: bool) -> Surface:
        x, y = self.places.T
        even = [x**i * y ** (2 * j) for i, j in journal.powers(degree)] * has_even
        odd = [x**i * y ** (2 * j + 1) for i, j in journal.powers(degree - 1)] * has_odd
        weights = 1 / (0.01 + x**2 + y**2)
        found = np.linalg.lstsq(np.column_stack(even + odd) * weights[:, None], values * weights)[0].tolist()
        return Surface.model_construct(degree=degree, even=tuple(found[: len(even)]), odd=tuple(found[len(even) :]))
