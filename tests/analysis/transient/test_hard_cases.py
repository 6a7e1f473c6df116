"""What breaks other simulators. Each run must end, stay finite, and conserve its oil and its energy."""

from math import pi, sqrt

import numpy as np
import pytest

import hydnet
from hydnet.parts import CheckValve, Inlet, Oil, Part, PressureSource, Pump, ReliefValve, Volume, maths
from hydnet.units import NUMBER
from tests.support import case, events_of, run

OIL = Oil(viscosity="40 mPa*s", density=870, air_content=0)
VALVE = {"override": "1 bar", "rated_flow": "10 l/min"}


def sound(result):
    assert np.isfinite(result.to_frame().to_numpy()).all()
    assert result.balance.oil < 1e-3
    assert result.balance.energy < 1e-3
    return result


def test_a_pump_against_a_shut_valve_compresses_its_line():
    parts = {
        "pump": Pump(outlet="line", displacement="1 cm^3", speed="60 rpm"),
        "pipe": Volume(node="line", volume="0.1 l"),
        "shut": CheckValve(inlet="tank", outlet="line", cracking_pressure=0, **VALVE),
    }
    result = sound(run(hydnet.Model(parts, OIL), "10 s", start="rest"))
    assert result["line.pressure"][-1] == pytest.approx(1.4e9 * 10 / 100, rel=1e-4)  # E dV/V
    assert "relief valve missing" in result.warnings[0]


def test_a_trapped_volume_keeps_its_pressure():
    parts = {
        "supply": PressureSource(node="line", pressure="50 bar"),
        "check": CheckValve(inlet="line", outlet="trap", cracking_pressure="1 bar", **VALVE),
        "bottle": Volume(node="trap", volume="1 l"),
    }
    result = sound(run(hydnet.Model(parts, OIL), "1e4 s", events=[{"at": "1 s", "set": {"supply.pressure": "0 bar"}}]))
    assert result["trap.pressure"] == pytest.approx(49e5, rel=1e-4)


@pytest.mark.parametrize("lag", ["0 s", "5 ms"])
def test_valves_right_at_their_cracking_point_stay_shut(lag):
    parts = {
        "supply": PressureSource(node="line", pressure="31 bar"),
        "check": CheckValve(inlet="line", outlet="between", cracking_pressure="1 bar", **VALVE),
        "relief": ReliefValve(inlet="between", set_pressure="30 bar", time_constant=lag, **VALVE),
    }
    for start in ("steady", "rest"):
        result = sound(run(hydnet.Model(parts, OIL), "100 s", start=start))
        assert result["between.pressure"][-1] == pytest.approx(30e5, rel=1e-4)
        assert abs(result["relief.flow"][-1]) < 1e-9


@pytest.mark.parametrize("gas", [1.4, "unset"])
def test_an_accumulator_empties_and_refills_many_times(gas):
    model = case("pump_unit", {"accumulator.volume": "0.02 l", "accumulator.polytropic_index": gas})
    events = [
        {"at": 40 * n + at, "set": {"pump.speed": rpm}} for n in range(12) for at, rpm in ((1, 0), (35, "1450 rpm"))
    ]
    result = sound(run(model, "700 s", events=events))
    assert len(events_of(result, "accumulator_empty")) == 12
    assert result["accumulator.oil_volume"].min() == 0
    assert result["accumulator.oil_volume"][-1] == pytest.approx(result["accumulator.oil_volume"][0], rel=1e-4)


def test_an_overload_slams_the_pad_onto_its_seat_but_not_through_it():
    result = sound(run(case("thin_oil"), "1 s", events=[{"at": "0.1 s", "set": {"cut.fz": "-500 kN"}}]))
    assert events_of(result, "touchdown")
    assert result.extremes("table.min_gap")["min"] > 0
    # The seat carries the load less the supply on the recess, spread over the lands.
    seat = (500e3 + 1400 * 9.80665 - 40e5 * pi * 0.045**2) / (pi * (0.05**2 - 0.045**2))
    assert result["pad.seat_pressure"][-1] == pytest.approx(seat, rel=1e-3)
    assert any("above max_seat_pressure" in warning for warning in result.warnings)


