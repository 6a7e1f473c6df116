from math import pi

import pytest

import hydnet
from hydnet.studies.kinds.accumulator import AccumulatorStudy
from hydnet.studies.kinds.optimum import OptimumStudy
from hydnet.studies.kinds.pump import PumpStudy
from hydnet.studies.kinds.regulator import RegulatorStudy
from tests.studies.machines import (
    CAPILLARY,
    POCKET,
    VISCOSITY,
    WEIGHT,
    flow_at,
    hold_a_minute,
    passes,
    stiffness_at,
    supply_for,
)
from tests.support import case

VOLUME, PRECHARGE = "accumulator.volume", "accumulator.precharge"
SMALL_SIZES = ["0.075 l", "0.16 l", "0.32 l", "0.5 l", "1 l"]
SIZES = [0.25e-6, 0.5e-6, 1e-6, 2e-6, 4e-6]
CORNERS = {"hot": {"set": {"oil.viscosity": "0.02 Pa*s"}}, "cold": {"set": {"oil.viscosity": "0.2 Pa*s"}}}
# With a check that no touchdown is needed to fail, the margin is smooth on both sides.
HOLD_PRESSURE = {"checks": [{"require": "line.pressure > 18 bar"}]}


def accumulator(scenario, **keys):
    return AccumulatorStudy(scenarios=[scenario], sizes=SMALL_SIZES, **keys).run(jobs=1)


class TestAccumulator:
    def test_the_best_precharge_is_just_below_the_least_pressure_and_an_ideal_gas_agrees_with_the_catalogue(self):
        scenario = hold_a_minute(HOLD_PRESSURE)
        found = accumulator(scenario)
        assert 16e5 <= found.design[PRECHARGE] <= 18.5e5
        assert found.catalogue_volume == pytest.approx(found.least_volume, rel=0.015)
        assert found.design[VOLUME] == pytest.approx(0.32e-3)
        assert passes(scenario, found.design)
        assert passes(scenario, found.design | {VOLUME: found.least_volume})
        for precharge in (12e5, 16e5, found.design[PRECHARGE], 20e5):
            assert not passes(scenario, {VOLUME: 0.98 * found.least_volume, PRECHARGE: precharge})

    def test_the_catalogue_size_fails_with_real_gas_that_has_cooled(self):
        real = {"accumulator.polytropic_index": "unset", "accumulator.thermal_time_constant": "1e6 s"}
        found = accumulator(hold_a_minute(HOLD_PRESSURE | real), precharge=["12 bar"])
        # Charged isothermally and emptied adiabatically, against adiabatically both ways; absolute bar.
        p0, p1, p2 = 13.013, 19.013, 32.87
        cooled_yield = p0 / p2 * ((p2 / p1) ** (1 / 1.4) - 1)
        promised = (p0 / p1) ** (1 / 1.4) - (p0 / p2) ** (1 / 1.4)
        # That is for an ideal gas. Nitrogen at 30 bar is a little stiffer, and so gives a few percent less still.
        assert 0.95 < found.catalogue_volume / found.least_volume / (cooled_yield / promised) < 1
        assert found.summary()["catalogue"]["passed"] is False

    def test_it_holds_in_a_corner_and_keeps_the_bladder_within_its_ratio_there(self):
        corners = {"leaked": {"shift": {PRECHARGE: "-20 %"}, "set": {"oil.viscosity": "0.02 Pa*s"}}}
        scenario = hold_a_minute({"checks": [{"require": "accumulator.oil_volume > 0.005 l"}]})
        found = accumulator(scenario, corners=corners)
        leaked = {PRECHARGE: 0.8 * found.design[PRECHARGE], "oil.viscosity": 0.02}
        assert 3.8 < 32.87e5 / (leaked[PRECHARGE] + 1.013e5) < 4
        changes = {"nominal": found.design, "leaked": leaked}
        assert all(passes(scenario, each | {VOLUME: found.least_volume}) for each in changes.values())
        assert not passes(scenario, changes[found.governing["corner"]] | {VOLUME: 0.98 * found.least_volume})

    def test_no_size_on_offer_passes(self):
        found = AccumulatorStudy(scenarios=[hold_a_minute(HOLD_PRESSURE)], sizes=["0.05 l"]).run(jobs=1)
        assert (found.passed, found.design, found.least_volume) == (False, None, None)


