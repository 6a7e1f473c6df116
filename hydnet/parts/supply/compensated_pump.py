from pydantic import Field

from hydnet.laws import pumps
from hydnet.parts.base import Equations, Lag
from hydnet.parts.supply.pump import Pump
from hydnet.units import SHARE, Pressure, PressureDrop


class CompensatedPump(Pump):
    """A pressure-compensated pump: above its set pressure it shortens its stroke, and so needs no relief flow."""

    set_pressure: Pressure = Field(gt=0, description="at which it starts to leave its full displacement")
    override: PressureDrop = Field(gt=0, description="the further rise, linear, to no stroke")
    response_time: Lag = Field(0.0, ge=0, description="lag of the stroke")

    def equations(self, eq: Equations) -> None:
        wanted = pumps.limited(1 - (eq.pressure(self.outlet) - self.set_pressure) / self.override, 0.0)
        stroke = eq.lag("stroke", wanted, self.response_time, SHARE, scale=1.0, rest=1.0)
        self.deliver(eq, self.displacement, self.shaft_speed(eq), stroke)
        eq.signal("stroke", stroke, SHARE)
