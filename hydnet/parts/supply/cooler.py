from collections.abc import Iterator

from pydantic import Field

from hydnet.errors import InputError
from hydnet.laws import heat
from hydnet.laws.maths import Scalar, maximum
from hydnet.laws.oil import COLDEST, HOTTEST
from hydnet.parts.base import TANK, Equations, Inlet, KeyFault, Outlet, Part
from hydnet.parts.base.part import Port
from hydnet.parts.base.symbols import CONDITIONER, Symbol
from hydnet.units import (
    FLOW,
    POWER,
    SHARE,
    Flow,
    PressureDrop,
    Temperature,
    TemperatureRise,
    ThermalConductance,
    Viscosity,
)


class Cooler(Part):
    """A heat exchanger in a line, or without `from` and `to` a coil in the tank. Its thermostat feels the tank."""

    circuit_symbol = CONDITIONER + Symbol("M-6 0H6", filled="M-10 0L-5 -2.5V2.5ZM10 0L5 -2.5V2.5Z")
    is_two_way = True

    conductance: ThermalConductance = Field(ge=0, description="U A, from oil to coolant; 0 if it has failed")
    coolant_temperature: Temperature = Field(ge=COLDEST, le=HOTTEST, description="the mean of its way through")
    set_temperature: Temperature | None = Field(
        None, ge=COLDEST, le=HOTTEST, description="at which the thermostat starts to open; without it, always open"
    )
    band: TemperatureRise = Field(2.0, gt=0, description="the further rise at which it is fully open")
    pressure_drop: PressureDrop | None = Field(None, gt=0, description="in a line: at the rated flow, and linear")
    rated_flow: Flow | None = Field(None, gt=0, description="in a line: at that drop")
    rated_viscosity: Viscosity | None = Field(None, gt=0, description="if given, the drop grows as the oil thickens")

    inlet: Inlet | None = Field(None, alias="from")
    outlet: Outlet | None = Field(None, alias="to")

    def check(self) -> None:
        in_line = {"from": self.inlet, "to": self.outlet, "pressure_drop": self.pressure_drop}
        in_line["rated_flow"] = self.rated_flow
        missing = [key for key, value in in_line.items() if value is None]
        if missing and (len(missing) < len(in_line) or self.rated_viscosity):
            raise KeyFault(
                missing[0], f"is missing; a cooler in a line needs {', '.join(in_line)}; one in the tank, none"
            )
        if "band" in self._given and self.set_temperature is None:
            raise KeyFault("band", "it has no effect without a set_temperature; give one, or remove it")

    def ports(self) -> Iterator[tuple[str, Port, str | None]]:
        return super().ports() if self.inlet else iter([("in", Port.TAP, TANK)])

    def equations(self, eq: Equations) -> None:
        tank, opening = eq.oil(TANK).temperature, 1.0
        if self.set_temperature is not None:
            opening = heat.thermostat_opening(tank, self.set_temperature, self.band)
            eq.signal("opening", opening, SHARE)
        if self.inlet is None or self.outlet is None:
            powers = {TANK: self.conductance * (tank - self.coolant_temperature)}
        else:
            powers = self._in_line(eq, self.inlet, self.outlet)
        for node, power in powers.items():
            eq.cools(node, opening * power)
        eq.signal("heat_flow", opening * sum(powers.values()), POWER)
        eq.defer(lambda: _require_reservoir(eq))

    def _in_line(self, eq: Equations, inlet: str, outlet: str) -> dict[str, Scalar]:
        """The heat that it takes, fully open, from the oil that arrives at each of its ends."""
        thinning: Scalar = 1.0 if self.rated_viscosity is None else self.rated_viscosity / eq.oil(inlet).viscosity
        flow = thinning * self.rated_flow * (eq.pressure(inlet) - eq.pressure(outlet)) / self.pressure_drop
        eq.flow(inlet, outlet, flow)
        eq.signal("flow", flow, FLOW)
        return {
            end: heat.exchanger_conductance(self.conductance, eq.heat_per_volume * maximum(rate, 0.0))
            * (eq.oil(start).temperature - self.coolant_temperature)
            for start, end, rate in ((inlet, outlet, flow), (outlet, inlet, -flow))
        }


def _require_reservoir(eq: Equations) -> None:
    if not eq.ledger.reservoirs:
        raise InputError.at("", 'without a reservoir the oil stays at oil.temperature; add a type = "reservoir"')