def test_flow_reverses_through_an_orifice():
    model = case(
        "nitrogen",
        {"accumulator": "unset", "other": {"type": "pressure_source", "node": "bottle", "pressure": "100 bar"}},
    )
    result = sound(run(model, "2 s", events=[{"at": "0 s", "set": {"supply.pressure": "1.013 bar"}, "over": "2 s"}]))
    bernoulli = 0.7 * pi * 0.004**2 * sqrt(2 * 98.987e5 / 870)
    assert result["port.flow"][[0, -1]] == pytest.approx([bernoulli, -bernoulli], rel=1e-6)
    assert np.all(np.diff(result["port.flow"]) <= 0)


@pytest.mark.parametrize("air", ["0 %", "1 %"])
def test_a_pump_on_a_shut_inlet_nears_vacuum_and_what_it_drew_must_be_put_back(air):
    parts = {
        "pump": Pump(inlet="suction", outlet="tank", displacement="1 cm^3", speed="60 rpm"),
        "pipe": Volume(node="suction", volume="0.1 l"),
        "filler": Pump(outlet="suction", displacement="1 cm^3", speed="0 rpm"),
    }
    events = [
        {"at": "20 s", "set": {"pump.speed": "0 rpm", "filler.speed": "60 rpm"}},
        {"when": "suction.pressure > 0 bar", "after": "20 s", "set": {"filler.speed": "0 rpm"}},
    ]
    model = hydnet.Model(parts, OIL).with_changes({"oil.air_content": air})
    result = sound(run(model, "50 s", start="rest", events=events))
    assert -101325 < result.extremes("suction.pressure")["min"] < -0.85e5
    [refilled] = events_of(result, "triggered")
    assert (refilled.time - 20) * 1e-6 == pytest.approx(np.trapezoid(result["pump.flow"], result.time), rel=1e-3)
    assert "cavitation" in result.warnings[0]


def test_a_pad_torn_off_its_film_nears_vacuum_but_never_passes_it():
    pull = {"at": "0 s", "set": {"pump.speed": "0 rpm", "cut.fz": "25 kN"}}
    result = sound(run(case("metered_pad", {"cut": {"type": "load", "body": "table"}}), "0.05 s", events=[pull]))
    assert -101325 < result.extremes("pad.pressure")["min"] < -1.01e5


def test_a_touchdown_at_full_speed_rubs_the_table_to_a_stop():
    failure = {"at": "0 s", "set": {"supply.pressure": "0 bar", "drive.max_torque": "0 N*m"}}
    thin = {"oil.viscosity": "0.1 mPa*s", "drive.speed": "3000 rpm"}
    result = sound(run(case("round_pad", thin), "30 s", events=[failure]))
    [touchdown], [standstill] = events_of(result, "touchdown"), events_of(result, "standstill")
    assert touchdown.details["speed"] == pytest.approx(100 * pi, rel=0.01)
    # Coulomb friction at the lands' mean radius; the little oil that is left drags too.
    torque = 0.15 * 2000 * 9.80665 * 2 / 3 * (0.1**3 - 0.07**3) / (0.1**2 - 0.07**2)
    assert standstill.time - touchdown.time == pytest.approx(10 * 100 * pi / torque, rel=0.02)
    assert result.contacts[0].rubbing_energy == pytest.approx(10 * (100 * pi) ** 2 / 2, rel=0.02)


@pytest.mark.usefixtures("own_part_types")
def test_a_signal_that_is_no_number_for_a_while_fails_its_check_and_trips_no_switch():
    class RootGauge(Part):
        """Reads the root of the pressure above 25 bar, which is no number below that."""

        inlet: Inlet

        def equations(self, eq):
            eq.signal("root", maths.sqrt(eq.pressure(self.inlet) / 1e5 - 25), NUMBER)

    events = [
        {"at": "0 s", "over": "1 s", "set": {"supply.pressure": "20 bar"}},
        {"at": "1 s", "over": "1 s", "set": {"supply.pressure": "30 bar"}},
        {"when": "gauge.root > 1", "after": "1 s", "set": {"cut.fz": "-1 kN"}},
    ]
    model = case("round_pad", {"gauge": RootGauge(inlet="line")})
    result = run(model, "2 s", events=events, checks=[{"require": "gauge.root < 9"}])
    assert result.checks[0].passed is False
    assert [event.time for event in events_of(result, "triggered")] == pytest.approx([1.6])
