"""Cylinders, motors and ideal flows, against balances of force and of oil."""

from math import pi, tau

import pytest

import hydnet
from tests.circuits import BAR, LPM, assert_balanced, between, change, circuit, resistance, source
from tests.support import events_of, run

HEAD, ROD = pi * 0.05**2 / 4, pi * (0.05**2 - 0.03**2) / 4
SLIDE = {"type": "body", "mass": 100, "free": [], "moves": "x"}
ROTOR = {"type": "body", "mass": 100, "inertia": [1, 1, 2], "free": [], "moves": "rz"}


def ram(**keys):
    sizes = {"piston_diameter": 0.05, "rod_diameter": 0.03, "stroke": 0.4, "extension": 0.1}
    return between("cylinder", "head", "rod", body="slide", direction="+x", **sizes) | keys


def feed(lpm, outlet="head"):
    return between("flow_source", "tank", outlet, flow=lpm * LPM)


def test_a_fed_cylinder_travels_against_friction_back_pressure_and_its_leak():
    parts = {"slide": SLIDE, "ram": ram(friction=500, damping=2e4, leak_resistance=50 * BAR / LPM)}
    result = run(
        circuit(**parts, feed=feed(0), back=source("rod", 10)), 3, events=[change(0, {"feed.flow": 6 * LPM}, 0.5)]
    )
    # Two linear equations: the forces, and the oil of the head side.
    leak = LPM / (50 * BAR)
    pressure = (ROD * 10 * BAR + 500 + 2e4 * (6 * LPM + leak * 10 * BAR) / HEAD) / (HEAD + 2e4 * leak / HEAD)
    assert result.at(3)["head.pressure"] == pytest.approx(pressure, rel=1e-3)
    assert result.at(3)["slide.speed"] == pytest.approx((6 * LPM - leak * (pressure - 10 * BAR)) / HEAD, rel=1e-3)
    assert result.at(3)["back.flow"] < 0
    assert_balanced(result)


@pytest.mark.parametrize("way", [1, -1])
def test_it_meets_its_end_stop_when_newton_says(way):
    model = circuit(
        slide=SLIDE, ram=ram(direction="+x" if way > 0 else "-x"), push=source("head", 2), back=source("rod", 0)
    )
    result = run(model, 1, start="rest")
    assert events_of(result, "end_stop")[0].time == pytest.approx((2 * 0.3 * 100 / (2 * BAR * HEAD)) ** 0.5, rel=1e-3)
    assert result.at(1)["slide.travel"] == pytest.approx(way * 0.3, rel=1e-3)


def test_a_motor_loses_speed_to_its_leak_and_torque_to_its_friction():
    rated = {"volumetric_efficiency": 0.9, "rated_pressure": 50 * BAR, "rated_speed": "90 rpm"}
    motor = between("motor", "line", "tank", body="rotor", displacement=1e-4, mechanical_efficiency=0.8, **rated)
    load = {"type": "load", "body": "rotor", "mz": -0.8 * 50 * BAR * 1e-4 / tau}
    point = hydnet.steady(circuit(rotor=ROTOR, motor=motor, load=load, feed=feed(10, "line")))
    assert point["line.pressure"] == pytest.approx(50 * BAR, rel=1e-4)
    assert point["rotor.speed"] == pytest.approx(90 * tau / 60, rel=1e-4)


def test_a_consumer_takes_its_flow_whatever_the_pressure():
    model = circuit(supply=source("outlet", 50), pipe=resistance("outlet", "line"), clamp=feed(-4, "line"))
    assert hydnet.steady(model)["line.pressure"] == pytest.approx(30 * BAR)


def test_a_power_limit_gives_a_speed_that_grows_with_the_root_of_time():
    drive = {"type": "drive", "body": "rotor", "speed": 300, "max_torque": 100, "max_power": 2000}
    result = run(circuit(rotor=ROTOR, drive=drive, supply=source("line", 1), drain=resistance()), 10, start="rest")
    # 0.4 s at full torque reach the corner at 20 rad/s. From there the kinetic energy grows by the power.
    assert result.at(10)["rotor.speed"] == pytest.approx((20**2 + 2000 * 9.6) ** 0.5, rel=2e-3)


def test_an_undamped_piston_rests_on_its_stop():
    point = hydnet.steady(circuit(slide=SLIDE, ram=ram(extension=0.4), push=source("head", 20), back=source("rod", 0)))
    assert (point["slide.speed"], point["ram.force"]) == pytest.approx((0, 0), abs=1e-6)
    assert point["ram.extension"] == pytest.approx(0.4 + 2e-6, abs=1e-6)


def test_a_weight_rests_on_the_stop_behind_a_floating_valve():
    valve = {"type": "directional_valve", "p": "line", "a": "head", "b": "rod", "centre": "float"}
    valve |= {"rated_flow": 10 * LPM, "pressure_drop": 35 * BAR}
    lift = {"slide": SLIDE | {"moves": "z", "mass": 1000}, "ram": ram(direction="+z", extension=0, damping=5000)}
    point = hydnet.steady(circuit(**lift, valve=valve, supply=source("line", 100)))
    assert point["ram.force"] == pytest.approx(1000 * 9.80665, rel=1e-3)
    assert (point["head.pressure"], point["rod.pressure"]) == pytest.approx((0, 0), abs=1)


def test_a_cylinder_from_the_ground_to_a_rider_is_refused():
    bodies = {"slide": SLIDE, "sledge": SLIDE, "push": source("head", 1), "back": source("rod", 0)}
    with pytest.raises(hydnet.InputError, match=r"anchor\.base: 'slide' rides on 'sledge'"):
        hydnet.steady(circuit(**bodies, ram=ram(base="sledge"), anchor=ram()))
