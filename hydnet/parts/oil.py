"""The oil: a model's one table that is not a part."""

import re
from typing import Annotated, Any

from pydantic import Field

from hydnet.laws import oil
from hydnet.laws.maths import Scalar, maximum
from hydnet.laws.oil import COLDEST, HOTTEST
from hydnet.parts.base import Fixed, KeyFault, OilState, Table
from hydnet.units import (
    KINEMATIC_VISCOSITY,
    TEMPERATURE,
    VISCOSITY,
    Density,
    Expansion,
    KinematicViscosity,
    Modulus,
    Number,
    Share,
    SpecificHeat,
    Temperature,
    Viscosity,
)
from hydnet.units.doubts import Usual


class Oil(Table):
    """A mineral oil. Its viscosity comes from a grade, from two points, or is fixed."""

    grade: str | None = Field(None, description='such as "ISO VG 46"')
    viscosity_index: Fixed[Number] = Field(100.0, ge=0, le=400, description="of the grade, after ASTM D2270")
    viscosity_40: KinematicViscosity | None = Field(None, gt=0, description="at 40 degC")
    viscosity_100: KinematicViscosity | None = Field(None, gt=0, description="at 100 degC")
    viscosity: Viscosity | None = Field(None, gt=0, description="at every temperature; dynamic or kinematic")
    temperature: Temperature = Field(
        oil.AT_40, description="of all the oil; with film_heating, of the supply; with a reservoir, at a cold start"
    )
    density: Annotated[Density, Usual(400.0, 3000.0)] = Field(gt=0, description="at 40 degC")
    thermal_expansion: Fixed[Expansion] = Field(7e-4, ge=0, le=3e-3, description="by volume")
    bulk_modulus: Annotated[Fixed[Modulus], Usual(1e8, 1e11)] = Field(1.4e9, ge=1e6, description="without air")
    air_content: Fixed[Share] = Field(1e-3, ge=0, le=0.5, description="undissolved, by volume at 0 bar")
    specific_heat: SpecificHeat = Field(1950.0, gt=0, description="at constant pressure")
    film_heating: bool = Field(False, description="each film follows its own heat; with a reservoir, it always does")

    @classmethod
    def prepare(cls, keys: dict[str, Any]) -> dict[str, Any]:
        kinematic = as_kinematic(keys.get("viscosity"))
        return keys if kinematic is None else keys | {"viscosity": kinematic}

    def check(self) -> None:
        if not COLDEST <= self.temperature <= HOTTEST:
            span = f"{TEMPERATURE.format(COLDEST)} and {TEMPERATURE.format(HOTTEST)}"
            raise KeyFault(
                "temperature", f"the oil's laws hold between {span}, not at {TEMPERATURE.format(self.temperature)}"
            )
        ways = [key for key in ("grade", "viscosity_40", "viscosity") if getattr(self, key) is not None]
        if len(ways) != 1:
            fix = f'; set {ways[0]} = "unset" to drop it' if ways else ""
            raise KeyFault("viscosity", f"give one of grade, viscosity_40 with viscosity_100, or viscosity{fix}")
        if (self.viscosity_40 is None) != (self.viscosity_100 is None):
            raise KeyFault("viscosity_100", "viscosity_40 and viscosity_100 go together; give both or neither")
        if "viscosity_index" in self._given and self.grade is None:
            raise KeyFault("viscosity_index", "it has no effect without a grade; remove it")
        if self.grade is not None:
            at_40 = _mid_point(self.grade)
            self.derive(viscosity_40=at_40, viscosity_100=oil.viscosity_100_from_index(at_40, self.viscosity_index))
        if self.viscosity_40 and self.viscosity_100 and not 0.3e-6 < self.viscosity_100 <= self.viscosity_40:
            raise KeyFault("viscosity_100", "must lie between 0.3 mm^2/s and viscosity_40, since oil thins as it warms")
        if as_kinematic(self._given.get("viscosity")) is not None:
            self.derive(viscosity=self.viscosity * oil.density(self.temperature, self.density, self.thermal_expansion))

    def assumptions(self) -> list[str]:
        return super().assumptions() + (["viscosity_100"] if self.grade else [])

    def at(self, temperature: Scalar) -> OilState:
        density = oil.density(temperature, self.density, self.thermal_expansion)
        viscosity = self.viscosity
        if viscosity is None:
            viscosity = density * oil.kinematic_viscosity(temperature, self.viscosity_40, self.viscosity_100)
        air = maximum(self.air_content, oil.LEAST_AIR)
        return OilState(temperature, viscosity, density, self.specific_heat, self.bulk_modulus, air)


def as_kinematic(viscosity: Any) -> float | None:
    """The value, if it is typed in a kinematic unit."""
    try:
        VISCOSITY.parse(viscosity)
    except ValueError:
        try:
            return KINEMATIC_VISCOSITY.parse(viscosity)
        except ValueError:
            pass
    return None


def _mid_point(grade: str) -> float:
    found = re.fullmatch(r"(?:ISO)?[ -]*(?:VG)?[ -]*([0-9]{1,4})", grade.strip().upper())
    if not found or int(found[1]) not in oil.ISO_GRADES:
        grades = ", ".join(map(str, oil.ISO_GRADES))
        raise KeyFault("grade", f"unknown grade '{grade}'; write \"ISO VG 46\", with one of {grades}")
    return oil.ISO_GRADES[int(found[1])] * 1e-6
