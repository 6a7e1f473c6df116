"""The kinds of restrictor, each sized to pass a pocket's nominal flow at its nominal pressure."""

from dataclasses import dataclass
from math import pi
from typing import Any, ClassVar

import numpy as np

from hydnet.design.sheet import SheetWriter
from hydnet.laws import restrictors
from hydnet.laws.corrections import LAWS, NEGLIGIBLE, Correction, Laws
from hydnet.laws.maths import Scalar
from hydnet.units import FLOW, LENGTH, NUMBER, PRESSURE_DROP

CAPILLARY_BORES = tuple(bore * 1e-3 for bore in (0.5, 0.6, 0.8, 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10))
SMALLEST_ORIFICE = 0.3e-3
_LEAST_SLENDERNESS = 2 * restrictors.SHORTEST_CAPILLARY
"""Twice what the laminar law needs, since a choice of bores costs nothing."""
_LONG_CAPILLARY, _LONGEST_CAPILLARY = 2.0, 5.0
_NEXT_BORE = 4 / 3
_FLOW_RESERVE = 1.5
"""A pocket whose gap opens takes more than its nominal flow, which must stay laminar."""


@dataclass(frozen=True)
class Fluid:
    """The oil at its working temperature."""

    viscosity: float
    density: float
    specific_heat: float


@dataclass(frozen=True)
class Duty:
    """What one restrictor has to do."""

    flow: float
    pressure: float
    supply: float
    oil: Fluid
    laws: Laws = LAWS["handbook"]

    @property
    def drop(self) -> float:
        return self.supply - self.pressure


class Feed:
    """`nominal` is the pocket pressure, and `rated` the supply, for which a restrictor is sized."""

    usual_ratio: ClassVar[float]
    """Pocket over supply pressure, where the load does not fix it."""
    factor_formula: ClassVar[str]

    def relative_flow(self, pressure: Any, supply: float, nominal: Any, rated: float) -> Any:
        """Flow over the nominal flow, for arrays of pressures. It must be concave in the pressure."""
        raise NotImplementedError

    def stiffness_factor(self, ratio: Scalar) -> Scalar:
        """A pad's stiffness over that with a constant flow, at this ratio of pocket to supply pressure."""
        raise NotImplementedError

    def least_supply(self, pressure: float) -> float:
        """The supply below which it cannot work into this pocket pressure."""
        return pressure

    def size(self, duty: Duty) -> dict[str, float]:
        """The keys of the restrictor in a model."""
        raise NotImplementedError

    def objection(self, duty: Duty) -> str:
        """Why it cannot be built for this duty, if it cannot."""
        return ""

    def introduce(self, writer: SheetWriter) -> None:
        """Write down what is given of it."""

    def explain(self, writer: SheetWriter, duty: Duty) -> None:
        raise NotImplementedError


