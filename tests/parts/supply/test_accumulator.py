"""The accumulator against reference nitrogen, and against the gas laws by hand."""

from math import log

import pytest
from pytest import approx
from scipy.integrate import quad

import hydnet
from hydnet.laws import gas
from tests.circuits import ATMOSPHERE, BAR, LITRE, LPM, assert_balanced, at, between, change, circuit, source
from tests.support import events_of, run


def gauge(bar_absolute):
    return bar_absolute * BAR - ATMOSPHERE


def on_a_source(precharge, pressure, **keys):
    """Pressures are absolute, in bar."""
    bottle = at("accumulator", "line", volume="10 l", precharge=gauge(precharge), **keys)
    return circuit(supply=source("line", gauge(pressure) / BAR), bottle=bottle)


def taken_to(model, pressure, duration=1.0, over=1.0):
    return run(model, duration, events=[change(0, {"supply.pressure": gauge(pressure)}, over)])


def delivered(result):
    return (result["bottle.oil_volume"][0] - result["bottle.oil_volume"][-1]) / (10 * LITRE)


# Computed with CoolProp 8.1 (Span et al. 2000): settled at the upper pressure, then expanded isentropically.
@pytest.mark.parametrize(
    ("precharge", "low", "high", "celsius", "share", "end_temperature"),
    [
        (45, 50, 70, 0, 0.158010, 247.21),
        (45, 50, 70, 60, 0.162354, 301.87),
        (90, 100, 200, 20, 0.219894, 239.41),
        (180, 200, 350, 20, 0.158522, 251.50),
    ],
)
def test_a_fast_discharge_of_real_nitrogen(precharge, low, high, celsius, share, end_temperature):
    temperatures = {"gas_temperature": f"{celsius} degC", "precharge_temperature": f"{celsius} degC"}
    result = taken_to(on_a_source(precharge, high, thermal_time_constant="1e6 s", **temperatures), low)
    assert delivered(result) == approx(share, rel=0.009)
    assert result["bottle.temperature"][-1] == approx(end_temperature, abs=1.0)
    assert_balanced(result)


def test_a_slow_discharge_is_isothermal():
    """CoolProp as above gives 0.256391."""
    assert delivered(taken_to(on_a_source(45, 70), 50, duration=1000)) == approx(0.256391, rel=0.009)


@pytest.mark.parametrize("temperature", [200.0, 300.0, 500.0])
@pytest.mark.parametrize("bar", [0.01, 1, 100, 350, 700])
def test_the_density_inverts_the_pressure(bar, temperature):
    assert gas.nitrogen_pressure(gas.nitrogen_density(bar * BAR, temperature), temperature) == approx(bar * BAR)


def test_the_gas_relaxes_to_its_shell():
    """The time constant is that at constant volume. At constant pressure it is longer by cp/cv, 1.4 in thin gas."""
    result = taken_to(on_a_source(1.5, 2, thermal_time_constant="10 s"), 3, duration=30, over=1e-3)
    first, later = (result.at(time)["bottle.temperature"] - 293.15 for time in (1e-3, 28.001))
    assert first == approx(293.15 * (1.5 ** (0.4 / 1.4) - 1), rel=3e-3)
    assert 28 / log(first / later) == approx(1.4 * 10, rel=5e-3)


def test_the_catalogue_gas_on_a_sinking_source():
    result = taken_to(on_a_source(40, 100, polytropic_index=1.4), 50)
    assert delivered(result) == approx((40 / 50) ** (1 / 1.4) - (40 / 100) ** (1 / 1.4), rel=1e-6)
    returned, _ = quad(lambda time: -result.at(time)["supply.flow"], 0, 1)
    assert returned == approx(10 * LITRE * delivered(result), rel=1e-6)


def test_a_warmer_gas_leaves_less_room_for_oil():
    point = hydnet.steady(on_a_source(40, 100, polytropic_index=1.0, gas_temperature="50 degC"))
    assert point["bottle.oil_volume"] == approx(10 * LITRE * (1 - 0.4 * 323.15 / 293.15))


@pytest.mark.parametrize("keys", [{}, {"polytropic_index": 1.4}], ids=["real", "ideal"])
def test_it_gives_just_what_it_holds_and_fills_again(keys):
    model = circuit(
        supply=source("feed", 100),
        check=between("check_valve", "feed", "line", cracking_pressure=0, override="1 bar", rated_flow="60 l/min"),
        bottle=at("accumulator", "line", volume="1 l", precharge="40 bar", **keys),
        user=between("flow_regulator", "line", "tank", flow="6 l/min"),
    )
    result = run(model, 400, events=[change(1, {"supply.pressure": 0}), change(50, {"supply.pressure": "100 bar"})])
    held = result["bottle.oil_volume"][0]
    [empty] = events_of(result, "accumulator_empty")
    assert empty.time - 1 == approx(held / (6 * LPM), rel=2e-3)
    dry = result.at(49)
    assert (dry["bottle.oil_volume"], dry["bottle.flow"]) == (0, 0)
    assert dry["line.pressure"] == approx(0, abs=1.0)
    assert result["bottle.oil_volume"][-1] == approx(held, rel=1e-4)
    assert_balanced(result)


def test_it_takes_nothing_below_its_precharge():
    result = taken_to(on_a_source(40, 2), 39)
    assert not result["bottle.flow"].any()


def test_it_warns_beyond_its_ranges():
    assert hydnet.steady(on_a_source(26, 100)).warnings == []
    assert "4.17 times the precharge" in hydnet.steady(on_a_source(24, 100)).warnings[0]
    assert "beyond the 350 bar" in hydnet.steady(on_a_source(200, 400)).warnings[0]
