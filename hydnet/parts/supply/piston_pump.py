from math import pi, sin, tau
from typing import Literal

from pydantic import Field

from hydnet.laws import pistons, pumps, smoothing
from hydnet.laws.maths import Scalar, maximum
from hydnet.parts.base import Equations, Fixed, KeyFault
from hydnet.parts.base.state import Role
from hydnet.parts.supply.pump import Pumping
from hydnet.units import ANGLE, DISPLACEMENT, LENGTH, Angle, Length, Share

_STROKES = {"swash_plate": pistons.swash_plate_stroke, "bent_axis": pistons.bent_axis_stroke}


class PistonPump(Pumping):
    """An axial-piston pump from its geometry. A run has its flow ripple; steady and linear analyses, its mean flow."""

    design: Literal["swash_plate", "bent_axis"] = Field(description="which decides the stroke")
    pistons: int = Field(ge=1, le=99, description="how many")
    bore: Fixed[Length] = Field(gt=0, description="of each piston")
    pitch_diameter: Fixed[Length] = Field(gt=0, description="of the bores; for a bent axis, of the ball joints")
    angle: Angle = Field(gt=0, le=pi / 4, description="of the swash plate, or between shaft and barrel")
    ripple: Share = Field(1.0, ge=0, le=1, description="the share of it that a run follows; 0 makes long runs quick")

    def check(self) -> None:
        super().check()
        if self.pistons > 1 and self.bore >= (room := self.pitch_diameter * sin(pi / self.pistons)):
            raise KeyFault("bore", f"{self.pistons} pistons overlap on this circle; keep below {LENGTH.format(room)}")

    def equations(self, eq: Equations) -> None:
        stroke = _STROKES[self.design](self.pitch_diameter, self.angle)
        displacement = pistons.displacement(self.pistons, self.bore, stroke)
        speed = self.shaft_speed(eq)
        turned = eq.state("turned", ANGLE, scale=1.0, role=Role.TRAVEL)
        turned.rate, turned.balance = speed, -turned.value

        # The ripple grows over the first turn. So at no angle, which is the steady state, the flow is the mean.
        ripple = self.ripple * smoothing.step(turned.value / tau)
        unevenness = self._swept_per_radian(stroke, turned.value) / pumps.swept_flow(displacement, 1.0) - 1
        self.deliver(eq, displacement, speed, 1 + ripple * unevenness)
        eq.signal("displacement", displacement, DISPLACEMENT)

    def _swept_per_radian(self, stroke: Scalar, turned: Scalar) -> Scalar:
        phases = (turned + tau * number / self.pistons for number in range(self.pistons))
        return sum(maximum(pistons.piston_flow(self.bore, stroke, 1.0, phase), 0.0) for phase in phases)
