"""A loop round a plant without a lag of its own: the flow is the pressure over 5 bar per l/min."""

import numpy as np
import pytest

import hydnet
from tests.circuits import BAR, LPM, change, circuit, resistance, source
from tests.support import CASES, ROOT, run

LOOP_GAIN = 100 / 5 / 10
"""The span of 100 bar, over the resistance and over the band of 10 l/min."""


def loop(**keys):
    wiring = {"signal": "drain.flow", "parameter": "supply.pressure", "output": ["0 bar", "100 bar"]}
    tuning = {"set_point": "4 l/min", "proportional_band": "10 l/min", "time_constant": 0.1}
    return circuit(
        supply=source("line", 10), drain=resistance(), loop={"type": "controller", **wiring, **tuning, **keys}
    )


def test_without_an_integral_it_keeps_an_offset_and_answers_with_one_lag():
    def settled(set_point):
        return (10 + LOOP_GAIN * set_point) / (1 + LOOP_GAIN) * LPM

    result = run(loop(), 1, events=[change(0, {"loop.set_point": "7 l/min"})])
    assert hydnet.steady(loop())["drain.flow"] == pytest.approx(settled(4))
    expected = settled(7) + (settled(4) - settled(7)) / np.e
    assert result.at(0.1 / (1 + LOOP_GAIN))["drain.flow"] == pytest.approx(expected, rel=1e-4)


def test_with_one_it_holds_the_set_point_and_has_the_poles_of_its_transfer_function():
    model = loop(integral_time=2)
    assert hydnet.steady(model)["line.pressure"] == pytest.approx(20 * BAR)
    poles = hydnet.linearize(model, inputs=["loop.set_point"], outputs=["drain.flow"]).poles()
    assert sorted(poles.real) == pytest.approx(sorted(np.roots([0.1, 1 + LOOP_GAIN, LOOP_GAIN / 2])), rel=1e-6)


def test_it_does_not_wind_up_and_warns_at_its_limit():
    def recovery(wait):
        events = [change(0, {"loop.set_point": "30 l/min"}), change(wait, {"loop.set_point": "4 l/min"})]
        result = run(loop(integral_time=2), wait + 2, events=events)
        assert any("at a limit" in warning for warning in result.warnings)
        return result.at(wait + 1)["drain.flow"]

    assert recovery(1000) == pytest.approx(recovery(50), rel=1e-4)
    assert recovery(50) < 10 * LPM


def test_a_position_servo_goes_where_it_is_told():
    model = hydnet.load_model(ROOT / "models" / "cross_slide.toml").with_changes({"servo.set_point": "160 mm"})
    assert run(model, 5).at(5)["feed.extension"] == pytest.approx(0.16, abs=2e-5)


def test_an_output_in_the_wrong_unit_is_refused():
    with pytest.raises(hydnet.InputError, match=r"level\.output"):
        hydnet.steady(
            hydnet.load_model(CASES / "machines" / "active_pad.toml").with_changes({"level.output": ["1 mm", "2 mm"]})
        )


def test_a_shut_down_that_the_loop_would_overrule_is_refused():
    stop = {"type": "switch", "on": "drain.flow > 1 l/min", "when_on": {"supply.pressure": 0}}
    with pytest.raises(hydnet.InputError, match="a controller leads it"):
        run(loop().with_changes({"stop": stop}), 1)
    with pytest.raises(hydnet.InputError, match="a controller leads it"):
        run(loop(), 1, events=[change(0.5, {"supply.pressure": 0})])


def test_its_limits_can_shut_it_down():
    result = run(loop(), 1, events=[change(0.5, {"loop.output.2": "1 bar"})])
    assert result.at(1)["line.pressure"] < BAR
