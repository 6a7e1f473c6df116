from pydantic import Field

from hydnet.laws import pumps, smoothing
from hydnet.laws.maths import Scalar, choose
from hydnet.parts.base import Equations, Lag
from hydnet.parts.base.symbols import ADJUSTABLE
from hydnet.parts.supply.pump import Pump
from hydnet.tables.fields import Fixed
from hydnet.tables.validation import KeyFault
from hydnet.units import PRESSURE, SHARE, Pressure, PressureDrop, Share, Time

_OVERSHOOT = 2.0
_DESTROKING_BAND = 0.05
"""The share of its stroke by which it must be too long for the quicker lag to act in full."""


class CompensatedPump(Pump):
    """A pressure-compensated pump: above its set pressure it shortens its stroke, and so needs no relief flow."""

    circuit_symbol = Pump.circuit_symbol + ADJUSTABLE

    set_pressure: Pressure = Field(gt=0, description="at which it starts to leave its full displacement")
    override: PressureDrop = Field(gt=0, description="the further rise, linear, to no stroke")
    response_time: Lag = Field(0.0, ge=0, description="lag of the stroke")
    destroking_time: Time | None = Field(None, gt=0, description="that lag while the stroke shortens, if it is another")
    initial_stroke: Fixed[Share] = Field(1.0, ge=0, le=1, description="in a start from rest")

    def check(self) -> None:
        super().check()
        for key in () if self.response_time else self._given.keys() & {"destroking_time", "initial_stroke"}:
            raise KeyFault(key, "it has no effect on a stroke that follows at once; give response_time too")

    def equations(self, eq: Equations) -> None:
        pressure = eq.pressure(self.outlet)
        stroke = self._stroke(eq, pumps.limited(1 - (pressure - self.set_pressure) / self.override, 0.0))
        self.deliver(eq, self.displacement, self.shaft_speed(eq), stroke)
        eq.signal("stroke", stroke, SHARE)
        late = (
            "its stroke is too slow, so it peaks at {}; give destroking_time or initial_stroke, or add a relief valve"
        )
        peak = _OVERSHOOT * (self.set_pressure + self.override)
        eq.warn(choose(stroke > 0.01, pressure - peak, -peak), late, pressure, PRESSURE)

    def _stroke(self, eq: Equations, wanted: Scalar) -> Scalar:
        if self.destroking_time is None:
            return eq.lag("stroke", wanted, self.response_time, SHARE, scale=1.0, rest=self.initial_stroke)
        stroke = eq.state("stroke", SHARE, scale=1.0, rest=self.initial_stroke)
        shortening = smoothing.step((stroke.value - wanted) / _DESTROKING_BAND)
        stroke.rate = (wanted - stroke.value) * (
            (1 - shortening) / self.response_time + shortening / self.destroking_time
        )
        return stroke.value
