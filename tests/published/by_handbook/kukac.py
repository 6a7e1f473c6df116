"""Kukač's grinding spindle."""

from math import ceil, pi

from hydnet.design import drives, feeds, journals, pads
from hydnet.laws import film, oil, restrictors
from tests.published.by_handbook._common import named_in, suffixed
from tests.published.harness import values_of


def warming(given, power, flow):
    return oil.temperature_rise(power, flow, given.density, given.specific_heat)


def regulated_bearing(given, case):
    """Of flat pads with Kukač's mid-line area."""
    sizes, supply, viscosity = (
        (given.pad_length, given.pad_width, given.land),
        given.supply_pressure,
        given.dynamic_viscosity,
    )
    shape, area = pads.equal_land_rectangle(*sizes), pads.mid_line_area(*sizes)
    conductance = film.film_conductance(shape.flow_coefficient, given.film, viscosity)
    pressure = pads.pm_pressure(conductance, supply, given.regulator_min_flow, given.regulator_ratio)
    flow, speed = given.pockets * conductance * pressure, given.speed * given.diameter / 2
    drag = film.land_drag(shape.land_area, given.film, viscosity)
    drag += film.recess_drag(shape.recess_area, given.film, given.recess_depth, viscosity)
    factor = feeds.ProgressiveFeed(given.regulator_ratio).stiffness_factor(pressure / supply)
    pair = 2 * pads.stiffness(pressure * area, given.film, factor)
    values = {
        "pad_resistance": 1 / conductance,
        "pocket_pressure": pressure,
        "effective_area": area,
        "land_area": shape.land_area,
        "recess_area": shape.recess_area,
        "flow_per_pocket": conductance * pressure,
        "flow_per_bearing": flow,
        "surface_speed": speed,
        "pump_power_per_bearing": supply * flow,
        "friction_power_per_pocket": drag * speed**2,
        "friction_power_per_bearing": given.pockets * drag * speed**2,
        "temperature_rise": warming(given, supply * flow + given.pockets * drag * speed**2, flow),
        "stiffness_per_pair": pair,
        "stiffness_per_bearing": given.pockets / 2 * pair,
    }
    if "pocket_angle" in given:
        journal = journals.Journal(
            given.diameter, given.pad_length, given.land, given.pockets, given.pocket_angle, True
        )
        values["pad_width_from_pocket_angle"] = given.diameter * journal.half_angle + journal.side_land
    return named_in(values_of(case), values)


def kukac_axial(given):
    return regulated_bearing(given, "kukac_axial")


def kukac_radial_check(given):
    return regulated_bearing(given, "kukac_radial_check")


def kukac_radial_final(given):
    return regulated_bearing(given, "kukac_radial_final")


def kukac_radial_empirical(given):
    angle, supply, viscosity = (
        2 * pi / given.pockets - given.angle_between_pockets,
        given.supply_pressure,
        given.dynamic_viscosity,
    )
    shape = journals.Journal(given.diameter, given.bearing_length, given.land, given.pockets, angle).shape()
    lands = film.film_conductance(given.pockets * shape.flow_coefficient, given.film, viscosity)
    capillary = restrictors.capillary_conductance(given.capillary_diameter, given.capillary_length, viscosity)
    ratio = capillary / (capillary + lands)
    flow = lands * ratio * supply
    area = journals.friction_area(pi * given.diameter * given.bearing_length, given.pockets * shape.recess_area)
    speeds = {number: given[f"speed_{number}"] * given.diameter / 2 for number in (1, 2, 3)}
    friction = {number: film.land_drag(area, given.film, viscosity) * speed**2 for number, speed in speeds.items()}
    return {f"friction_power_{number}": power for number, power in friction.items()} | {
        "flow_shape_factor": given.pockets * shape.flow_coefficient / 12,
        "pressure_ratio": ratio,
        "flow_per_bearing": flow,
        "flow_per_bearing_at_chart_ratio": lands * given.chart_pressure_ratio * supply,
        "pump_power": supply * flow,
        "friction_area": area,
        "temperature_rise_3": warming(given, supply * flow + friction[3], flow),
    }


def kukac_totals(given):
    radial = given.radial_bearings * given.radial_flow_per_bearing
    flow = radial + given.axial_flow_per_bearing
    friction = sum(given[f"{each}_pockets"] * given[f"{each}_friction_per_pocket"] for each in ("radial", "axial"))
    return {
        "radial_flow": radial,
        "total_flow": flow,
        "total_friction_power": friction,
        "total_pump_power": given.supply_pressure * flow,
        "mixed_temperature_rise": warming(given, friction + given.supply_pressure * flow, flow),
    }


def kukac_spindle_stiffness(given):
    lever = given.overhang, given.bearing_span
    front, rear = journals.spindle_reactions(given.force, *lever)
    return {
        "front_reaction": front,
        "rear_reaction": rear,
        "front_displacement": front / given.bearing_stiffness,
        "rear_displacement": rear / given.bearing_stiffness,
        "shaft_tilt": (front + rear) / given.bearing_stiffness / given.bearing_span,
        "wheel_displacement": given.force / journals.spindle_stiffness(given.bearing_stiffness, *lever),
        "wheel_stiffness": journals.spindle_stiffness(given.true_bearing_stiffness, *lever),
    }


def kukac_wheel_speeds(given):
    return {f"speed_{n}": drives.wheel_speed(given[f"cutting_speed_{n}"], given.wheel_diameter) for n in (1, 2, 3)}


def kukac_belt(given):
    sizes = given.motor_pulley_diameter, given.spindle_pulley_diameter, given.centre_distance
    length, wrap, speed = drives.belt_length(*sizes), drives.smaller_wrap(*sizes), given.motor_speed * sizes[0] / 2

    def forces(groove_factor):
        found = drives.belt_forces(given.power / speed, drives.belt_friction(speed, groove_factor), wrap)
        strands = {"tight_force": found.tight, "slack_force": found.slack}
        return strands | {"pretension": found.pretension, "shaft_load": found.shaft_load}

    return {
        "belt_length": length,
        "least_centre_distance": given.centre_distance - given.slack_allowance * length,
        "greatest_centre_distance": given.centre_distance + given.take_up_allowance * length,
        "belt_speed": speed,
        "spindle_wrap": wrap,
        "motor_wrap": 2 * pi - wrap,
        "ribs": ceil(given.power / given.power_per_rib),
        "effective_pull": given.power / speed,
        **forces(given.groove_factor),
        **suffixed(forces(1.0), "without_groove_factor"),
    }
