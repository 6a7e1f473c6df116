"""Coefficients from the film's pressure field.

They are solved when the model is made, and kept as quantities of the bearing, so that one system of equations still
serves all its sizes.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache, reduce
from math import cos
from typing import Any, Literal, Self

from pydantic import Field

from hydnet.cache import remembered
from hydnet.laws.corrections import Correction, Laws
from hydnet.laws.film import PadShape
from hydnet.laws.film_mesh import Cell
from hydnet.laws.maths import magnitude, maximum, minimum
from hydnet.parts.base import Fixed, KeyFault, Table
from hydnet.parts.base.corrections import warn_of_error
from hydnet.parts.base.equations import Equations
from hydnet.parts.base.part import Part
from hydnet.parts.bearings.bearing import Bearing
from hydnet.units import Area, Number

_MOST_UNEQUAL = 1e5
_MOST_UNEQUAL_LANDS = 100
_FINE, _COARSE = 8, 3
"""The coarse mesh is good to 1 %, which is enough to tell how far the closed forms are off."""


class SolvedFilm(Table):
    """Of a flat pocket. A `reach` is a mean of cos(angle from the pocket's middle) times r / mean radius."""

    effective_area: Fixed[Area] = Field(description="as of a flat pad")
    flow_coefficient: Fixed[Number] = Field(description="to the drain")
    bridge_coefficient: Fixed[Number] = Field(description="the flow coefficient to each neighbour")
    squeeze_ratio: Fixed[Number] = Field(description="squeeze coefficient of the lands over effective area squared")
    load_reach: Fixed[Number] = Field(description="of the pressure")
    flow_reach: Fixed[Number] = Field(description="of the flow")

    @classmethod
    @lru_cache(maxsize=256)
    @remembered
    def of(cls, cell: Cell, fineness: int) -> Self:
        from hydnet.laws.film_field import solve

        even, wave = solve(cell, fineness)
        area, flow = even.effective_area, even.flow_coefficient
        # A wave of pressure adds the flow to both neighbours to that to the drain.
        step = 2 - 2 * cos(cell.length / cell.radius)
        found = {
            "effective_area": area,
            "flow_coefficient": flow,
            "bridge_coefficient": max(wave.flow_coefficient - flow, 0.0) / step if cell.bridged else 0.0,
            "squeeze_ratio": even.squeeze_coefficient / area**2,
            "load_reach": wave.effective_area / area,
            "flow_reach": wave.flow_change / flow,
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
    """A bearing whose `check` ends with `check_field`. Its `solved` is None where there is no field to solve."""

    coefficients: Literal["closed_form", "field"] | None = Field(
        None,
        description="of load, flow and squeeze; by default the field, and under the handbook's laws the closed form",
    )
    solved: Any = Field(None, exclude=True, repr=False)

    def cell(self) -> Cell | None:
        """What to solve the field on. None for an outline whose closed form is exact."""
        raise NotImplementedError

    def solve(self, cell: Cell, is_in_use: bool) -> Table:
        return SolvedFilm.of(cell, _FINE if is_in_use else _COARSE)

    @property
    def field(self) -> Any:
        """`solved`, if it is in use."""
        return self.solved if self.coefficients == "field" else None

    def check_field(self) -> None:
        if self.coefficients == "field" and (obstacle := _obstacle(self.cell())):
            raise KeyFault(
                "coefficients", f'{obstacle} for the field to be solved; check the sizes, or take "closed_form"'
            )

    def under(self, laws: Laws) -> Self:
        choice = self._given.get("coefficients") or ("field" if Correction.FILM_FIELD in laws else "closed_form")
        cell = self.cell()
        solved = None if cell is None or _obstacle(cell) else self.solve(cell, choice == "field")
        return super().under(laws).model_copy(update={"coefficients": choice, "solved": solved})

    def warnings(self, parts: Mapping[str, Part]) -> Iterator[str]:
        if self.coefficients == "field" and (obstacle := _obstacle(self.cell())):
            yield f"{obstacle} for its field to be solved, so it has the closed forms; check its sizes"

    def equations(self, eq: Equations) -> None:
        super().equations(eq)
        if self.solved is not None and self.field is None and not eq.ledger.switches:
            self._warn_of_closed_form(eq)

    def _warn_of_closed_form(self, eq: Equations) -> None:
        """The pockets of a flat bearing are all off alike, but those of a journal by where the shaft is."""
        twin, pockets = self.model_copy(update={"coefficients": "field"}), self.each or (self,)
        errors = []
        for number, pocket in enumerate(pockets if self.mixes_its_oil else pockets[:1], 1):
            closed, field = (each.lay_out(eq, number, pocket) for each in (self, twin))
            leaks = [each.outflow + sum(each.bridges[n] for n in closed.bridges) for each in (closed, field)]
            errors += [closed.effective_area / field.effective_area - 1, leaks[0] / maximum(leaks[1], 1e-30) - 1]
        text = 'its closed forms are off by about {} in a pocket\'s load or flow; take coefficients = "field"'
        warn_of_error(eq, minimum(reduce(maximum, map(magnitude, errors)), 9.99), text)


def _obstacle(cell: Cell | None) -> str:
    """Why its field cannot be solved, if it cannot."""
    if cell is None:
        return ""
    lands = (cell.end, *cell.sides)
    sizes = (*lands, cell.recess_length, cell.recess_width)
    if max(sizes) > _MOST_UNEQUAL * min(sizes):
        return "a land or the recess is too thin"
    if max(lands) > _MOST_UNEQUAL_LANDS * min(lands):
        return f"one land is over {_MOST_UNEQUAL_LANDS} times another: too unequal"
    return ""
