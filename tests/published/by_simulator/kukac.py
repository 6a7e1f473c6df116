"""Kukač's spindle, on the shipped bearings. `test_causes.py` proves the causes given here."""

from math import pi

import hydnet
from tests.published.by_simulator._bench import (
    differing,
    for_each,
    oil_of,
    only,
    shipped,
    source,
    steady,
    stiffness,
)
from tests.published.harness import CASES, Given
from tests.support import HANDBOOK

JOURNALS, THRUSTS = ("front", "rear"), ("thrust_front", "thrust_rear")
CURVED = (
    "our pockets are curved round the shaft, which lessens their projected area and their change of gap; his are flat"
)
AND_PRINTED = CURVED + ", and he uses a bearing stiffness of 6188 N/um that is not the derivative"
RING = "our thrust ring is closed, with 199 mm to a pocket and each land at its own radius; his pads are 190 mm long"


def on_bearings(given, bearings, free):
    """Some of the shipped bearings on an ideal supply, around a weightless shaft."""
    shaft = {"type": "body", "mass": 200.0, "inertia": [10.0] * 3, "free": free, "moves": "rx"}
    tables = only(shipped("grinding_spindle"), "parameters") | {
        "gravity": "none",
        "oil": oil_of(given) | {"specific_heat": given.specific_heat},
        "supply": source(given.supply_pressure),
        "spindle": shaft,
        "cut": {"type": "load", "body": "spindle"},
    }
    for name, table in only(shipped("grinding_spindle"), *bearings).items():
        tables[name] = table | {"from": "line", "to": "tank"}
    return hydnet.Model.from_tables(tables | HANDBOOK)


def journal(given):
    keys = {
        "position.x": 0.0,
        "land": given.land,
        "pocket_angle": 2 * (given.pad_width - 2 * given.land) / given.diameter,
        "gap": given.film,
        "restrictor.q0": given.regulator_min_flow,
        "restrictor.kr": given.regulator_ratio,
    }
    return on_bearings(given, ["front"], ["y"]).with_changes(for_each(["front"], keys))


def centred(given, model, bearings):
    """The values that his tables give for each kind of bearing."""
    point, first = steady(model, {"spindle.free": [], "spindle.speed": given.speed}), bearings[0]
    friction = sum(point[f"{bearing}.friction_power"] for bearing in bearings)
    return {
        "pad_resistance": point[f"{first}.1.pressure"] / point[f"{first}.1.flow"],
        "pocket_pressure": point[f"{first}.1.pressure"],
        "flow_per_pocket": point[f"{first}.1.flow"],
        "flow_per_bearing": point["supply.flow"],
        "pump_power_per_bearing": point["supply.flow"] * given.supply_pressure,
        "friction_power_per_pocket": friction / given.pockets,
        "friction_power_per_bearing": friction,
        "temperature_rise": point[f"{first}.temperature_rise"],
    }


def radial_values(given, stiffness_within):
    model = journal(given)
    values = centred(given, model, ["front"]) | {"stiffness_per_pair": stiffness(model, "cut.fy", "spindle.y")}
    return differing(values, CURVED, stiffness_per_pair=stiffness_within)


def kukac_radial_final(given):
    return radial_values(given, stiffness_within=0.18)


def kukac_radial_check(given):
    return radial_values(given, stiffness_within=0.1)


def kukac_axial(given):
    model = on_bearings(given, THRUSTS, ["x"])
    whole = stiffness(model, "cut.fx", "spindle.x")
    values = centred(given, model, THRUSTS) | {"stiffness_per_bearing": whole, "stiffness_per_pair": whole / 3}
    return differing(
        values, RING, friction_power_per_pocket=0.07, friction_power_per_bearing=0.07, temperature_rise=0.06
    )


def kukac_radial_empirical(given):
    keys = {
        "land": given.land,
        "pocket_angle": 2 * pi / given.pockets - given.angle_between_pockets,
        "grooves": False,
        "gap": given.film,
        "recess_depth": 15 * given.film,  # At which a recess drags a quarter as much as a land, as he takes it.
        "restrictor": "unset",
        "from": "pockets",
    }
    feed = {"type": "capillary", "from": "line", "to": "pockets"}
    feed |= {"diameter": given.capillary_diameter, "length": given.capillary_length}
    model = on_bearings(given, ["front"], []).with_changes(for_each(["front"], keys) | {"capillary": feed})
    points = {number: steady(model, {"spindle.speed": given[f"speed_{number}"]}) for number in (1, 2, 3)}
    flow, pressure = points[3]["supply.flow"], points[3]["pockets.pressure"]
    return {f"friction_power_{number}": point["front.friction_power"] for number, point in points.items()} | {
        "pressure_ratio": pressure / given.supply_pressure,
        "flow_per_bearing": flow,
        "flow_per_bearing_at_chart_ratio": flow * given.chart_pressure_ratio * given.supply_pressure / pressure,
        "pump_power": flow * given.supply_pressure,
        "temperature_rise_3": points[3]["front.temperature_rise"],
    }


def kukac_totals(given):
    speed = shipped("grinding_spindle")["drive.speed"]
    point = steady(on_bearings(given, JOURNALS + THRUSTS, []), {"spindle.speed": speed})
    bearings = JOURNALS + THRUSTS
    values = {
        "radial_flow": point["front.flow"] + point["rear.flow"],
        "total_flow": point["supply.flow"],
        "total_pump_power": point["supply.flow"] * given.supply_pressure,
        "total_friction_power": sum(point[f"{name}.friction_power"] for name in bearings),
        "mixed_temperature_rise": sum(
            point[f"{name}.temperature_rise"] * point[f"{name}.flow"] / point["supply.flow"] for name in bearings
        ),
    }
    return differing(values, RING, total_friction_power=0.035, mixed_temperature_rise=0.025)


def overhung(given):
    model = on_bearings(Given(CASES["kukac_radial_final"]["inputs"]), JOURNALS, ["y", "rz"])
    return model.with_changes({"cut.position.x": given.bearing_span / 2 + given.overhang, "cut.fy": given.force})


def pushed_aside(given, point):
    y, tilt = point["spindle.y"], point["spindle.rz"]
    return {
        "front_displacement": y + tilt * given.bearing_span / 2,
        "rear_displacement": tilt * given.bearing_span / 2 - y,
        "shaft_tilt": tilt,
        "wheel_displacement": point["cut.y"],
        "wheel_stiffness": given.force / point["cut.y"],
    }


def kukac_spindle_stiffness(given):
    point = steady(overhung(given))
    reactions = {f"{name}_reaction": abs(point[f"{name}.1.force"] - point[f"{name}.3.force"]) for name in JOURNALS}
    values = differing(pushed_aside(given, point), CURVED, wheel_stiffness=0.18)
    return reactions | differing(values, AND_PRINTED, **dict.fromkeys(values.keys() - {"wheel_stiffness"}, 0.35))
