"""What the brief of a whole spindle asks for."""

from itertools import product
from math import hypot
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from hydnet.briefs.brief import Brief
from hydnet.briefs.tables import TAKEN_NAMES, LoadName, Material, PointLoad, RestrictorChoice, load_combinations
from hydnet.laws.materials import USUAL_MATERIAL
from hydnet.parts import Oil
from hydnet.parts.base.geometry import three
from hydnet.tables.table import Table
from hydnet.tables.validation import KeyFault
from hydnet.units import (
    GAP,
    GRAVITY,
    LENGTH,
    TEMPERATURE,
    Gap,
    Inertia,
    Length,
    Mass,
    Pressure,
    ShaftSpeed,
    Stiffness,
    Temperature,
    TemperatureRise,
    Time,
)

MOST_LOADS = 3
COLLAR = 0.02
"""The width of the thrust collar, which lies midway between the journals."""
JOURNALS, FACES = ("front", "rear"), ("thrust_front", "thrust_rear")
_TAKEN_NAMES = (*TAKEN_NAMES, *JOURNALS, *FACES, "spindle", "drive", "tool", "low_pressure", "laws")


class Journals(Table):
    diameter: Length = Field(gt=0, description="of the shaft")
    length: Length = Field(gt=0, description="of each")
    gap: Gap = Field(gt=0, description="radial, with the shaft centred")
    pockets: int = Field(4, ge=3, le=12, description="in each")
    groove_width: Length | None = Field(None, gt=0, description="of drain grooves between the pockets, if any")


class Collar(Table):
    outer_diameter: Length = Field(gt=0, description="of both faces")
    inner_diameter: Length = Field(gt=0, description="of both faces")
    gap: Gap = Field(gt=0, description="on each face, with the shaft centred")


class SpindleKeys(Brief):
    """The shaft lies along x, with the tool at +x and the origin midway between the journals. z is up."""

    mass: Mass = Field(gt=0, description="of the rotor")
    inertia: Annotated[tuple[Inertia, Inertia, Inertia], BeforeValidator(three)] = Field(description="about x, y and z")
    centre_of_mass: Length = Field(0.0, description="along x")
    span: Length = Field(gt=0, description="between the middles of the journals")
    tool: Length = Field(description="along x, where `stiffness` counts")
    journals: Journals = Field(description="both are alike")
    thrust: Collar = Field(description="a collar with a ring-shaped pocket on each face")
    loads: dict[LoadName, PointLoad] = Field({}, description="by name")
    shaft_speed: ShaftSpeed = Field(gt=0, description="at work")
    allowed_displacement: Gap = Field(gt=0, description="the most that weight and loads may close any gap")
    stiffness: Stiffness | None = Field(None, gt=0, description="the least, radially at the tool of a rigid shaft")
    max_temperature_rise: TemperatureRise | None = Field(None, gt=0, description="of the oil through any bearing")
    oil: Oil = Field(description="as in a model; its films follow their heat")
    temperatures: tuple[Temperature, ...] = Field((), max_length=2, description="the coldest and the warmest supply")
    gap_tolerance: Gap = Field(0.0, ge=0, description="by which all gaps may be larger or smaller")
    restrictor: RestrictorChoice = Field(
        default_factory=lambda: RestrictorChoice.model_validate({}), description="one to each pocket"
    )
    max_supply_pressure: Pressure = Field(100e5, gt=0, le=350e5, description="up to which it is chosen")
    recess_depth: Length = Field(1e-3, gt=0, description="below the lands")
    contact_gap: Gap = Field(3e-6, gt=0, description="roughness and flatness")
    material: Material = Field(USUAL_MATERIAL, description="of the lands")
    stop_time: Time = Field(10.0, gt=0, le=3600, description="in which the drive brakes it")

    def check(self) -> None:
        if self.least_gap - self.allowed_displacement <= 1.5 * self.contact_gap:
            fix = "lessen it or gap_tolerance, or widen the gaps"
            raise KeyFault("allowed_displacement", f"leaves too little of the gap above contact_gap; {fix}")
        if self.span < self.journals.length + COLLAR:
            least = LENGTH.format(self.journals.length + COLLAR)
            raise KeyFault("span", f"leaves no room for the collar between the journals; make it at least {least}")
        if not self.journals.diameter <= self.thrust.inner_diameter < self.thrust.outer_diameter:
            raise KeyFault("thrust.inner_diameter", "must lie between the journals' diameter and outer_diameter")
        if self.restrictor.type == "flow_divider":
            raise KeyFault("restrictor.type", "a divider is for tables and slides; choose another kind")
        if self.temperatures and self.oil.viscosity is not None:
            raise KeyFault("temperatures", "a fixed oil.viscosity does not follow them; give the oil's grade instead")
        if min(self.inertia) <= 0:
            raise KeyFault("inertia", "all three moments must be above zero")
        if len(self.loads) > MOST_LOADS:
            raise KeyFault("loads", f"there are more than {MOST_LOADS}; merge those that always act together")
        for name in self.loads.keys() & set(_TAKEN_NAMES):
            raise KeyFault(f"loads.{name}", "the model needs this name for something else; rename the load")

    @property
    def least_gap(self) -> float:
        return min(self.journals.gap, self.thrust.gap) - self.gap_tolerance

    def combinations(self) -> list[tuple[str, ...]]:
        return load_combinations(self.loads)

    def corners(self) -> dict[str, dict[str, Any]]:
        """By name, the changes to its model. The first is the nominal state."""
        found: dict[str, dict[str, Any]] = {"nominal": {}}
        shifts = dict.fromkeys((-self.gap_tolerance, self.gap_tolerance))
        for temperature, shift in product(self.temperatures or [self.oil.temperature], shifts):
            name = TEMPERATURE.format(temperature) + (f", gaps {'+' * (shift > 0)}{GAP.format(shift)}" if shift else "")
            gaps = {"journal_gap": self.journals.gap + shift, "thrust_gap": self.thrust.gap + shift}
            found[name] = {"oil.temperature": TEMPERATURE.format(temperature)}
            found[name] |= {f"parameters.{key}": GAP.format(gap, 6) for key, gap in gaps.items()}
        return found if self.temperatures or self.gap_tolerance else {"nominal": {}}

    def load_torques(self) -> list[float]:
        """The moment of each combination of loads about the shaft. A positive one aids the model's rotation."""
        moments = {name: float(load.at_origin()[3]) for name, load in self.loads.items()}
        return [sum((moments[name] for name in names), 0.0) for names in self.combinations()]

    def reactions(self, names: tuple[str, ...]) -> tuple[float, float]:
        """The load on the more loaded journal, and that along the shaft, under the weight and these loads."""
        weight = PointLoad.model_validate({"position": (self.centre_of_mass, 0.0, 0.0), "fz": -self.mass * GRAVITY})
        fx, fy, fz, _, my, mz = sum((self.loads[name].at_origin() for name in names), weight.at_origin()).tolist()
        return max(hypot(fy / 2 + way * mz / self.span, fz / 2 - way * my / self.span) for way in (-1, 1)), fx
