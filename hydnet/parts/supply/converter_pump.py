from pydantic import Field

from hydnet.laws import pumps
from hydnet.laws.maths import maximum, minimum
from hydnet.parts.base import Equations, Lag
from hydnet.parts.base.part import Sensor
from hydnet.parts.supply.pump import Pump
from hydnet.units import SHARE, Pressure, PressureDrop, ShaftSpeed, Time


class ConverterPump(Pump):
    """A pump on a frequency converter, whose PI controller sets the speed that holds a pressure."""

    speed: ShaftSpeed = Field(ge=0, description="the most that the controller may ask for; 0 stops the pump")
    min_speed: ShaftSpeed = Field(0.0, ge=0, description="the least that it may ask for")
    set_pressure: Pressure = Field(gt=0, description="that it holds at the sensor")
    proportional_band: PressureDrop = Field(gt=0, description="the error that alone asks for the full speed")
    integral_time: Time = Field(gt=0, description="in which a lasting error adds as much again")
    response_time: Lag = Field(0.0, ge=0, description="lag with which the converter follows the controller")

    sensor: Sensor | None = Field(None, description="the node whose pressure it measures; by default, `to`")

    def equations(self, eq: Equations) -> None:
        error = self.set_pressure - eq.pressure(self.sensor or self.outlet)
        least = minimum(self.min_speed / maximum(self.speed, 1e-9), 1.0)
        integral = eq.state("integral", SHARE, scale=1.0)
        asked = pumps.limited(integral.value + error / self.proportional_band, least)
        # It follows the limited output. Between the limits that integrates the error; at one, it cannot wind up.
        integral.rate = (asked - integral.value) / self.integral_time
        share = eq.lag("converter", asked, self.response_time, SHARE, scale=1.0)
        self.deliver(eq, self.displacement, self.shaft_speed(eq, share))
        eq.signal("demand", asked, SHARE)