@dataclass(frozen=True)
class CapillaryFeed(Feed):
    diameter: float | None = None

    usual_ratio = 0.5
    factor_formula = "1 - p_0# / p_s"

    def relative_flow(self, pressure: Any, supply: float, nominal: Any, rated: float) -> Any:
        return (supply - pressure) / (rated - nominal)

    def stiffness_factor(self, ratio: Scalar) -> Scalar:
        return 1 - ratio

    def size(self, duty: Duty) -> dict[str, float]:
        bores = (self.diameter,) if self.diameter else CAPILLARY_BORES
        bore = next((bore for bore in bores if self._suits(bore, duty)), bores[-1])
        return {"diameter": bore, "length": capillary_length(bore, duty)}

    def objection(self, duty: Duty) -> str:
        bore, length = self.size(duty).values()
        if length < restrictors.SHORTEST_CAPILLARY * bore or self._reynolds(bore, duty) > restrictors.LAMINAR_LIMIT:
            fix = "take a wider bore" if self.diameter else "take a smaller gap or a thicker oil"
            return f"a capillary of {LENGTH.format(bore)} would be turbulent, or under 20 bores long; {fix}"
        if length > _LONGEST_CAPILLARY and not self.diameter:
            return f"a laminar capillary would be {length:.3g} m long; take another kind of restrictor, or another gap"
        return ""

    def explain(self, writer: SheetWriter, duty: Duty) -> None:
        bore, length = self.size(duty).values()
        how = "as asked" if self.diameter else f"the finest that is laminar and {_LEAST_SLENDERNESS} bores long"
        how += ", with little entrance loss" if Correction.ENTRANCE_LOSS in duty.laws and not self.diameter else ""
        writer.found("restrictor.diameter", "d#", how, bore, LENGTH)
        drop = "p_s - p_0#"
        if Correction.ENTRANCE_LOSS in duty.laws:
            loss = capillary_entrance_loss(bore, length, duty)
            writer.found("restrictor.entrance_loss", "K_e#", "in velocity heads, after Shah", loss, NUMBER)
            drop += " - K_e# * 8 * rho * q#^2 / (pi^2 * d#^4)"
        writer.step("restrictor.length", f"l_c# = pi * d#^4 * ({drop}) / (128 * mu * q#)", length, LENGTH)
        writer.step("restrictor.reynolds", "Re# = 4 * rho * q# / (pi * d# * mu)", self._reynolds(bore, duty), NUMBER)
        if length > _LONG_CAPILLARY:
            writer.warn(
                f"{writer.prefix}: each capillary is {length:.3g} m long; coil it, or take another kind of restrictor"
            )

    def _suits(self, bore: float, duty: Duty) -> bool:
        length = capillary_length(bore, duty)
        laminar = _FLOW_RESERVE * self._reynolds(bore, duty) < restrictors.LAMINAR_LIMIT
        return laminar and length >= _LEAST_SLENDERNESS * bore and self._is_viscous(bore, length, duty)

    def _is_viscous(self, bore: float, length: float, duty: Duty) -> bool:
        """Only the viscous part of its drop follows the film as the oil warms. A wider bore has more of it."""
        viscous = duty.flow / restrictors.capillary_conductance(bore, length, duty.oil.viscosity) / duty.drop
        return viscous > 1 - NEGLIGIBLE or length * _NEXT_BORE**4 > _LONG_CAPILLARY

    def _reynolds(self, bore: float, duty: Duty) -> float:
        return restrictors.tube_reynolds(duty.flow, bore, duty.oil.viscosity, duty.oil.density)


def capillary_entrance_loss(diameter: float, length: float, duty: Duty) -> float:
    reynolds = restrictors.tube_reynolds(duty.flow, diameter, duty.oil.viscosity, duty.oil.density)
    return restrictors.entrance_loss(reynolds * diameter / length, restrictors.TUBE)


def capillary_length(diameter: float, duty: Duty) -> float:
    """Next to nothing, if the entrance alone would throttle too much."""
    per_length = duty.flow / restrictors.capillary_conductance(diameter, 1.0, duty.oil.viscosity)
    if Correction.ENTRANCE_LOSS not in duty.laws:
        return duty.drop / per_length
    from scipy.optimize import brentq

    head = duty.oil.density * (4 * duty.flow / (pi * diameter**2)) ** 2 / 2

    def excess(length: float) -> float:
        return per_length * length + capillary_entrance_loss(diameter, length, duty) * head - duty.drop

    shortest = 1e-3 * diameter
    return shortest if excess(shortest) >= 0 else brentq(excess, shortest, 1.01 * duty.drop / per_length, xtol=1e-15)


