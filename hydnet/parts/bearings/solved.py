"""Coefficients from the film's pressure field, as an option of a bearing.

They are solved when the bearing is checked and kept as quantities of its own, so that one system of equations still
serves all its sizes.
"""

from dataclasses import replace
from math import cos, pi
from typing import Literal, Self

from pydantic import Field

from hydnet.laws.film import PadShape
from hydnet.laws.film_mesh import Cell
from hydnet.parts.base import Fixed, KeyFault, Table
from hydnet.parts.bearings.bearing import Bearing
from hydnet.units import Angle, Area, Number

_MOST_UNEQUAL = 1e5
_MOST_UNEQUAL_LANDS = 100


class SolvedFilm(Table):
    """Per pocket. A `reach` is a mean of cos(angle from the pocket's middle), on a ring times r / mean radius."""

    effective_area: Fixed[Area] = Field(description="not projected")
    flow_coefficient: Fixed[Number] = Field(description="to the drain")
    bridge_coefficient: Fixed[Number] = Field(description="the flow coefficient to each neighbour")
    squeeze_ratio: Fixed[Number] = Field(description="squeeze coefficient of the lands over effective area squared")
    radial_squeeze_ratio: Fixed[Number] = Field(description="the same for a journal's shift")
    load_reach: Fixed[Number] = Field(description="of the pressure")
    flow_reach: Fixed[Number] = Field(description="of the flow")
    flow_half_angle: Fixed[Angle] = Field(description="of the arc that has the flow's reach")
    area_growth: Fixed[Number] = Field(description="of a journal's projected area per relative eccentricity")

    @classmethod
    def of(cls, cell: Cell) -> Self:
        from scipy.optimize import brentq
        from scipy.special import sinc

        from hydnet.laws.film_field import solve

        even, wave = solve(cell)
        area, flow = even.effective_area, even.flow_coefficient
        # A wave of pressure adds the flow to both neighbours to that to the drain.
        step = 2 - 2 * cos(cell.length / cell.radius)
        flow_reach = wave.flow_change / flow
        found = {
            "effective_area": area,
            "flow_coefficient": flow,
            "bridge_coefficient": max(wave.flow_coefficient - flow, 0.0) / step if cell.bridged else 0.0,
            "squeeze_ratio": even.squeeze_coefficient / area**2,
            "radial_squeeze_ratio": wave.squeeze_coefficient / area**2,
            "load_reach": wave.effective_area / area,
            "flow_reach": flow_reach,
            "flow_half_angle": pi * brentq(lambda x: sinc(x) - min(max(flow_reach, 1e-9), 1 - 1e-9), 0, 1, xtol=1e-15),
            "area_growth": wave.area_change / area,
        }
        return cls.model_validate(found)

    def laid_over(self, shape: PadShape) -> PadShape:
        """A flat pocket's closed form, with what the field knows better."""
        return replace(
            shape,
            effective_area=self.effective_area,
            flow_coefficient=self.flow_coefficient,
            squeeze_coefficient=self.squeeze_ratio * self.effective_area**2,
        )


class SolvableBearing(Bearing, abstract=True):
    """A bearing whose `check` ends with `solve_film`. Its `solved` is None wherever the closed forms serve."""

    coefficients: Literal["closed_form", "field"] = Field(
        "closed_form", description="of load, flow and squeeze; the film's pressure field is right for wide lands too"
    )
    solved: SolvedFilm | None = Field(None, exclude=True, repr=False)

    def solve_film(self, cell: Cell | None) -> None:
        """`cell` is None for an outline whose closed form is exact."""
        if self.coefficients != "field" or cell is None:
            return
        lands = (cell.end, *cell.sides)
        sizes = (*lands, cell.recess_length, cell.recess_width)
        fix = 'for the field to be solved; check the sizes, or take "closed_form"'
        if max(sizes) > _MOST_UNEQUAL * min(sizes):
            raise KeyFault("coefficients", f"a land or the recess is too thin {fix}")
        if max(lands) > _MOST_UNEQUAL_LANDS * min(lands):
            raise KeyFault("coefficients", f"one land is over {_MOST_UNEQUAL_LANDS} times another: too unequal {fix}")
        self.derive(solved=SolvedFilm.of(cell))
