"""Heat against energy balances by hand, the exchanger formula, and a separate solution for one film."""

from math import exp, log, pi, tau

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import hydnet
from hydnet.network.assembly import assemble
from tests.circuits import (
    BAR,
    DENSITY,
    LITRE,
    LPM,
    OIL,
    SPECIFIC_HEAT,
    ZERO_CELSIUS,
    assert_balanced,
    at,
    between,
    change,
    circuit,
    pump,
    resistance,
    source,
)
from tests.support import ROOT, case, events_of, run

ROOM = ZERO_CELSIUS + 20
PER_VOLUME = DENSITY * SPECIFIC_HEAT
STREAM = PER_VOLUME * 10 * LPM
POWER = 50 * BAR * 10 * LPM / 0.9
"""At the pump's shaft in `loop`."""
TANK = at("reservoir", "tank", volume="50 l", wall_conductance="40 W/K")


def loop(**parts):
    return circuit(OIL | {"temperature": ROOM}, **{"pump": pump(), "load": resistance(), "main": TANK} | parts)


class TestWarming:
    def test_a_model_without_a_reservoir_has_no_thermal_state(self):
        assert [state.name for state in assemble(loop().with_changes({"main": "unset"})).states] == ["line.charge"]

    def test_in_the_steady_state_the_wall_sheds_the_shaft_power(self):
        point = hydnet.steady(loop())
        assert point["oil.temperature"] - ROOM == approx(POWER / 40)
        assert point["main.heat_flow"] == approx(POWER)
        assert point["line.temperature"] - point["main.temperature"] == approx(0.1 * POWER / STREAM)

    @pytest.mark.parametrize(("start", "warmed_up"), [("rest", True), ("steady", False)])
    def test_a_cold_start_warms_exponentially(self, start, warmed_up):
        result = run(loop(main=TANK | {"heat_capacity": "13 kJ/K", "warmed_up": warmed_up}), "8 h", start=start)
        lag = (PER_VOLUME * 50 * LITRE + 13e3) / 40
        for time in (600, 3600, 8 * 3600):
            assert result.at(time)["oil.temperature"] - ROOM == approx(POWER / 40 * (1 - exp(-time / lag)), rel=1e-4)
        assert_balanced(result)

    def test_the_default_wall_is_that_of_a_cube(self):
        assert loop(main={"type": "reservoir", "volume": "125 l"})["main.wall_conductance"] == approx(12 * 6 * 0.5**2)

    @pytest.mark.parametrize("ends", [("line", "middle"), ("middle", "line")])
    def test_a_throttle_heats_the_oil_downstream_whichever_way_it_is_fitted(self, ends):
        point = hydnet.steady(
            loop(pump=source("line", 50), first=resistance(*ends, 3), load=resistance("middle", "tank", 2))
        )
        assert point["line.temperature"] == approx(point["oil.temperature"])
        assert point["middle.temperature"] - point["line.temperature"] == approx(30 * BAR / PER_VOLUME)
        assert point["main.heat_flow"] == approx(50 * BAR * 10 * LPM)

    def test_an_event_on_the_oil_temperature_shifts_all_the_oil(self):
        result = run(loop(), 2, events=[change(1, {"oil.temperature": ROOM + 10})])
        assert result.at(1)["oil.temperature"] - result.at(0)["oil.temperature"] == approx(10)

    def test_oil_beyond_its_laws_is_reported(self):
        ageing, warning = hydnet.steady(loop(main=TANK | {"wall_conductance": POWER / 200})).warnings
        assert "ages quickly" in ageing
        assert "the oil reaches 220 degC, but its laws hold only from -40 degC to 200 degC" in warning

    def test_an_insulated_tank_has_no_steady_state(self):
        with pytest.raises(hydnet.SolveError, match="heat"):
            hydnet.steady(loop(main=TANK | {"wall_conductance": 0}))

    def test_the_oil_in_an_accumulator_counts(self):
        bottle = at("accumulator", "line", volume="20 l", precharge="15 bar")
        result = run(loop(bottle=bottle), "1 h", start="rest", events=[change(1800, {"pump.speed": 0})])
        full = result.at(1800)
        assert full["main.oil_volume"] + full["bottle.oil_volume"] == approx(50 * LITRE, rel=1e-4)
        assert result["main.oil_volume"][-1] == approx(50 * LITRE, rel=1e-4)
        assert result.balance.heat < 1e-4


