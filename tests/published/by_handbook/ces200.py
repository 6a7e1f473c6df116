"""The rotary table CES 200."""

from math import cos, pi

import numpy as np

from hydnet.design import drives, feeds, journals, pads
from hydnet.design.balance import Pockets, Support
from hydnet.laws import film, restrictors
from tests.published.by_handbook._common import (
    capillary_length,
    capillary_pair,
    conductance,
    named_in,
    prefixed,
    suffixed,
    viscosity,
)
from tests.published.harness import values_of

HALF = feeds.CapillaryFeed.usual_ratio


def rounded_pad(given, pitch_diameter, width, land, corner_radius):
    length = pi * pitch_diameter / given.pairs - 2 * given.groove_width
    return length, film.rounded_rectangular_pad(length, width, length - 2 * land, width - 2 * land, corner_radius)


def under_steps(given, pair, steps):
    """Films and pressures of main pad and keeper, a row for each number of load steps."""
    motions = pair.motions(
        -(given.table_mass * given.gravity + given.load_step * np.array(steps)[:, None]) / given.pairs
    )
    return pair.gap + motions * (1, -1), pair.pressures(motions)


def ces200_axial(given):
    supply, gap, weight = given.supply_pressure, given.clearance / 2, given.table_mass * given.gravity
    keys = ("pitch_diameter", "pad_width", "land", "recess_corner_radius")
    sizes = {name: [given[f"{name}_{key}"] for key in keys] for name in ("main", "keeper")}
    lengths, shapes = zip(*(rounded_pad(given, *each) for each in sizes.values()), strict=True)
    areas = np.array([shape.effective_area for shape in shapes])
    pressures = np.array(
        [HALF * supply, (HALF * supply * areas[0] - (weight + given.design_load) / given.pairs) / areas[1]]
    )
    flows, values = [], {}
    for (name, (*_, land, radius)), length, shape, pressure in zip(
        sizes.items(), lengths, shapes, pressures, strict=True
    ):
        whole, bore = conductance(given, shape.flow_coefficient, gap), given[f"{name}_capillary_diameter"]
        corners = conductance(given, film.circular_pad(radius + land, radius).flow_coefficient, gap)
        flows.append(whole * pressure)
        own = {
            "pad_length": length,
            "straight_land_resistance": 1 / (whole - corners),
            "corner_resistance": 1 / corners,
            "pad_resistance": 1 / whole,
            "resistance_constant": gap**3 / whole,
            "effective_area": shape.effective_area,
            "land_area": shape.land_area,
            "recess_area": shape.recess_area,
            "design_pressure": pressure,
            "design_flow": flows[-1],
            "capillary_resistance": (supply - pressure) / flows[-1],
            "capillary_length": capillary_length(bore, flows[-1] / (supply - pressure), viscosity(given)),
            "capillary_reynolds": restrictors.tube_reynolds(flows[-1], bore, viscosity(given), given.density),
        }
        values |= prefixed(name, own)
    seat = (weight + given.max_load) / (given.pairs * shapes[0].land_area)
    values |= {
        "seat_pressure_at_max_load": seat,
        "seat_safety_factor": given.allowed_seat_pressure / seat,
        "lift_off_pressure": (weight + given.lift_off_load) / (given.pairs * shapes[0].recess_area),
        "pair_design_flow": sum(flows),
        "total_design_flow": given.pairs * sum(flows),
    }
    pair, steps = capillary_pair(areas, gap, pressures, supply), (0, 10, 20, 30, 40)
    for step, films, loaded in zip(steps, *under_steps(given, pair, steps), strict=True):
        own = {
            "main_film": films[0],
            "main_pressure": loaded[0],
            "keeper_pressure": loaded[1],
            "total_flow": given.pairs * pair.relative_flows(loaded) @ flows,
            "total_stiffness": given.pairs
            * sum(pads.stiffness(loaded * areas, films, pair.feed.stiffness_factor(loaded / supply))),
        }
        values |= prefixed("corrected", suffixed(own, f"step_{step:02}"))
    return named_in(values_of("ces200_axial"), values)


def ces200_axial_load_table(given):
    supply, gap, names = given.supply_pressure, given.clearance / 2, ("main", "keeper")
    keys = ("effective_area", "resistance_constant", "capillary_resistance")
    areas, constants, capillaries = (np.array([given[f"{name}_{key}"] for name in names]) for key in keys)
    pair = capillary_pair(areas, gap, supply / (1 + capillaries * gap**3 / constants), supply)
    steps, values = (*range(16), 40), {}
    for step, films, pressures in zip(steps, *under_steps(given, pair, steps), strict=True):
        for name, *own in zip(names, films, pressures, (supply - pressures) / capillaries, strict=True):
            values |= prefixed(name, suffixed(dict(zip(("film", "pressure", "flow"), own, strict=True)), f"{step:02}"))
    return values | {
        "total_keeper_force_00": given.pairs * values["keeper_pressure_00"] * areas[1],
        "travel_00_to_40": values["main_film_00"] - values["main_film_40"],
    }