@dataclass(frozen=True)
class OrificeFeed(Feed):
    discharge_coefficient: float = 0.6

    usual_ratio = 2 - 2**0.5
    factor_formula = "2 * (p_s - p_0#) / (2 * p_s - p_0#)"

    def relative_flow(self, pressure: Any, supply: float, nominal: Any, rated: float) -> Any:
        return np.sqrt(np.maximum(supply - pressure, 0.0) / (rated - nominal))

    def stiffness_factor(self, ratio: Scalar) -> Scalar:
        return 2 * (1 - ratio) / (2 - ratio)

    def size(self, duty: Duty) -> dict[str, float]:
        unit_bore = restrictors.orifice_flow(duty.drop, pi / 4, self.discharge_coefficient, duty.oil.density, 0.0)
        return {"diameter": (duty.flow / unit_bore) ** 0.5, "discharge_coefficient": self.discharge_coefficient}

    def objection(self, duty: Duty) -> str:
        if (bore := self.size(duty)["diameter"]) < SMALLEST_ORIFICE:
            clogging = f"{LENGTH.format(bore, 2)}, and below {LENGTH.format(SMALLEST_ORIFICE)} it clogs"
            return f"so small a flow needs an orifice of {clogging}; take a capillary, a larger gap or a thinner oil"
        return ""

    def introduce(self, writer: SheetWriter) -> None:
        writer.given("restrictor.discharge_coefficient", "C_d", self.discharge_coefficient, NUMBER)

    def explain(self, writer: SheetWriter, duty: Duty) -> None:
        bore = "d# = sqrt(4 * q# / (pi * C_d * sqrt(2 * (p_s - p_0#) / rho)))"
        writer.step("restrictor.diameter", bore, self.size(duty)["diameter"], LENGTH)


@dataclass(frozen=True)
class ConstantFeed(Feed):
    min_pressure_drop: float = 10e5

    usual_ratio = 0.25
    factor_formula = "1"

    def relative_flow(self, pressure: Any, supply: float, nominal: Any, rated: float) -> Any:
        return np.minimum((supply - pressure) / self.min_pressure_drop, 1.0)

    def stiffness_factor(self, ratio: Scalar) -> Scalar:
        return 1

    def least_supply(self, pressure: float) -> float:
        return pressure + self.min_pressure_drop

    def size(self, duty: Duty) -> dict[str, float]:
        return {"flow": duty.flow, "min_pressure_drop": self.min_pressure_drop}

    def introduce(self, writer: SheetWriter) -> None:
        writer.given("restrictor.min_pressure_drop", "p_v", self.min_pressure_drop, PRESSURE_DROP)

    def explain(self, writer: SheetWriter, duty: Duty) -> None:
        writer.step("restrictor.flow", "Q_r# = q#", duty.flow, FLOW)


@dataclass(frozen=True)
class DividerFeed(ConstantFeed):
    """One flow regulator meters all the oil, and a gear divider shares it out. `min_pressure_drop` is that of both."""

    min_pressure_drop: float = 15e5

    @property
    def regulator_drop(self) -> float:
        return 2 / 3 * self.min_pressure_drop

    def size(self, duty: Duty) -> dict[str, float]:
        return {"rated_flow": duty.flow, "pressure_drop": self.min_pressure_drop - self.regulator_drop}


@dataclass(frozen=True)
class ProgressiveFeed(Feed):
    kr: Scalar = 3.0

    usual_ratio = 0.3
    factor_formula = "1 + (K_r - 1) * p_0# / p_s"

    def relative_flow(self, pressure: Any, supply: float, nominal: Any, rated: float) -> Any:
        q0 = 1 / self.stiffness_factor(nominal / rated)
        regulated = restrictors.pm_regulated_flow(pressure, supply, q0, self.kr, rated, 1.0)
        return np.minimum(regulated, restrictors.pm_open_conductance(q0, self.kr, rated) * (supply - pressure))

    def stiffness_factor(self, ratio: Scalar) -> Scalar:
        return 1 + (self.kr - 1) * ratio

    def least_supply(self, pressure: float) -> float:
        return pressure / restrictors.PM_FULLY_OPEN_AT

    def size(self, duty: Duty) -> dict[str, float]:
        q0 = duty.flow / restrictors.pm_regulated_flow(duty.pressure, duty.supply, 1.0, self.kr, duty.supply, 1.0)
        return {"q0": q0, "kr": self.kr, "rated_pressure": duty.supply, "rated_viscosity": duty.oil.viscosity}

    def introduce(self, writer: SheetWriter) -> None:
        writer.given("restrictor.kr", "K_r", self.kr, NUMBER)

    def explain(self, writer: SheetWriter, duty: Duty) -> None:
        writer.step("restrictor.q0", f"Q_0# = q# / ({self.factor_formula})", self.size(duty)["q0"], FLOW)
