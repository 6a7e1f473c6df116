"""Pumps against their defining formulas, and against the solutions of first- and second-order systems."""

from math import cos, exp, pi, radians, sin, tan, tau

import numpy as np
import pytest
from pytest import approx
from scipy import signal

import hydnet
from tests.circuits import (
    ATMOSPHERE,
    BAR,
    BULK_MODULUS,
    LPM,
    assert_balanced,
    at,
    between,
    change,
    circuit,
    pump,
    resistance,
    source,
)
from tests.support import run

SPEED = 1000 * tau / 60
LEAKY = {"volumetric_efficiency": "90 %", "rated_pressure": "100 bar"}


class TestFixedPump:
    def test_flow_torque_and_power_at_the_rated_point(self):
        point = hydnet.steady(circuit(pump=pump(mechanical_efficiency=0.8, **LEAKY), load=source("line", 100)))
        assert point["pump.flow"] == approx(9 * LPM)
        assert point["pump.torque"] == approx(10e-6 * 100 * BAR / (tau * 0.8))
        assert point["pump.power"] == approx(9 * LPM * 100 * BAR / (0.9 * 0.8))

    def test_the_leak_goes_with_pressure_and_against_viscosity(self):
        model = circuit(pump=pump(rated_viscosity="0.12 Pa*s", **LEAKY), load=source("line", 50))
        assert hydnet.steady(model)["pump.flow"] == approx((10 - 1 * 0.5 * 3) * LPM)

    def test_it_runs_down_with_its_lag_and_then_leaks_backwards(self):
        model = circuit(pump=pump(time_constant="0.5 s", **LEAKY), load=source("line", 100))
        result = run(model, 10, events=[change(1, {"pump.speed": 0})])
        for time in (1.2, 2.0, 10.0):
            assert result.at(time)["pump.flow"] / LPM == approx(10 * exp(-(time - 1) / 0.5) - 1, abs=1e-4)
        assert_balanced(result)

    def test_a_choked_inlet_starves_it(self):
        point = hydnet.steady(
            circuit(suction=resistance("tank", "inlet", 1.0), pump=pump(inlet="inlet"), load=resistance())
        )
        assert -ATMOSPHERE < point["inlet.pressure"] < -0.7 * BAR
        assert 0.7 * LPM < point["pump.flow"] < ATMOSPHERE / BAR * LPM
        assert "inlet: cavitation" in point.warnings[0]

    def test_a_leak_needs_its_rating(self):
        with pytest.raises(hydnet.InputError, match="rated_pressure"):
            circuit(pump=pump(volumetric_efficiency=0.9), load=resistance())
        stopped = circuit(pump=pump(speed=0, **LEAKY), load=resistance())
        assert "give rated_speed" in hydnet.steady(stopped).warnings[0]


def converter(**keys):
    """On 5 bar per l/min, it can reach 100 bar."""
    controller = {"set_pressure": "60 bar", "proportional_band": "50 bar", "integral_time": "2 s"}
    return circuit(
        pump=pump(lpm=20, kind="converter_pump", **controller | keys),
        load=resistance(),
        pipe=at("volume", "line", volume="20 l"),
    )


class TestConverterPump:
    @pytest.mark.parametrize(
        ("changes", "bar", "share"),
        [
            ({}, 60, 0.6),
            ({"set_pressure": "150 bar"}, 100, 1.0),
            ({"min_speed": "800 rpm"}, 80, 0.8),
            ({"speed": 0}, 0, 0),
        ],
    )
    def test_it_holds_its_pressure_or_rests_on_a_limit(self, changes, bar, share):
        point = hydnet.steady(converter(response_time="2 s", **changes))
        assert point["line.pressure"] / BAR == approx(bar, abs=1e-6)
        assert point["pump.speed"] / SPEED == approx(share, abs=1e-8)

    def test_a_step_follows_the_transfer_function_of_a_pi_loop(self):
        result = run(converter(response_time="2 s"), 20, events=[change(0, {"pump.set_pressure": "65 bar"})])
        gain, filling = 100 / 50, 5 * BAR / LPM * 20e-3 / BULK_MODULUS
        forward = gain * np.array([2.0, 1.0])
        loop = np.polyadd(np.polymul(np.polymul([2.0, 0.0], [2.0, 1.0]), [filling, 1.0]), forward)
        times, response = signal.step((forward, loop), T=np.linspace(0, 20, 41))
        assert [result.at(time)["line.pressure"] / BAR for time in times] == approx(60 + 5 * response, abs=2e-3)
        assert_balanced(result)

    def test_it_does_not_wind_up(self):
        """However long it has been at its limit, it comes back the same way."""

        def recovery(saturated_for):
            events = [
                change(0, {"pump.set_pressure": "150 bar"}),
                change(saturated_for, {"pump.set_pressure": "60 bar"}),
            ]
            result = run(converter(response_time="2 s"), saturated_for + 5, events=events)
            return result["line.pressure"][-1]

        assert recovery(3000) == approx(recovery(30), rel=1e-4)
        assert recovery(30) < 65 * BAR

    def test_it_holds_the_pressure_at_its_sensor(self):
        model = converter().with_changes(
            {"pump.sensor": "far", "load.from": "far", "hose": resistance("line", "far", 1.0)}
        )
        point = hydnet.steady(model)
        assert (point["far.pressure"], point["line.pressure"]) == approx((60 * BAR, 72 * BAR))

    @pytest.mark.parametrize("node", ["lime", "tank", "load"])
    def test_a_sensor_needs_a_node(self, node):
        with pytest.raises(hydnet.InputError, match=f"pump.sensor: there is no node '{node}'"):
            converter(sensor=node)


