"""A supply unit to match a bearing: pump, relief valve, check valve, and an accumulator that outlasts a stop."""

from dataclasses import dataclass
from math import ceil, floor, log10, pi
from typing import Self

from hydnet.design import accumulators
from hydnet.design.bearings import Bearing, Loaded
from hydnet.design.sheet import SheetWriter
from hydnet.laws import gas, pumps
from hydnet.laws.corrections import Laws
from hydnet.units import ATMOSPHERE, DISPLACEMENT, FLOW, GAP, POWER, PRESSURE, SHAFT_SPEED, SHARE, TIME, VOLUME

PUMP_SPEED = 1450 * pi / 30
VOLUMETRIC_EFFICIENCY = 0.9
CHECK_VALVE_CRACKING, CHECK_VALVE_OVERRIDE = 0.5e5, 0.2e5
SWITCH_SHARE = 0.95
"""Of the supply pressure: where the pressure switch trips."""

_RESERVE = 1.25
_SMALLEST_PUMP = 0.25e-6
_PREFERRED_NUMBERS = (1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8, 10)
_RELIEF_OVERRIDE = 0.05
_VALVE_OVERSIZE = 4.0
_BLADDER_RATIO = 0.8 * gas.HIGHEST_PRESSURE_RATIO


@dataclass(frozen=True)
class SupplyUnit:
    displacement: float
    set_pressure: float
    override: float
    valve_flow: float
    accumulator_volume: float
    precharge: float
    safe_gap: float
    filling_time: float
    lifting_time: float


@dataclass(frozen=True)
class Demand:
    """What the bearings ask of their supply. On `holding_pressure` they keep `safe_gap` under all loads."""

    supply: float
    flow: float
    peak_flow: float
    safe_gap: float
    holding_pressure: float
    lifting_time: float
    laws: Laws

    @classmethod
    def of(cls, bearing: Bearing, loaded: Loaded, contact_gap: float) -> Self:
        task = bearing.task
        safe_gap = (task.gap - task.allowed_displacement + contact_gap) / 2
        holding, lifting = holding_pressure(bearing, safe_gap), lifting_time(bearing, contact_gap)
        return cls(bearing.supply, bearing.flow, loaded.peak_flow, safe_gap, holding, lifting, task.laws)


def preferred(value: float) -> float:
    """The next number of the R10 series."""
    decade = 10.0 ** floor(log10(value))
    return next(decade * number for number in _PREFERRED_NUMBERS if decade * number >= value * (1 - 1e-9))


def holding_pressure(bearing: Bearing, safe_gap: float) -> float:
    """The lowest supply on which the loaded bearing keeps this gap."""
    fails, holds = 0.0, bearing.supply
    for _ in range(8):
        middle = (fails + holds) / 2
        loaded = bearing.loaded_at(middle)
        fails, holds = (fails, middle) if loaded and loaded.least_gap >= safe_gap else (middle, holds)
    return holds


def lifting_time(bearing: Bearing, contact_gap: float) -> float:
    """A generous time for floating up, once the supply is there: oil must fill the films, and creep under the lands."""
    task, times = bearing.task, []
    for face, duty in zip(bearing.faces, bearing.duties, strict=True):
        shape = face.shape
        pull = shape.effective_area * (bearing.supply - duty.pressure)
        creeping = shape.squeeze_coefficient * task.oil.viscosity / (2 * contact_gap**2 * pull)
        times.append(3 * shape.effective_area * task.gap / duty.flow + creeping)
    return preferred(max(*times, 1.0))


def size_supply_unit(writer: SheetWriter, demand: Demand, stop_time: float) -> SupplyUnit:
    supply = demand.supply
    writer.section("Supply unit")
    writer.found("pump.speed", "N", "a four-pole motor at 50 Hz", PUMP_SPEED, SHAFT_SPEED)
    writer.found("pump.volumetric_efficiency", "eta_v", "assumed", VOLUMETRIC_EFFICIENCY, SHARE)
    per_displacement = pumps.swept_flow(1.0, PUMP_SPEED) * VOLUMETRIC_EFFICIENCY
    least = _RESERVE * max(demand.peak_flow, demand.flow) / per_displacement
    writer.step(
        "pump.least_displacement", f"V_min = {_RESERVE} * max(Q_max, Q) * 2 * pi / (N * eta_v)", least, DISPLACEMENT
    )
    size = preferred(max(least, _SMALLEST_PUMP))
    writer.found("pump.displacement", "V_g", "the next size of the R10 series, from 0.25 cm^3", size, DISPLACEMENT)
    delivered = writer.step("pump.flow", "Q_p = V_g * N * eta_v / (2 * pi)", size * per_displacement, FLOW)
    writer.step("pump.power", "P_u = p_s * Q_p / eta_v", supply * delivered / VOLUMETRIC_EFFICIENCY, POWER)

    valve_flow, override = _VALVE_OVERSIZE * delivered, _RELIEF_OVERRIDE * supply
    at_pump = supply + CHECK_VALVE_CRACKING + CHECK_VALVE_OVERRIDE * demand.flow / valve_flow
    set_pressure = at_pump - override * (delivered - demand.flow) / valve_flow
    writer.found("relief.set_pressure", "p_r", "so that p_s is left behind the check valve", set_pressure, PRESSURE)

    writer.given("stop_time", "t_s", stop_time, TIME)
    safe_gap = writer.step("safe_gap", "h_s = (h - e_a + h_c) / 2", demand.safe_gap, GAP)
    holding = demand.holding_pressure
    writer.found("holding_pressure", "p_h", "the lowest supply that keeps h_s under all loads", holding, PRESSURE)
    least_precharge = (supply + ATMOSPHERE) / _BLADDER_RATIO - ATMOSPHERE
    precharge = max(accumulators.usual_precharge(holding), least_precharge)
    writer.found("accumulator.precharge", "p_g", "90 % of p_h, or what spares the bladder", precharge, PRESSURE)
    lowest = max(holding, precharge / accumulators.PRECHARGE_SHARE)
    share = accumulators.fast_delivery(precharge, supply, min(lowest, 0.995 * supply))
    writer.found("accumulator.delivery", "x", "of its volume: real nitrogen, with no heat taken up", share, SHARE)
    least = _RESERVE * max(demand.peak_flow, demand.flow) * stop_time / share
    writer.step("accumulator.least_volume", f"V_a = {_RESERVE} * max(Q_max, Q) * t_s / x", least, VOLUME)
    volume = accumulators.explain_bladder(writer, "accumulator.volume", least, "V_a", demand.laws)

    stored = volume * (1 - accumulators.gas_share(precharge, supply))
    filling = float(ceil(stored / (delivered - max(demand.peak_flow, demand.flow))))
    lifting = demand.lifting_time
    writer.found("start_delay", "t_l", "from full pressure to motion, while the films fill", lifting, TIME)
    return SupplyUnit(size, set_pressure, override, valve_flow, volume, precharge, safe_gap, filling, lifting)
