"""How much a bearing's oil warms, and the warnings where the model does not follow that."""

from dataclasses import dataclass

from hydnet.laws import oil
from hydnet.laws.corrections import Correction
from hydnet.laws.maths import Scalar, maximum, minimum
from hydnet.parts.base import Equations
from hydnet.parts.base.corrections import lasting, warn_if_left_out
from hydnet.parts.base.geometry import total
from hydnet.parts.bearings.pocket_equations import PocketSums
from hydnet.units import TEMPERATURE_RISE

_HOT = 40.0
"""A temperature rise, in K, at which the usual oils are left with about a third of their viscosity."""
_TOO_THIN = 0.27
"""The loss of viscosity that takes a tenth from the gap of a film with a given flow and load."""
_MUCH_COOLING = 10.0
_HOTTEST_ESTIMATE = 150.0


@dataclass(frozen=True)
class FilmHeat:
    """Of some pockets that share their heat, as if they were steady and fed from `inlet`."""

    eq: Equations
    inlet: str
    outlet: str
    pockets: list[PocketSums]

    @property
    def outflow_rise(self) -> Scalar:
        """If the oil carries off all the heat."""
        feed = self.eq.oil(self.inlet)
        return oil.temperature_rise(self._losses, self._flow, feed.density, feed.specific_heat)

    def warn(self, is_metal_assumed: bool) -> None:
        if is_metal_assumed:
            cooled = minimum(self._mean_rise * self._metal / (self.eq.heat_per_volume * self._flow), 999.0)
            text = (
                "its film would run {} warmer but for the metal, whose conductance is assumed; give metal_conductance"
            )
            self.eq.warn(cooled - _MUCH_COOLING, text, cooled, TEMPERATURE_RISE, lasting(cooled - _MUCH_COOLING, 60.0))
        if self.eq.ledger.follows_heat:
            error = self._viscosity(self._adiabatic_rise) / self._viscosity(self._mean_rise) - 1
            warn_if_left_out(self.eq, Correction.FILM_TEMPERATURE, error, "its viscosity")
            return
        thinning = 1 - self._viscosity(self._mean_rise) / self.eq.oil(self.inlet).viscosity
        self.eq.ledger.thinnings.append(thinning)
        rise = minimum(self.outflow_rise, 999.0)
        share = maximum(rise / _HOT, thinning / _TOO_THIN)
        # Heat comes in this many times as fast as the flow takes it away at the limit.
        at_limit = self.eq.heat_per_volume * rise / maximum(share, 1e-9) + 1e-9
        build_up = (self._losses / at_limit - self._flow) / total(pocket.recess_volume for pocket in self.pockets)
        text = (
            "its oil would warm by up to {}, but its film is taken at oil.temperature; "
            "feed it more oil, or set oil.film_heating = true so that the heat is followed"
        )
        self.eq.warn(share - 1, text, rise, TEMPERATURE_RISE, build_up)

    @property
    def _flow(self) -> Scalar:
        return maximum(total(pocket.flow for pocket in self.pockets), 1e-15)

    @property
    def _metal(self) -> Scalar:
        return total(pocket.metal_conductance for pocket in self.pockets)

    @property
    def _losses(self) -> Scalar:
        drop = self.eq.pressure(self.inlet) - self.eq.pressure(self.outlet)
        return total(pocket.friction_power + pocket.flow * drop for pocket in self.pockets)

    @property
    def _over_the_lands(self) -> Scalar:
        drain = self.eq.pressure(self.outlet)
        return total(pocket.flow * (self.eq.pressure(pocket.node) - drain) for pocket in self.pockets)

    @property
    def _adiabatic_rise(self) -> Scalar:
        """Of the film under the handbook's laws."""
        return (self._losses - self._over_the_lands) / (self.eq.heat_per_volume * self._flow)

    @property
    def _mean_rise(self) -> Scalar:
        """Of the film under the full laws."""
        downstream = (self._over_the_lands + total(pocket.land_friction for pocket in self.pockets)) / 2
        return (self._losses - downstream) / (self.eq.heat_per_volume * self._flow + self._metal)

    def _viscosity(self, rise: Scalar) -> Scalar:
        bounded = minimum(maximum(rise, 0.0), _HOTTEST_ESTIMATE)
        return self.eq.ledger.oil.at(self.eq.oil(self.inlet).temperature + bounded).viscosity
