from pydantic import Field

from hydnet.laws import pumps
from hydnet.laws.maths import Scalar, magnitude, maximum
from hydnet.parts.base import TANK, Equations, Fixed, Inlet, KeyFault, Lag, Outlet, Part
from hydnet.units import FLOW, POWER, SHAFT_SPEED, TORQUE, Displacement, PressureDrop, ShaftSpeed, Share, Viscosity


class Pump(Part):
    """A displacement pump at a set speed. Its leak runs backwards when it stands, unless a check valve stops that."""

    is_source = True

    displacement: Displacement = Field(gt=0, description="swept per revolution")
    speed: ShaftSpeed = Field(ge=0, description="set speed")
    time_constant: Lag = Field(0.0, ge=0, description="lag with which the shaft follows the set speed")
    volumetric_efficiency: Share = Field(1.0, gt=0, le=1, description="at the rated pressure and speed")
    rated_pressure: PressureDrop | None = Field(None, gt=0, description="needed for an efficiency below 100 %")
    rated_speed: Fixed[ShaftSpeed] | None = Field(None, gt=0, description="by default, `speed` at the start")
    rated_viscosity: Viscosity | None = Field(None, gt=0, description="if given, the leak grows as the oil thins")
    mechanical_efficiency: Share = Field(0.9, gt=0, le=1, description="hydraulic over shaft torque")

    inlet: Inlet = Field(TANK, alias="from")
    outlet: Outlet = Field(alias="to")

    def check(self) -> None:
        if self.volumetric_efficiency < 1 and self.rated_pressure is None:
            raise KeyFault("rated_pressure", "is missing; give the pressure at which volumetric_efficiency holds")
        if self.rated_speed is None:
            self.derive(rated_speed=self.speed)

    def equations(self, eq: Equations) -> None:
        speed = eq.lag("shaft_speed", self.speed, self.time_constant, SHAFT_SPEED, scale=100.0)
        self.deliver(eq, self.displacement, speed)

    def deliver(self, eq: Equations, displacement: Scalar, speed: Scalar) -> None:
        """Flow, torque and losses at the displacement and speed of this instant."""
        rise = eq.pressure(self.outlet) - eq.pressure(self.inlet)
        swept = pumps.swept_flow(displacement, speed)
        leak = self._leak_conductance(eq) * rise
        ideal = pumps.shaft_torque(displacement, rise, 1.0)
        friction = magnitude(pumps.shaft_torque(displacement, rise, self.mechanical_efficiency) - ideal)

        eq.carry(self.inlet, self.outlet, swept - leak)
        eq.supplies((ideal + friction) * speed, "pumping")
        eq.loses(friction * speed + leak * rise, "pump losses", heats=self.outlet)
        eq.signal("flow", swept - leak, FLOW)
        eq.signal("speed", speed, SHAFT_SPEED)
        eq.signal("torque", ideal + friction, TORQUE)
        eq.signal("power", (ideal + friction) * speed, POWER)
        rated_speed: Scalar = self.rated_speed
        unrated = (rated_speed <= 0) * maximum(1 - self.volumetric_efficiency, 0.0)
        eq.warn(unrated, "its leak is taken as zero, since it starts at no speed; give rated_speed")

    def _leak_conductance(self, eq: Equations) -> Scalar:
        if self.rated_pressure is None:
            return 0.0
        rated_flow = pumps.swept_flow(self.displacement, self.rated_speed)
        thinning = 1.0 if self.rated_viscosity is None else self.rated_viscosity / eq.oil(self.inlet).viscosity
        return thinning * pumps.leak_conductance(rated_flow, self.volumetric_efficiency, self.rated_pressure)
