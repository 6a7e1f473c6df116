from typing import Any

from pydantic import Field

from hydnet.laws.maths import Scalar, maximum
from hydnet.laws.restrictors import valve_opening
from hydnet.parts.base import Equations, OilState
from hydnet.parts.base.symbols import CONDITIONER, Symbol
from hydnet.parts.oil import as_kinematic
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.tables.validation import KeyFault
from hydnet.units import PRESSURE_DROP, SHARE, Flow, KinematicViscosity, PressureDrop, Share, Viscosity

_BYPASS_OVERRIDE = 0.2
"""The share of its cracking pressure that the bypass needs on top to pass the rated flow."""


class Filter(Restrictor):
    """A laminar element that can clog, with a bypass valve if it is given a pressure for one."""

    circuit_symbol = CONDITIONER + Symbol(dashed="M-10 0H10")

    pressure_drop: PressureDrop = Field(gt=0, description="of the clean element at the rated flow and viscosity")
    rated_flow: Flow = Field(gt=0, description="at that drop")
    rated_viscosity: Viscosity | None = Field(None, gt=0, description="dynamic or kinematic; mostly 30 cSt")
    rated_kinematic_viscosity: KinematicViscosity | None = Field(None, exclude=True)
    clogging: Share = Field(0.0, ge=0, le=1, description="the share of its pores that is blocked")
    bypass_pressure: PressureDrop | None = Field(None, gt=0, description="the drop at which the bypass opens")

    @classmethod
    def prepare(cls, keys: dict[str, Any]) -> dict[str, Any]:
        kinematic = as_kinematic(keys.get("rated_viscosity"))
        return keys if kinematic is None else keys | {"rated_viscosity": None, "rated_kinematic_viscosity": kinematic}

    def check(self) -> None:
        if self.rated_viscosity is None and not (self.rated_kinematic_viscosity or 0.0) > 0:
            raise KeyFault("rated_viscosity", 'is missing, or not above zero; give it as in "30 cSt" or "26 mPa*s"')

    def flow_at(self, eq: Equations, inlet: Scalar, outlet: Scalar, oil: OilState) -> Scalar:
        drop = inlet - outlet
        kinematic: Scalar = self.rated_kinematic_viscosity
        rated = kinematic * oil.density if self.rated_viscosity is None else self.rated_viscosity
        filtered = (1 - self.clogging) * rated / oil.viscosity * drop / self.pressure_drop
        eq.signal("pressure_drop", drop, PRESSURE_DROP)
        if self.bypass_pressure is None:
            return self.rated_flow * filtered
        bypassed = valve_opening(drop, self.bypass_pressure, _BYPASS_OVERRIDE * self.bypass_pressure)
        unfiltered = bypassed / maximum(filtered + bypassed, 1e-12)
        eq.warn(bypassed, "its bypass is open, and {} of the oil passes unfiltered", unfiltered, SHARE)
        return self.rated_flow * (filtered + bypassed)