class TestPump:
    def test_setting_displacement_and_motor_are_those_worked_out_by_hand(self):
        study = PumpStudy(model=case("pump_unit"), require=["pad.gap > 35 um"], corners=CORNERS, reserve="25 %")
        found = study.run(jobs=1)
        setting, size = found.design["relief.set_pressure"], found.design["pump.displacement"]
        assert setting == pytest.approx(1.25 * supply_for(35e-6), rel=0.01)
        hot_flow = 2 * CAPILLARY * (setting - POCKET)
        assert size * 1450 / 60 == pytest.approx(1.25 * hot_flow, rel=0.01)
        assert found.summary()["shaft_power"] == pytest.approx(1.25 * hot_flow * setting / 0.9, rel=0.02)
        assert found.motor_power == 60

        least = found.summary()["least_pressure"]
        for factor, holds in ((1.0, True), (0.98, False)):
            assert (hydnet.steady(case("round_pad", {"supply.pressure": factor * least}))["pad.gap"] > 35e-6) == holds

    def test_a_start_that_must_be_quick_asks_for_a_larger_pump(self):
        checks = [{"require": "line.pressure > 25 bar", "after": "5 s"}]
        start = hydnet.Scenario(model=case("pump_unit"), start="rest", duration="6 s", checks=checks)
        found = PumpStudy(model=case("pump_unit"), scenarios=[start], set_pressure=["30 bar"], sizes=SIZES).run(jobs=1)
        size = found.design["pump.displacement"]
        assert found.governing["require"] == "line.pressure > 25 bar"
        assert passes(start, found.design)
        assert not passes(start, found.design | {"pump.displacement": size / 2})


class TestRegulator:
    def test_a_capillary_for_a_gap_has_the_conductance_of_the_closed_form_and_the_widest_bore(self):
        found = RegulatorStudy(model=case("round_pad"), require=["pad.gap > 25 um"]).run(jobs=1)
        bore, length = found.design["pad.restrictor.diameter"], found.design["pad.restrictor.length"]
        conductance = pi * bore**4 / (128 * VISCOSITY * length)
        assert conductance == pytest.approx(flow_at(25e-6) / (30e5 - POCKET), rel=0.01, abs=0)
        assert found.objective == pytest.approx(30e5 * flow_at(25e-6), rel=0.01)
        assert length <= 1 < length * (1 + 0.05e-3 / bore) ** 4
        assert hydnet.steady(case("round_pad", found.design))["pad.gap"] > 25e-6
        assert (
            hydnet.steady(case("round_pad", found.design | {"pad.restrictor.length": 1.02 * length}))["pad.gap"] < 25e-6
        )

    def test_a_pm_regulator_gives_the_gap_and_a_stiffness_that_no_capillary_could(self):
        pm = {"type": "pm_regulator", "q0": "1 ml/s", "kr": 1.2, "rated_pressure": "30 bar", "rated_viscosity": 0.04}
        model = case("round_pad", {"pad.restrictor": pm})
        wanted = 1.5 * 3 * WEIGHT / 25e-6
        found = RegulatorStudy(model=model, require=["pad.gap > 25 um", f"cut.z.stiffness > {wanted} N/m"]).run(jobs=1)
        q0, kr = found.design["pad.restrictor.q0"], found.design["pad.restrictor.kr"]
        progression = 1 + (kr - 1) * POCKET / 30e5
        assert q0 * progression == pytest.approx(flow_at(25e-6), rel=0.01)
        assert progression > 1.5  # K = 3 F/h Q/q0 for this law
        assert found.objective == pytest.approx(30e5 * flow_at(25e-6), rel=0.01)

    def test_what_cannot_be_had_is_not_offered(self):
        require = ["pad.gap > 25 um", f"cut.z.stiffness > {1.1 * stiffness_at(30e5, 25e-6)} N/m"]
        found = RegulatorStudy(model=case("round_pad"), require=require).run(jobs=1)
        assert (found.passed, found.design) == (False, None)


class TestOptimum:
    def test_the_least_power_for_a_gap_and_a_stiffness_has_the_supply_of_the_closed_form(self):
        free = {"supply.pressure": ["10 bar", "100 bar"], "pad.restrictor.length": ["50 mm", "3000 mm"]}
        require = ["pad.gap > 25 um", f"cut.z.stiffness > {stiffness_at(20e5, 25e-6)} N/m"]
        found = OptimumStudy(model=case("round_pad"), require=require, free=free, minimise="power").run(jobs=1)
        assert found.design["supply.pressure"] == pytest.approx(20e5, rel=0.01)
        assert found.objective == pytest.approx(20e5 * flow_at(25e-6), rel=0.01)
        assert found.warnings == []

    def test_a_free_parameter_as_the_objective_with_the_checks_of_a_scenario(self):
        scenario = hold_a_minute(HOLD_PRESSURE)
        free = {VOLUME: ["0.1 l", "1 l"], PRECHARGE: ["8 bar", "16 bar"]}
        found = OptimumStudy(scenarios=[scenario], free=free, minimise=VOLUME).run(jobs=1)
        assert found.design[PRECHARGE] == pytest.approx(16e5, rel=0.01)
        assert "accumulator.precharge lies at an end" in found.warnings[0]
        assert passes(scenario, found.design)
        assert not passes(scenario, found.design | {VOLUME: 0.98 * found.design[VOLUME]})
