"""The oil that a bladder accumulator gives: by the catalogue formula, and with real nitrogen. Pressures are gauge."""

from math import ceil, log

from hydnet.design.sheet import SheetWriter
from hydnet.laws import gas
from hydnet.laws.corrections import Correction, Laws
from hydnet.units import ATMOSPHERE, SHARE, VOLUME, ZERO_CELSIUS

ROOM = ZERO_CELSIUS + 20
PRECHARGE_SHARE = 0.9
"""Of the lowest working pressure, so that the bladder does not beat on its valve."""


def catalogue_delivery(precharge: float, high: float, low: float, index: float = 1.4) -> float:
    """Oil per volume of accumulator between two pressures, if p V^n kept its value from the precharge on."""
    full, spent = (gas.polytropic_volume(p + ATMOSPHERE, precharge + ATMOSPHERE, 1.0, index) for p in (high, low))
    return min(spent, 1.0) - min(full, 1.0)


def gas_share(precharge: float, pressure: float, temperature: float = ROOM) -> float:
    """How much of the accumulator real nitrogen fills once it has settled. It is precharged at 20 degC."""
    charged = gas.nitrogen_density(precharge + ATMOSPHERE, ROOM)
    return min(charged / gas.nitrogen_density(pressure + ATMOSPHERE, temperature), 1.0)


def slow_delivery(precharge: float, high: float, low: float, temperature: float = ROOM) -> float:
    """As `catalogue_delivery`, for real nitrogen that keeps its temperature."""
    return gas_share(precharge, low, temperature) - gas_share(precharge, high, temperature)


def fast_delivery(precharge: float, high: float, low: float, temperature: float = ROOM) -> float:
    """For real nitrogen that has cooled at the high pressure, and then expands with no time to take up heat."""
    from scipy.integrate import solve_ivp

    def warming(log_pressure: float, state: list[float]) -> list[float]:
        density, kelvin = state
        heating = gas.nitrogen_compression_heating(density, kelvin)
        slope = gas.nitrogen_pressure_per_density(density, kelvin)
        slope += gas.nitrogen_pressure_per_temperature(density, kelvin) * heating
        rate = gas.nitrogen_pressure(density, kelvin) / slope
        return [rate, heating * rate]

    start = [gas.nitrogen_density(high + ATMOSPHERE, temperature), temperature]
    density = solve_ivp(warming, (log(high + ATMOSPHERE), log(low + ATMOSPHERE)), start, rtol=1e-8).y[0, -1]
    spent = gas.nitrogen_density(precharge + ATMOSPHERE, ROOM) / density
    return min(spent, 1.0) - gas_share(precharge, high, temperature)


def usual_precharge(low: float, temperature: float = ROOM) -> float:
    """At 20 degC, so that at its working temperature the gas has 90 % of the lowest pressure."""
    return max((PRECHARGE_SHARE * low + ATMOSPHERE) * ROOM / temperature - ATMOSPHERE, 0.0)


def explain_bladder(writer: SheetWriter, key: str, needed: float, symbol: str, laws: Laws) -> float:
    """Choose the next standard size, or so many of the largest. Returns the gas volume that it holds."""
    share = gas.EFFECTIVE_SHARE if Correction.ACCUMULATOR_SIZE in laws else 1.0
    size = bladder_for(needed / share)
    if share == 1:
        return writer.found(key, "V_0", f"the next bladder above {symbol}", size, VOLUME)
    writer.found(f"{key}_share", "x_e", "of its nominal size that a bladder holds; assumed", share, SHARE)
    writer.found(key, "V_0", f"the next bladder that holds {symbol}, by its nominal size", size, VOLUME)
    return writer.step(key.replace("volume", "effective_volume"), "V_e = x_e * V_0", share * size, VOLUME)


def bladder_for(volume: float) -> float:
    largest = gas.BLADDER_SIZES[-1]
    return next((size for size in gas.BLADDER_SIZES if size >= volume), largest * ceil(volume / largest))
