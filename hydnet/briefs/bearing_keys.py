"""What the briefs of all hydrostatic bearings ask for."""

from typing import Any, ClassVar, Literal

from pydantic import Field

from hydnet.briefs.brief import Brief
from hydnet.briefs.tables import TAKEN_NAMES, BearingLoad, LoadName, Material, RestrictorChoice, load_combinations
from hydnet.design.axes import Axis, OpposedAxis, RadialAxis
from hydnet.design.faces import Face
from hydnet.laws.materials import USUAL_MATERIAL
from hydnet.parts import Oil
from hydnet.tables.validation import KeyFault
from hydnet.units import GAP, GRAVITY, Gap, Length, Mass, Number, Pressure, Stiffness, TemperatureRise, Time

MOST_LOADS = 5
RECESS_RATIOS = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9)


class BearingKeys(Brief):
    """A subclass lays out the faces."""

    body: ClassVar[str]
    free: ClassVar[tuple[str, ...]]

    mass: Mass = Field(gt=0, description="that the bearing always carries")
    gravity: Literal["-z", "none"] = Field("-z", description='"none" if other bearings take the weight')
    loads: dict[LoadName, BearingLoad] = Field({}, description="by name")
    gap: Gap = Field(gt=0, description="under the weight alone; of a journal, when centred")
    allowed_displacement: Gap = Field(gt=0, description="the most that the loads may change any gap")
    stiffness: Stiffness | None = Field(None, gt=0, description="the least, in the nominal state")
    max_temperature_rise: TemperatureRise | None = Field(
        None, gt=0, description="of the oil in any pocket, in the nominal state"
    )
    oil: Oil = Field(description="as in a model")
    restrictor: RestrictorChoice = Field(
        default_factory=lambda: RestrictorChoice.model_validate({}), description="one to each pocket"
    )
    supply_pressure: Pressure | None = Field(None, gt=0, le=350e5, description="if it is not to be chosen")
    max_supply_pressure: Pressure = Field(100e5, gt=0, le=350e5, description="up to which it is chosen")
    recess_ratio: Number | None = Field(None, ge=0.05, le=0.98, description="recess over pad, if not to be chosen")
    pressure_ratio: Number | None = Field(None, gt=0, lt=1, description="pocket over supply pressure, where it is free")
    recess_depth: Length = Field(1e-3, gt=0, description="below the lands")
    contact_gap: Gap = Field(3e-6, gt=0, description="roughness and flatness")
    material: Material = Field(USUAL_MATERIAL, description="of the lands")
    stop_time: Time = Field(2.0, gt=0, le=3600, description="from losing the supply to standstill")

    @property
    def speed(self) -> float:
        raise NotImplementedError

    @property
    def moves(self) -> str | None:
        """The working motion."""
        raise NotImplementedError

    def axes(self, ratio: float) -> tuple[Axis, ...]:
        raise NotImplementedError

    def placing(self, face: Face) -> dict[str, Any]:
        """The type of a face's part in the model, and its keys other than the sizes."""
        raise NotImplementedError

    def inertia(self) -> tuple[float, float, float] | None:
        """A guess, where the body is free to tilt."""
        return None

    def as_applied(self, load: BearingLoad) -> BearingLoad:
        return load

    def positions(self, load: BearingLoad) -> list[Any]:
        """Where a load may be."""
        return [load.position]

    @property
    def weight(self) -> float:
        return 0.0 if self.gravity == "none" else self.mass * GRAVITY

    @property
    def recess_ratios(self) -> list[float]:
        """Those that the closed forms are good for."""
        least = max(face.least_ratio for axis in self.axes(RECESS_RATIOS[-1]) for face in axis.faces)
        return [ratio for ratio in RECESS_RATIOS if ratio >= least]

    def check(self) -> None:
        if self.gap - self.allowed_displacement <= 1.5 * self.contact_gap:
            most = GAP.format(self.gap - 1.5 * self.contact_gap)
            fix = f"keep it below {most}" if self.gap > 1.5 * self.contact_gap else "widen the gap"
            raise KeyFault("allowed_displacement", f"leaves too little of the gap above contact_gap; {fix}")
        if self.supply_pressure is not None and "max_supply_pressure" in self._given:
            raise KeyFault("max_supply_pressure", "has no effect beside supply_pressure; remove one of the two")
        if len(self.loads) > MOST_LOADS:
            raise KeyFault("loads", f"there are more than {MOST_LOADS}; merge those that always act together")
        axes = self.axes(RECESS_RATIOS[-1])
        taken = {self.body, *TAKEN_NAMES, *(face.name for axis in axes for face in axis.faces)}
        for name in self.loads.keys() & taken:
            raise KeyFault(f"loads.{name}", "the model needs this name for something else; rename the load")
        preloaded = [isinstance(axis, OpposedAxis | RadialAxis) for axis in axes]
        if not self.weight and not all(preloaded):
            raise KeyFault("gravity", "without keepers, only the weight holds the body on its pockets; remove it")
        if self.pressure_ratio is not None and not any(preloaded):
            raise KeyFault("pressure_ratio", "the weight fixes the pocket pressure here; remove it")

    def combinations(self) -> list[tuple[str, ...]]:
        return load_combinations(self.loads)
