from collections.abc import Iterator, Mapping

from pydantic import Field

from hydnet.laws import pumps
from hydnet.laws.maths import Scalar, magnitude
from hydnet.parts.base import TANK, Equations, Fixed, Inlet, KeyFault, Lag, Outlet, Part
from hydnet.parts.base.symbols import MACHINE, Symbol
from hydnet.units import FLOW, POWER, SHAFT_SPEED, TORQUE, Displacement, PressureDrop, ShaftSpeed, Share, Viscosity


class Pumping(Part, abstract=True):
    """What all displacement pumps share: a shaft, a leak, friction, and an inlet that can starve."""

    circuit_symbol = MACHINE + Symbol(filled="M0 10L-4 3.5H4Z")
    is_source = True

    speed: ShaftSpeed = Field(ge=0, description="set speed")
    time_constant: Lag = Field(0.0, ge=0, description="lag with which the shaft follows the set speed")
    volumetric_efficiency: Share = Field(1.0, gt=0, le=1, description="at the rated pressure and speed")
    rated_pressure: PressureDrop | None = Field(None, gt=0, description="needed for an efficiency below 100 %")
    rated_speed: Fixed[ShaftSpeed] | None = Field(None, gt=0, description="by default, `speed` as the model has it")
    rated_viscosity: Viscosity | None = Field(None, gt=0, description="if given, the leak grows as the oil thins")
    mechanical_efficiency: Share = Field(0.9, gt=0, le=1, description="hydraulic over shaft torque")

    inlet: Inlet = Field(TANK, alias="from")
    outlet: Outlet = Field(alias="to")

    def check(self) -> None:
        if self.volumetric_efficiency < 1 and self.rated_pressure is None:
            raise KeyFault("rated_pressure", "is missing; give the pressure at which volumetric_efficiency holds")
        if self.rated_speed is None:
            self.derive(rated_speed=self.as_written.speed or self.speed)

    def warnings(self, parts: Mapping[str, Part]) -> Iterator[str]:
        if self.volumetric_efficiency < 1 and "rated_speed" not in self._given and not self.as_written.speed:
            leak = "its leak is rated at the speed set" if self.speed else "its leak is taken as zero"
            yield f"{leak}, since the model has it at no speed; give rated_speed"

    def shaft_speed(self, eq: Equations, share: Scalar = 1.0) -> Scalar:
        """When it is asked for this share of its set speed."""
        return eq.lag("shaft_speed", share * self.speed, self.time_constant, SHAFT_SPEED, scale=100.0)

    def deliver(self, eq: Equations, displacement: Scalar, speed: Scalar, stroke: Scalar = 1.0) -> None:
        """Flow, torque and losses at this instant, in which it sweeps the share `stroke` of its displacement."""
        rise = eq.pressure(self.outlet) - eq.pressure(self.inlet)
        filled = displacement * stroke * eq.priming(self.inlet) * pumps.filling(eq.pressure(self.inlet))
        swept = pumps.swept_flow(filled, speed)
        leak = self._leak_conductance(eq, displacement) * rise
        ideal = pumps.shaft_torque(filled, rise, 1.0)
        friction = magnitude(pumps.shaft_torque(filled, rise, self.mechanical_efficiency) - ideal)

        eq.carry(self.inlet, self.outlet, swept - leak)
        eq.supplies((ideal + friction) * speed, "pumping")
        # The stream takes the heat along. What none is left for, as at zero stroke, leaves by the pump's case.
        losses, passed = friction * speed + leak * rise, pumps.delivered_share(swept, leak)
        eq.loses(passed * losses, "pump losses", heats=self.outlet)
        eq.loses((1 - passed) * losses, "pump losses", heats=self.inlet)
        eq.signal("flow", swept - leak, FLOW)
        eq.signal("speed", speed, SHAFT_SPEED)
        eq.signal("torque", ideal + friction, TORQUE)
        eq.signal("power", (ideal + friction) * speed, POWER)

    def _leak_conductance(self, eq: Equations, displacement: Scalar) -> Scalar:
        if self.rated_pressure is None:
            return 0.0
        rated_flow = pumps.swept_flow(displacement, self.rated_speed)
        thinning = 1.0 if self.rated_viscosity is None else self.rated_viscosity / eq.oil(self.inlet).viscosity
        return thinning * pumps.leak_conductance(rated_flow, self.volumetric_efficiency, self.rated_pressure)


class Pump(Pumping):
    """A displacement pump at a set speed. Its leak runs backwards when it stands, unless a check valve stops that."""

    displacement: Displacement = Field(gt=0, description="swept per revolution")

    def equations(self, eq: Equations) -> None:
        self.deliver(eq, self.displacement, self.shaft_speed(eq))