def ces200_axial_narrow(given):
    _, shape = rounded_pad(given, given.pitch_diameter, given.pad_width, given.land, given.recess_corner_radius)
    load = (given.table_mass + given.workpiece_mass) * given.gravity / given.pairs
    flow, drop = (
        conductance(given, shape.flow_coefficient) * HALF * given.supply_pressure,
        (1 - HALF) * given.supply_pressure,
    )
    return {
        "land_area": shape.land_area,
        "seat_pressure": load / shape.land_area,
        "design_flow": flow,
        "capillary_resistance": drop / flow,
        "capillary_length": capillary_length(given.capillary_diameter, flow / drop, viscosity(given)),
        "recess_area": shape.recess_area,
        "lift_off_pressure": load / shape.recess_area,
    }


def ces200_radial(given):
    """Each pocket has the film at its middle."""
    length, feed = pi * given.diameter / given.pockets - 2 * given.groove_width, feeds.CapillaryFeed()
    angle, pressure = 2 * (length - 2 * given.land) / given.diameter, HALF * given.supply_pressure
    journal = journals.Journal(given.diameter, given.pad_width, given.land, given.pockets, angle, grooves=True)
    shape, axial, round_about = journal.shape(), journal.end_coefficient / 2, journal.side_coefficient
    pushes = [[-cos(2 * pi * pocket / given.pockets)] for pocket in range(given.pockets)]
    pockets = Pockets.lumped(shape.effective_area, shape.flow_coefficient, pushes)
    support = Support(pockets, feed, given.film, np.full(given.pockets, pressure), given.supply_pressure)
    eccentricity, load = support.motions([given.radial_load]).item(), pressure * shape.effective_area
    return {
        "pad_length": length,
        "mean_pressure": given.radial_load / (given.diameter * given.pad_width),
        "axial_land_resistance": 1 / conductance(given, axial),
        "circumferential_land_resistance": 1 / conductance(given, round_about),
        "resistance_ratio": round_about / axial,
        "eccentricity_ratio": eccentricity / given.film,
        "eccentricity": eccentricity,
        "total_flow_centred": given.pockets * conductance(given, shape.flow_coefficient) * pressure,
        "stiffness_centred": journals.radial_stiffness(given.pockets, load, given.film, feed.stiffness_factor(HALF)),
        "load_at_contact": -support.reaction([given.film]).item(),
    }


def ces200_drive(given):
    share, both = drives.master_share(given.preload), given.table_torque / (given.gearbox_ratio * given.gear_ratio)
    inertia = drives.cylinder_inertia(given.workpiece_mass, given.workpiece_diameter)
    rated = given.gearbox_rated_torque * given.gear_ratio / share
    friction = given.table_speed * sum(
        film.land_drag(
            given[f"{pad}_land_area"] * given[f"{pad}_pitch_diameter"] ** 2 / 4, given[f"{pad}_film"], viscosity(given)
        )
        for pad in ("main", "keeper")
    )
    acceleration = (rated - friction) / (given.table_inertia + inertia)
    travel = drives.run_up_travel(given.table_speed, acceleration, given.workpiece_diameter)
    run_up = {"friction_torque": friction, "acceleration": acceleration, "run_up_rim_travel": travel}
    return {
        "gearbox_max_output_speed": given.gearbox_max_input_speed / given.gearbox_ratio,
        "motor_torque_sum": both,
        "master_torque": share * both,
        "torque_difference": (2 * share - 1) * both,
        "slave_torque": (1 - share) * both,
        "pinion_speed": given.table_speed * given.speed_margin * given.gear_ratio,
        "pinion_torque": share * both * given.gearbox_ratio,
        "workpiece_inertia": inertia,
        "rated_table_torque": rated,
        **run_up,
        **prefixed("chapter", run_up),
    }


def ces200_loads(given):
    teeth = {name: given[f"master_{name}_force"] for name in ("tangential", "radial", "axial")}
    slave = {f"slave_{name}_force": (1 - given.preload) * force for name, force in teeth.items()}
    weight, diameter = given.workpiece_mass * given.gravity, given.workpiece_diameter

    def loads(friction):
        cut = drives.cutting_force(given.table_torque, friction, diameter)
        found = drives.table_loads(cut, *teeth.values(), given.preload)
        return slave | {
            "cutting_force": cut,
            "force_x": found.x,
            "force_y": found.y,
            "force_z": found.z + weight + given.table_mass * given.gravity,
            "axial_load": found.z + weight,
            "radial_load": found.radial,
        }

    chapter = loads(given.chapter_friction_torque) | {
        "cutting_force_without_drag": drives.cutting_force(given.chapter_table_torque, 0.0, diameter),
        "workpiece_weight": given.chapter_workpiece_mass * given.gravity,
    }
    values = loads(given.friction_torque) | {"workpiece_weight": weight} | prefixed("chapter", chapter)
    return named_in(values_of("ces200_loads"), values)
