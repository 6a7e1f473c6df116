"""The brief of an accumulator that has to give a volume of oil between two pressures."""

from pydantic import Field

from hydnet.briefs.brief import Brief, Design
from hydnet.design import accumulators
from hydnet.design.sheet import SheetWriter
from hydnet.laws import gas
from hydnet.laws.corrections import LAWS
from hydnet.tables.validation import KeyFault
from hydnet.units import ATMOSPHERE, NUMBER, PRESSURE, SHARE, TEMPERATURE, VOLUME, Number, Pressure, Temperature, Volume


class AccumulatorBrief(Brief):
    """A bladder accumulator, sized by the catalogue formula and with real nitrogen."""

    oil_volume: Volume = Field(gt=0, description="that it has to give")
    high_pressure: Pressure = Field(gt=0, le=gas.HIGHEST_FITTED_PRESSURE, description="at which it stands ready")
    low_pressure: Pressure = Field(gt=0, description="down to which the oil is of use")
    precharge: Pressure | None = Field(None, ge=0, description="at 20 degC; by default 90 % of low_pressure when warm")
    gas_temperature: Temperature = Field(accumulators.ROOM, ge=250, le=400, description="while it stands ready")
    polytropic_index: Number = Field(1.4, ge=1, le=2, description="of the catalogue formula")

    def check(self) -> None:
        if self.low_pressure >= self.high_pressure:
            raise KeyFault("low_pressure", "must be below high_pressure")
        if self.precharge is not None and max(self.precharge, self._warm(self.precharge)) > self.low_pressure:
            raise KeyFault("precharge", "the accumulator would be empty above low_pressure; take a lower one")

    def _warm(self, precharge: float) -> float:
        return (precharge + ATMOSPHERE) * self.gas_temperature / accumulators.ROOM - ATMOSPHERE

    def _write(self, writer: SheetWriter, design: Design) -> None:
        writer.given("oil_volume", "V", self.oil_volume, VOLUME)
        high = writer.given("high_pressure", "p_2", self.high_pressure, PRESSURE)
        low = writer.given("low_pressure", "p_1", self.low_pressure, PRESSURE)
        temperature = writer.given("gas_temperature", "T", self.gas_temperature, TEMPERATURE)
        index = writer.given("polytropic_index", "n", self.polytropic_index, NUMBER)
        writer.given("atmosphere", "p_a", ATMOSPHERE, PRESSURE)

        writer.section("Precharge")
        precharge = accumulators.usual_precharge(low, temperature) if self.precharge is None else self.precharge
        how = "so that the warm gas has 90 % of p_1" if self.precharge is None else "as asked"
        writer.found("precharge", "p_c", f"at 20 degC, {how}", precharge, PRESSURE)
        warm = writer.found("warm_precharge", "p_0", "the same gas at T", self._warm(precharge), PRESSURE)
        ratio = (high + ATMOSPHERE) / (precharge + ATMOSPHERE)
        writer.step("pressure_ratio", "r = (p_2 + p_a) / (p_c + p_a)", ratio, NUMBER)
        writer.at_most("pressure_ratio", gas.HIGHEST_PRESSURE_RATIO)

        writer.section("Catalogue formula")
        catalogue = accumulators.catalogue_delivery(warm, high, low, index)
        formula = "x_c = ((p_0 + p_a) / (p_1 + p_a))^(1/n) - ((p_0 + p_a) / (p_2 + p_a))^(1/n)"
        writer.step("catalogue.delivery", formula, catalogue, SHARE)
        writer.step("catalogue.volume", "V_c = V / x_c", self.oil_volume / catalogue, VOLUME)

        writer.section("Real nitrogen, cooled at the high pressure")
        slow = accumulators.slow_delivery(precharge, high, low, temperature)
        writer.found("slow.delivery", "x_s", "if the gas keeps its temperature", slow, SHARE)
        writer.step("slow.volume", "V_s = V / x_s", self.oil_volume / slow, VOLUME)
        fast = accumulators.fast_delivery(precharge, high, low, temperature)
        writer.found("fast.delivery", "x_f", "if it takes up no heat, as in an emergency stop", fast, SHARE)
        needed = writer.step("fast.volume", "V_f = V / x_f", self.oil_volume / fast, VOLUME)
        writer.step("catalogue_excess", "e = x_c / x_f - 1", catalogue / fast - 1, SHARE)
        accumulators.explain_bladder(writer, "volume", needed, "V_f", LAWS[self.laws])