def cooled(ends=("hot", "tank"), **keys):
    rating = {"conductance": "200 W/K", "coolant_temperature": ROOM, "pressure_drop": "5 bar", "rated_flow": "10 l/min"}
    cooler = between("cooler", *ends, **rating | keys)
    return loop(load=resistance("line", "hot", 4.5), cooler=cooler, main=TANK | {"wall_conductance": 0})


class TestCooler:
    @pytest.mark.parametrize("ends", [("hot", "tank"), ("tank", "hot")])
    def test_in_a_line_it_has_the_effectiveness_of_its_ntu(self, ends):
        point = hydnet.steady(cooled(ends))
        assert point["cooler.heat_flow"] == approx(POWER)
        assert point["hot.temperature"] - ROOM == approx(POWER / (STREAM * (1 - exp(-200 / STREAM))))

    def test_its_thermostat_holds_the_tank_within_its_band(self):
        result = run(cooled(set_temperature="40 degC"), "3 h", start="rest")
        assert not result["cooler.heat_flow"][result["oil.temperature"] < ZERO_CELSIUS + 40].any()
        assert ZERO_CELSIUS + 40 < result["oil.temperature"][-1] < ZERO_CELSIUS + 42
        assert result["cooler.heat_flow"][-1] == approx(POWER, rel=1e-4)
        assert_balanced(result)

    def test_once_it_fails_all_the_power_goes_into_the_oil(self):
        result = run(cooled(), 600, events=[change(0, {"cooler.conductance": 0})])
        assert np.ptp(result["oil.temperature"]) == approx(POWER * 600 / (PER_VOLUME * 50 * LITRE), rel=1e-4)

    def test_a_coil_in_the_tank_adds_to_the_wall(self):
        point = hydnet.steady(loop(coil={"type": "cooler", "conductance": "60 W/K", "coolant_temperature": ROOM}))
        assert point["oil.temperature"] - ROOM == approx(POWER / 100)


def with_sump(scavenge_lpm, **keys):
    sump = at("reservoir", "drain", volume="2 l", capacity="10 l", **keys)
    return loop(load=resistance("line", "drain"), sump=sump, scavenge=pump("tank", scavenge_lpm, inlet="drain"))


class TestLevels:
    def test_a_sump_overflows_when_its_pump_is_too_small(self):
        result = run(with_sump(4, area="0.1 m^2"), 120, start="rest")
        [event] = events_of(result, "reservoir_overflow")
        assert (event.part, event.time) == ("sump", approx(8 / 6 * 60, rel=1e-4))
        assert result.at(30)["sump.level"] == approx(0.05, rel=1e-4)
        assert result["sump.overflow"][-1] == approx(6 * LPM, rel=1e-4)
        assert "sump: it overflows by up to 6 l/min" in result.warnings[0]
        assert_balanced(result)

    def test_that_is_no_steady_state(self):
        with pytest.raises(hydnet.SolveError, match="sump overflows by 6 l/min"):
            hydnet.steady(with_sump(4))
        with pytest.raises(hydnet.SolveError, match="sump"):
            hydnet.steady(with_sump(4).with_changes({"sump.capacity": "unset"}))

    @pytest.mark.parametrize("dry_sump", [False, True])
    def test_a_larger_pump_takes_only_what_arrives(self, dry_sump):
        point = hydnet.steady(with_sump(30, min_volume="1 l", dry_sump=dry_sump))
        assert point["scavenge.flow"] == approx(10 * LPM)
        assert 1 * LITRE < point["sump.oil_volume"] < 1.02 * LITRE
        assert any("sump: it runs dry" in warning for warning in point.warnings) is not dry_sump

    @pytest.mark.parametrize("suction", [{}, {"strainer": resistance("tank", "inlet", 0.01), "pump.from": "inlet"}])
    def test_a_tank_that_runs_dry_stops_its_pump(self, suction):
        changes = {"scavenge.speed": 0, "sump.capacity": "100 l", "main.min_volume": "10 l"}
        result = run(with_sump(10).with_changes(changes | suction), 600, start="rest")
        [event] = events_of(result, "reservoir_empty")
        assert (event.part, event.time) == ("main", approx(0.98 * 40 / 10 * 60, rel=1e-3))
        assert result["main.oil_volume"].min() > 10 * LITRE
        assert result["pump.flow"][-1] < 1e-3 * LPM
        assert any("main: it runs dry" in warning for warning in result.warnings)

    def test_a_pressure_source_that_empties_the_tank_is_reported(self):
        changes = {"pump": "unset", "supply": source("line", 50), "scavenge.speed": 0, "sump.capacity": "100 l"}
        result = run(with_sump(10).with_changes(changes), 400, start="rest")
        assert any("main: it runs dry" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"second": TANK}, "second.node: 'main' stands on 'tank' too"),
        ({"main": TANK | {"node": "drain"}, "load": resistance("line", "drain")}, "no reservoir stands on 'tank'"),
        ({"main": TANK | {"capacity": "40 l"}}, "main.capacity"),
        ({"main": TANK | {"min_volume": "50 l"}}, "main.min_volume"),
        ({"main": TANK | {"dry_sump": True}}, "main.dry_sump"),
        ({"main": {"type": "cooler", "conductance": 1, "coolant_temperature": ROOM}}, "without a reservoir"),
        ({"c": between("cooler", "line", "tank", conductance=1, coolant_temperature=ROOM)}, "c.pressure_drop"),
    ],
)
def test_bad_input_is_refused(parts, message):
    with pytest.raises(hydnet.InputError, match=message):
        hydnet.steady(loop(**parts))