def compensated(bar_per_lpm, **keys):
    unit = pump(kind="compensated_pump", set_pressure="50 bar", override="5 bar", **keys)
    return circuit(pump=unit, load=resistance(bar_per_lpm=bar_per_lpm))


class TestCompensatedPump:
    @pytest.mark.parametrize(("bar_per_lpm", "bar"), [(3, 30), (10, 55 / 1.05), (1e9, 55)])
    def test_it_meets_its_load_on_its_characteristic(self, bar_per_lpm, bar):
        """Q = 10 l/min up to 50 bar, and 10 (55 - p)/5 beyond; the shaft gives only what that flow takes."""
        point = hydnet.steady(compensated(bar_per_lpm))
        assert point["line.pressure"] == approx(bar * BAR)
        assert point["pump.power"] == approx(bar * BAR * bar / bar_per_lpm * LPM / 0.9, rel=1e-5, abs=1e-5)

    def test_its_stroke_lags(self):
        model = compensated(3, response_time="0.1 s").with_changes({"load": "unset", "held": source("line", 40)})
        result = run(model, 1, events=[change(0, {"held.pressure": "60 bar"})])
        assert result.at(0.2)["pump.stroke"] == approx(exp(-2), rel=1e-4)
        assert_balanced(result)


def piston_pump(load, **keys):
    geometry = {"design": "swash_plate", "pistons": 9, "bore": "12 mm", "pitch_diameter": "50 mm", "angle": "18 deg"}
    return circuit(pump=between("piston_pump", "tank", "line", speed="1000 rpm", **geometry | keys), load=load)


def mean_flow(pistons=9, lean=tan):
    return pistons * pi / 4 * 0.012**2 * 0.05 * lean(radians(18)) * 1000 / 60


class TestPistonPump:
    @pytest.mark.parametrize(("design", "lean"), [("swash_plate", tan), ("bent_axis", sin)])
    def test_a_steady_state_has_the_mean_flow(self, design, lean):
        point = hydnet.steady(piston_pump(resistance(), design=design))
        assert point["pump.flow"] == approx(mean_flow(lean=lean), rel=1e-12)
        assert point["load.flow"] == approx(mean_flow(lean=lean), rel=1e-8)

    def test_a_linear_model_has_the_mean_flow(self):
        system = hydnet.linearize(piston_pump(resistance()), inputs=["pump.speed"], outputs=["load.flow"])
        assert system.dcgain() == approx(mean_flow() / SPEED, rel=1e-8)

    @pytest.mark.parametrize(("pistons", "pulses"), [(7, 14), (8, 8), (9, 18)])
    def test_its_ripple_is_the_textbook_one(self, pistons, pulses):
        """With n pulses a turn the flow is a cosine over +-pi/n, so the ripple is (pi/n) tan(pi/2n) of the mean."""
        result = run(piston_pump(source("line", 50), pistons=pistons), 0.12)
        times = 0.06 + 0.06 * np.arange(20 * pulses) / (20 * pulses)
        flow = np.array([result.at(time)["pump.flow"] for time in times]) / mean_flow(pistons)
        assert np.ptp(flow) == approx(pi / pulses * tan(pi / (2 * pulses)), rel=1e-6)
        assert flow.mean() == approx(1, abs=1e-3)
        assert np.argmax(np.abs(np.fft.rfft(flow - 1))) == pulses

    def test_a_resistance_turns_the_ripple_into_pressure(self):
        model = piston_pump(resistance(bar_per_lpm=0.5), pistons=4)
        result = run(model, 0.12)
        pressure = result["line.pressure"][result.time > 0.06]
        assert pressure.min() / pressure.max() == approx(cos(pi / 4), rel=0.01)
        assert_balanced(result)
        assert np.ptp(run(model.with_changes({"pump.ripple": 0}), 100)["line.pressure"]) < 1.0

    def test_pistons_must_fit_their_circle(self):
        with pytest.raises(hydnet.InputError, match=r"pump\.bore: 9 pistons overlap"):
            piston_pump(resistance(), bore="18 mm")


def test_a_compensated_pump_starts_destroked_and_destrokes_quickly():
    """Against a dead end, the stroke grows as 1 - exp(-t / 70 ms) until the pressure is there."""
    control = {"set_pressure": 9 * BAR, "override": BAR, "response_time": 0.07}
    model = circuit(
        pump=pump(kind="compensated_pump", **control), hose=at("volume", "line", volume=2e-3), use=resistance()
    )
    slow = run(model, 0.5, start="rest")
    quick = run(model.with_changes({"pump.initial_stroke": 0, "pump.destroking_time": 0.002}), 0.5, start="rest")
    assert quick.at(0.007)["pump.stroke"] == pytest.approx(1 - 2.718282**-0.1, rel=1e-3)
    assert quick.extremes("line.pressure")["max"] < 12 * BAR < 20 * BAR < slow.extremes("line.pressure")["max"]
    assert [any("too slow" in warning for warning in each.warnings) for each in (slow, quick)] == [True, False]
