"""The tables within briefs: loads, restrictor and material."""

from collections.abc import Collection
from dataclasses import fields
from itertools import combinations
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import AfterValidator, Field

from hydnet.design import feeds, ways
from hydnet.design.balance import Array
from hydnet.laws.materials import known_material
from hydnet.parts.base.force_and_moment import ForceAndMoment
from hydnet.parts.base.part import checked_name
from hydnet.tables.table import Table
from hydnet.tables.validation import KeyFault
from hydnet.units import Length, Number, PressureDrop

Material = Annotated[str, AfterValidator(known_material)]
LoadName = Annotated[str, AfterValidator(checked_name)]

_FEEDS: dict[str, Any] = {
    "capillary": feeds.CapillaryFeed,
    "orifice": feeds.OrificeFeed,
    "flow_regulator": feeds.ConstantFeed,
    "flow_divider": feeds.DividerFeed,
    "pm_regulator": feeds.ProgressiveFeed,
}


class PointLoad(ForceAndMoment):
    """A force and a moment on the body."""

    def at_origin(self, position: Any = None) -> Array:
        """Its force and moment there, when it acts at its own position or at another."""
        force, moment = ways.resultant([(position or self.position, (self.fx, self.fy, self.fz))])
        return np.array([*force, *np.add(moment, (self.mx, self.my, self.mz))])


class BearingLoad(PointLoad):
    workpiece: bool = Field(False, description="it is there at start-up, and turns with a table")


class RestrictorChoice(Table):
    """The kind of restrictor. Its size is what the handbook finds."""

    type: Literal["capillary", "orifice", "flow_regulator", "flow_divider", "pm_regulator"] = Field(
        "capillary", description="as in a model"
    )
    diameter: Length | None = Field(None, gt=0, description="of a capillary")
    discharge_coefficient: Number | None = Field(None, gt=0, le=1, description="of an orifice")
    min_pressure_drop: PressureDrop | None = Field(
        None, gt=0, description="of a flow regulator, or of a divider with its own"
    )
    kr: Number | None = Field(None, ge=1, le=20, description="of a PM regulator")

    def check(self) -> None:
        own = {each.name for each in fields(_FEEDS[self.type])}
        for key in self._settings().keys() - own:
            raise KeyFault(key, f"is not chosen for a restrictor of type '{self.type}'; remove it")

    def feed(self) -> feeds.Feed:
        return _FEEDS[self.type](**self._settings())

    def _settings(self) -> dict[str, float]:
        return {key: value for key, value in self if isinstance(value, float)}


TAKEN_NAMES = (
    *("pump", "relief", "check", "accumulator", "outlet", "line", "tank", "oil", "parameters"),
    *("format", "title", "source", "assumed", "gravity", "extends", "model", "events", "checks"),
)
"""The model needs these, so no load may have one."""


def load_combinations(loads: Collection[str]) -> list[tuple[str, ...]]:
    """Each load may act or not. The first combination has none."""
    return [names for count in range(len(loads) + 1) for names in combinations(loads, count)]
