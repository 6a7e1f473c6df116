from collections.abc import Iterator, Mapping
from typing import Annotated

from pydantic import Field

from hydnet.errors import InputError
from hydnet.laws import heat, smoothing
from hydnet.laws.maths import Scalar
from hydnet.laws.oil import COLDEST, HOTTEST
from hydnet.parts.base import TANK, Equations, Fixed, KeyFault, Part, Tap
from hydnet.parts.base.ledger import ReservoirOil
from hydnet.parts.base.state import Role
from hydnet.parts.base.symbols import Symbol
from hydnet.units import (
    FLOW,
    LENGTH,
    POWER,
    TEMPERATURE,
    THERMAL_CONDUCTANCE,
    VOLUME,
    ZERO_CELSIUS,
    Area,
    Kind,
    Temperature,
    ThermalConductance,
    Volume,
)

HeatCapacity = Annotated[float, Kind("heat capacity", "J/K", "kJ/K")]

_AGEING = ZERO_CELSIUS + 80
_UNCOVERING = 0.02
"""The share of its usable oil over which the suction pipe goes from oil to air."""
_SPILLING_TIME = 0.1
"""Seconds in which the oil above the rim runs off."""


class Reservoir(Part):
    """An open tank of well-mixed oil at 0 bar. With one in the model, every loss heats the oil."""

    circuit_symbol = Symbol("M-10 -4V10H10V-4M-10 1H10")
    assumed_by_default = ("wall_conductance",)

    volume: Fixed[Volume] = Field(gt=0, description="of the oil in it at the start")
    capacity: Fixed[Volume] | None = Field(None, gt=0, description="the volume at which it overflows")
    min_volume: Fixed[Volume] = Field(0.0, ge=0, description="left in it when its pumps draw only air")
    area: Fixed[Area] | None = Field(None, gt=0, description="of the oil's surface; it gives the signal `level`")
    wall_conductance: ThermalConductance | None = Field(
        None, ge=0, description="to the room; by default, 12 W/(m^2 K) on a cube of its size as written"
    )
    ambient_temperature: Temperature = Field(ZERO_CELSIUS + 20, ge=COLDEST, le=HOTTEST, description="of the room")
    heat_capacity: Fixed[HeatCapacity] = Field(0.0, ge=0, description="of the metal that warms with its oil")
    warmed_up: bool = Field(True, description="in a steady state; if false, that holds it at oil.temperature")
    dry_sump: bool = Field(False, description="it is meant to be pumped down to min_volume, so that is no fault")

    node: Tap = Field(TANK, description="one reservoir must stand on `tank`")

    def check(self) -> None:
        if self.capacity is not None and self.capacity < self.volume:
            raise KeyFault("capacity", f"must hold the volume of {VOLUME.format(self.volume)}")
        if self.min_volume >= self.volume:
            raise KeyFault("min_volume", f"must be below the volume of {VOLUME.format(self.volume)}")
        if self.dry_sump and self.node == TANK:
            raise KeyFault("dry_sump", "the reservoir on `tank` feeds the machine; give a sump a node of its own")
        if self.wall_conductance is None:
            self.derive(wall_conductance=self.as_written.usual_conductance)

    @property
    def usual_conductance(self) -> float:
        return heat.OIL_TO_ROOM * heat.cube_surface(self.capacity or self.volume)

    def warnings(self, parts: Mapping[str, Part]) -> Iterator[str]:
        kept, usual = self.as_written.usual_conductance, self.usual_conductance
        if "wall_conductance" not in self._given and abs(usual / kept - 1) > 0.1:
            kept_text, usual_text = (THERMAL_CONDUCTANCE.format(each, 3) for each in (kept, usual))
            yield f"its wall_conductance stays at {kept_text}, as for the size written; set it, to about {usual_text}"

    def equations(self, eq: Equations) -> None:
        if self.node in eq.ledger.reservoirs:
            other = eq.ledger.reservoirs[self.node].part
            raise InputError.at("node", f"'{other}' stands on '{self.node}' too; give each reservoir its own node")
        level = eq.state("oil_volume", VOLUME, scale=1e-3, rest=self.volume, role=Role.LEVEL)
        if self.node == TANK:
            level.balance = self.volume - level.value
        else:
            eq.hold(self.node, 0.0)
            eq.defer(lambda: _require_tank(eq))
        covered, spill = self._covered(eq, level.value), self._spill(eq, level.value)
        eq.ledger.reservoirs[self.node] = ReservoirOil(
            eq.name, level, covered, spill, self.heat_capacity, self.warmed_up
        )

        temperature = eq.oil(self.node).temperature
        wall_loss = self.wall_conductance * (temperature - self.ambient_temperature)
        eq.cools(self.node, wall_loss)
        ageing = "its oil reaches {}; above 80 degC a mineral oil ages quickly, so cool it"
        eq.warn(temperature - _AGEING, ageing, temperature, TEMPERATURE)
        eq.signal("oil_volume", level.value, VOLUME)
        eq.signal("heat_flow", wall_loss, POWER)
        if self.area is not None:
            eq.signal("level", level.value / self.area, LENGTH)

    def _covered(self, eq: Equations, volume: Scalar) -> Scalar:
        usable = (volume - self.min_volume) / (_UNCOVERING * (self.volume - self.min_volume))
        if not self.dry_sump:
            eq.event("reservoir_empty", usable - 1)
            eq.warn(1 - usable, "it runs dry, down to {}, and its pumps draw air", volume, VOLUME)
        return smoothing.step(usable)

    def _spill(self, eq: Equations, volume: Scalar) -> Scalar:
        if self.capacity is None:
            return 0.0
        spill = smoothing.opening(volume - self.capacity, 1e-3 * self.capacity) / _SPILLING_TIME
        eq.carry(self.node, None, spill)
        eq.signal("overflow", spill, FLOW)
        eq.event("reservoir_overflow", 1 - volume / self.capacity)
        eq.warn(volume - self.capacity, "it overflows by up to {}, and that oil is lost", spill, FLOW)
        return spill


def _require_tank(eq: Equations) -> None:
    if TANK not in eq.ledger.reservoirs:
        raise InputError.at("node", f"no reservoir stands on '{TANK}'; give the main one that node, or none")
