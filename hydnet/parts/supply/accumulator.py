from typing import Self

from pydantic import Field

from hydnet.laws import gas, smoothing
from hydnet.laws.corrections import Correction, Laws
from hydnet.laws.maths import Scalar
from hydnet.parts.base import Equations, Fixed, KeyFault, Part, Tap
from hydnet.parts.base.symbols import Symbol
from hydnet.units import (
    ATMOSPHERE,
    FLOW,
    PRESSURE,
    TEMPERATURE,
    VOLUME,
    ZERO_CELSIUS,
    Number,
    Pressure,
    Temperature,
    Time,
    Volume,
)

ROOM = ZERO_CELSIUS + 20
_HANDBOOK_TIME_CONSTANT = 10.0
_CLOSING_BAND = 5e-4
"""The share of its volume over which the bladder shuts the port."""


class Accumulator(Part):
    """A bladder of real nitrogen that exchanges heat with its shell. Empty, it neither gives nor takes oil."""

    circuit_symbol = Symbol("M-6 -8A6 6 0 0 1 6 -8V4A6 6 0 0 1 -6 4ZM-6 -1H6M-2.5 -9H2.5L0 -4Z")
    assumed_by_default = ("thermal_time_constant",)

    volume: Fixed[Volume] = Field(
        gt=0, description="of the gas, with no oil in: the effective volume, not the nominal size"
    )
    precharge: Fixed[Pressure] = Field(ge=0, description="gas pressure with no oil in")
    precharge_temperature: Fixed[Temperature] = Field(ROOM, ge=200, le=500, description="at which it was precharged")
    gas_temperature: Temperature = Field(ROOM, ge=200, le=500, description="to which the gas settles")
    thermal_time_constant: Time = Field(
        _HANDBOOK_TIME_CONSTANT, gt=0, description="of that settling; under the full laws, it follows the volume"
    )
    polytropic_index: Fixed[Number] | None = Field(None, ge=1, le=2, description="selects the catalogue's ideal gas")

    node: Tap

    def check(self) -> None:
        if self.polytropic_index is not None and "thermal_time_constant" in self._given:
            fix = 'remove one of the two, or set it to "unset"'
            raise KeyFault("thermal_time_constant", f"an ideal gas with a polytropic_index exchanges no heat; {fix}")

    def under(self, laws: Laws) -> Self:
        if "thermal_time_constant" in self._given:
            return self
        by_size = Correction.ACCUMULATOR_SIZE in laws
        time = gas.thermal_time_constant(self.volume) if by_size else _HANDBOOK_TIME_CONSTANT
        return self.model_copy(update={"thermal_time_constant": time})

    def assumptions(self) -> list[str]:
        return list(self.assumed) if self.polytropic_index else super().assumptions()

    def equations(self, eq: Equations) -> None:
        pressure = eq.pressure(self.node)
        gas_law = self._real_gas if self.polytropic_index is None else self._polytropic_gas
        free_volume, flow = gas_law(eq, pressure + ATMOSPHERE, eq.pressure_rate(self.node))
        oil_volume = smoothing.positive_part(self.volume - free_volume, _CLOSING_BAND * self.volume)

        eq.accumulates(self.node, oil_volume, flow)
        eq.absorbs(pressure * flow, "gas")
        eq.signal("flow", flow, FLOW)
        eq.signal("oil_volume", oil_volume, VOLUME)
        eq.event("accumulator_empty", self.volume / free_volume - 1)
        ratio = (pressure + ATMOSPHERE) / (self.precharge + ATMOSPHERE)
        strain = "the pressure reaches {} times the precharge; above 4 the bladder suffers"
        eq.warn(ratio - gas.HIGHEST_PRESSURE_RATIO, strain, ratio)
        if self.polytropic_index is None:
            beyond = "{} is beyond the 350 bar to which the nitrogen law is fitted"
            eq.warn(pressure - gas.HIGHEST_FITTED_PRESSURE, beyond, pressure, PRESSURE)

    def _is_open(self, free_volume: Scalar) -> Scalar:
        return smoothing.positive_part_slope(self.volume - free_volume, _CLOSING_BAND * self.volume)

    def _polytropic_gas(self, eq: Equations, pressure: Scalar, pressure_rate: Scalar) -> tuple[Scalar, Scalar]:
        """The volume that the gas would take if the shell let it, and the oil flow in."""
        precharge = (self.precharge + ATMOSPHERE) * self.gas_temperature / self.precharge_temperature
        volume = gas.polytropic_volume(pressure, precharge, self.volume, self.polytropic_index)
        squeezing = pressure_rate / pressure - eq.parameter_rate(precharge) / precharge
        return volume, self._is_open(volume) * volume * squeezing / self.polytropic_index

    def _real_gas(self, eq: Equations, pressure: Scalar, pressure_rate: Scalar) -> tuple[Scalar, Scalar]:
        """As `_polytropic_gas`."""
        moles = self.volume * gas.nitrogen_density(self.precharge + ATMOSPHERE, self.precharge_temperature)
        state = eq.state("temperature", TEMPERATURE, scale=100.0, rest=self.gas_temperature)
        temperature = state.value
        density = gas.nitrogen_density(pressure, temperature)
        volume = moles / density

        relaxing = (self.gas_temperature - temperature) / self.thermal_time_constant
        heating = gas.nitrogen_compression_heating(density, temperature)
        per_temperature = gas.nitrogen_pressure_per_temperature(density, temperature)
        # As the port shuts, the gas stops working, and the volume that it would take no longer holds oil.
        is_open = self._is_open(volume)
        slope = gas.nitrogen_pressure_per_density(density, temperature) + is_open * per_temperature * heating
        density_rate = is_open * (pressure_rate - per_temperature * relaxing) / slope

        state.rate = relaxing + heating * density_rate
        state.balance = self.gas_temperature - temperature
        eq.signal("temperature", temperature, TEMPERATURE)
        cold = "its gas cools to {}, where the nitrogen law is off by 5 % or more"
        eq.warn(gas.COLDEST_FITTED - temperature, cold, temperature, TEMPERATURE)
        return volume, volume * density_rate / density
