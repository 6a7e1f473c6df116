from math import tau

from pydantic import Field

from hydnet.errors import InputError
from hydnet.laws import pumps
from hydnet.laws.maths import choose, magnitude
from hydnet.parts.base import TANK, BodyName, Equations, Fixed, Inlet, KeyFault, Outlet, Part
from hydnet.parts.base.symbols import MACHINE, Symbol
from hydnet.units import FLOW, POWER, TORQUE, Displacement, PressureDrop, ShaftSpeed, Share, Viscosity


class Motor(Part):
    """A displacement motor on a rotating body, whose working motion it frees. Driven by the body, it pumps."""

    circuit_symbol = MACHINE + Symbol("M10 -1.5H15M10 1.5H15", filled="M0 -3L-4 -9.2H4Z")
    is_two_way = True

    displacement: Displacement = Field(gt=0, description="per revolution of the body, so times any gear ratio")
    volumetric_efficiency: Share = Field(1.0, gt=0, le=1, description="at the rated pressure and speed")
    rated_pressure: PressureDrop | None = Field(None, gt=0, description="needed for an efficiency below 100 %")
    rated_speed: Fixed[ShaftSpeed] | None = Field(None, gt=0, description="likewise")
    rated_viscosity: Viscosity | None = Field(None, gt=0, description="if given, the leak grows as the oil thins")
    mechanical_efficiency: Share = Field(0.9, gt=0, le=1, description="shaft over hydraulic torque")

    body: BodyName
    inlet: Inlet = Field(alias="from", description="oil from here turns the body in its positive sense")
    outlet: Outlet = Field(TANK, alias="to")

    def check(self) -> None:
        for key in ("rated_pressure", "rated_speed") if self.volumetric_efficiency < 1 else ():
            if getattr(self, key) is None:
                raise KeyFault(key, "is missing; give the one at which volumetric_efficiency holds")

    def equations(self, eq: Equations) -> None:
        body = eq.body(self.body)
        if not body.rotary:
            raise InputError.at("body", f"'{self.body}' does not rotate; give it a motion such as moves = \"rz\"")
        body.is_fed = True
        inlet, outlet = eq.pressure(self.inlet), eq.pressure(self.outlet)
        per_radian = self.displacement / tau * pumps.filling(choose(body.speed > 0, inlet, outlet))
        ideal, swept, leak = per_radian * (inlet - outlet), per_radian * body.speed, 0.0
        lost = 1 - self.mechanical_efficiency
        friction = body.rub(lost * magnitude(ideal), engaged=lost)
        if self.rated_pressure is not None and self.rated_speed is not None:
            # The efficiency of a motor is the swept flow over all that it takes.
            taken = pumps.swept_flow(self.displacement, self.rated_speed) / self.volumetric_efficiency
            thinning = 1.0 if self.rated_viscosity is None else self.rated_viscosity / eq.oil(self.inlet).viscosity
            leak = (
                thinning
                * pumps.leak_conductance(taken, self.volumetric_efficiency, self.rated_pressure)
                * (inlet - outlet)
            )

        stream = eq.carry(self.inlet, self.outlet, swept + leak)
        eq.loses(friction * body.speed + leak * (inlet - outlet), "motor losses", heats=stream)
        eq.signal("power", body.propel(ideal) - friction * body.speed, POWER)
        eq.signal("torque", ideal - friction, TORQUE)
        eq.signal("flow", swept + leak, FLOW)