def turning_pad(changes=None):
    oil = {"oil.viscosity": "unset", "oil.grade": "ISO VG 46", "main": TANK | {"warmed_up": False}}
    return case("round_pad", oil | {"drive": "unset", "table.speed": "300 rpm"} | (changes or {}))


class TestFilm:
    def test_a_film_hotter_than_its_capillary_runs_at_a_smaller_gap(self):
        """The round pad by hand: the capillary sets the flow, and the film's viscosity follows from its own heat."""
        model = turning_pad()
        outer, inner, speed = 0.1, 0.07, 300 * tau / 60
        pressure = 2000 * 9.80665 * 2 * log(outer / inner) / (pi * (outer**2 - inner**2))
        feed = ZERO_CELSIUS + 40
        flow = pi * 0.8e-3**4 * (30 * BAR - pressure) / (128 * model.oil.at(feed).viscosity * 0.3)

        def gap(viscosity):
            return (6 * viscosity * flow * log(outer / inner) / (pi * pressure)) ** (1 / 3)

        def surplus(temperature):
            viscosity = model.oil.at(temperature).viscosity
            lands, recess = (outer**4 - inner**4) / gap(viscosity), 4 * inner**4 / (gap(viscosity) + 2e-3)
            heat = pi / 2 * viscosity * speed**2 * (lands + recess) + flow * (30 * BAR - pressure)
            return heat - 870 * 1950 * flow * (temperature - feed)

        temperature = brentq(surplus, feed, feed + 100)
        point = hydnet.steady(model)
        assert point["pad.temperature"] - feed == approx(temperature - feed, rel=1e-4)
        assert point["pad.gap"] == approx(gap(model.oil.at(temperature).viscosity), rel=1e-5)
        assert point["pad.gap"] < 0.9 * gap(model.oil.at(feed).viscosity)

    def test_it_stays_finite_when_the_flow_stops_and_the_lands_rub(self):
        result = run(turning_pad(), 600, events=[change(1, {"supply.pressure": 0})])
        assert events_of(result, "touchdown")
        assert ZERO_CELSIUS + 200 < result["pad.temperature"].max() < ZERO_CELSIUS + 250
        assert any("pad: the oil reaches" in warning for warning in result.warnings)
        assert_balanced(result)

    def test_standing_oil_takes_the_temperature_of_the_tank(self):
        result = run(turning_pad(), 3000, events=[change(1, {"supply.pressure": 0, "table.speed": 0})])
        assert result["pad.temperature"][-1] == approx(result["oil.temperature"][-1], abs=0.5)

    def test_a_machine_that_sinks_as_it_warms_says_so(self):
        regulator = {"type": "flow_regulator", "flow": "0.002 l/min"}
        hot = {"main.warmed_up": True, "main.ambient_temperature": "150 degC", "table.speed": 0}
        with pytest.raises(hydnet.SolveError, match="it floats at first, but not with the tank at 150 degC"):
            hydnet.steady(turning_pad(hot | {"pad.restrictor": regulator, "pad.contact_gap": "6 um"}))

    def test_all_the_power_that_enters_the_spindle_leaves_as_heat(self):
        """Under a heavy cut, too, when the shaft drags much oil from pocket to pocket."""
        model = hydnet.load_model(ROOT / "models" / "grinding_spindle_circuit.toml")
        point = hydnet.steady(model.with_changes({"cut.fy": "15 kN"}))
        entering = sum(point[f"{part}.power"] for part in ("drive", "pump", "scavenge_pump", "cooling_pump"))
        leaving = sum(value for name, value in point.items() if name.endswith(".heat_flow"))
        assert leaving == approx(entering, rel=1e-4)
