"""The CES 200 rotary table. `test_causes.py` proves the causes given here."""

from math import pi

import hydnet
from tests.published.by_simulator._bench import (
    NO_RECESS_DRAG,
    differing,
    for_each,
    lift_off_pressure,
    only,
    seat_pressure,
    setting_for,
    shipped,
    source,
    steady,
    stiffness,
    without,
)
from tests.support import HANDBOOK, run

RINGS = ("main", "keeper")
ARC = "our film follows the bore along each pocket, where the reference takes the gap at the pocket's middle"
RADII = "each land drags at its own radius here, and all at the mean radius in the reference"


def on_its_tracks(supply, mass, load=0.0):
    """The shipped table and its two rings on an ideal supply, free to sink."""
    tables = only(shipped("ces200_table"), "oil", *RINGS)
    tables["supply"] = source(supply)
    tables["table"] = {"type": "body", "mass": mass, "free": ["z"], "moves": "rz"}
    tables["load"] = {"type": "load", "body": "table", "fz": -load}
    return hydnet.Model.from_tables(tables | HANDBOOK)


def ces200_axial_load_table(given):
    """With the areas and resistances that the source used, in place of those that follow from the geometry."""
    model = on_its_tracks(given.supply_pressure, given.table_mass)
    viscosity = steady(model)["oil.viscosity"]
    for ring in RINGS:
        keys = {
            "effective_area": given[f"{ring}_effective_area"],
            "flow_coefficient": 12 * viscosity / given[f"{ring}_resistance_constant"],
            "restrictor": {"type": "resistance", "resistance": given[f"{ring}_capillary_resistance"]},
        }
        model = model.with_changes({ring: keys})
    points = {step: steady(model, {"load.fz": -step * given.load_step}) for step in (*range(16), 40)}
    return {
        f"{ring}_{name}_{step:02}": point[f"{ring}.1.{signal}"]
        for step, point in points.items()
        for ring in RINGS
        for name, signal in (("film", "gap"), ("pressure", "pressure"), ("flow", "flow"))
    } | {
        "total_keeper_force_00": given.pairs * points[0]["keeper.1.force"],
        "travel_00_to_40": points[0]["table.z"] - points[40]["table.z"],
    }


def ces200_axial(given):
    supply = given.supply_pressure
    model, values = on_its_tracks(supply, given.table_mass), {}
    for step in range(0, 41, 10):
        loaded = model.with_changes({"load.fz": -step * given.load_step})
        point = steady(loaded)
        found = {
            "main_film": point["main.1.gap"],
            "main_pressure": point["main.1.pressure"],
            "keeper_pressure": point["keeper.1.pressure"],
            "total_flow": point["supply.flow"],
            "total_stiffness": stiffness(loaded, "load.fz", "table.z"),
        }
        values |= {f"corrected_{name}_step_{step:02}": value for name, value in found.items()}

    design = steady(model, {"load.fz": -given.design_load})
    for ring in RINGS:
        gap, pressure, flow, force = (design[f"{ring}.1.{name}"] for name in ("gap", "pressure", "flow", "force"))
        bores = given[f"{ring}_capillary_diameter"] / model[f"{ring}.restrictor.diameter"]
        values |= {
            f"{ring}_effective_area": force / pressure,
            f"{ring}_pad_resistance": pressure / flow,
            f"{ring}_resistance_constant": pressure / flow * gap**3,
            f"{ring}_design_flow": flow,
            f"{ring}_capillary_resistance": (supply - pressure) / flow,
            f"{ring}_capillary_length": model[f"{ring}.restrictor.length"] * bores**4,
            f"{ring}_capillary_reynolds": 4
            * flow
            / (pi * given[f"{ring}_capillary_diameter"] * given.kinematic_viscosity),
        }
    seat = seat_pressure(model.with_changes({"load.fz": -given.max_load}), "main")
    unopposed = model.with_changes({"load.fz": -given.lift_off_load, **without("keeper")})
    return values | {
        "keeper_design_pressure": design["keeper.1.pressure"],
        "pair_design_flow": design["main.1.flow"] + design["keeper.1.flow"],
        "total_design_flow": design["supply.flow"],
        "seat_pressure_at_max_load": seat,
        "seat_safety_factor": given.allowed_seat_pressure / seat,
        "lift_off_pressure": lift_off_pressure(unopposed, "main"),
    }


def ces200_axial_narrow(given):
    ring = {
        "outer_diameter": given.pitch_diameter + given.pad_width,
        "inner_diameter": given.pitch_diameter - given.pad_width,
        "recess_width": given.pad_width - 2 * given.land,
        "restrictor.diameter": given.capillary_diameter,
    }
    model = on_its_tracks(given.supply_pressure, given.table_mass + given.workpiece_mass)
    model = model.with_changes(for_each(["main"], ring) | without("keeper"))
    held, half = model.with_changes({"table.free": []}), given.supply_pressure / 2
    length = setting_for(held, "main.restrictor.length", "main.1.pressure", half, (1e-3, 0.1))
    flow = steady(held, {"main.restrictor.length": length})["main.1.flow"]
    return {
        "design_flow": flow,
        "capillary_resistance": half / flow,
        "capillary_length": length,
        "seat_pressure": seat_pressure(model, "main"),
        "lift_off_pressure": lift_off_pressure(model, "main"),
    }


def on_its_journal(given):
    """The shipped radial bearing alone, with a load aimed at the middle of pocket 1."""
    tables = only(shipped("ces200_table"), "oil", "radial")
    tables["supply"] = source(given.supply_pressure, "radial_line")
    tables["table"] = {"type": "body", "mass": 5000.0, "free": ["x"], "moves": "rz"}
    tables["load"] = {"type": "load", "body": "table"}
    return hydnet.Model.from_tables(tables | HANDBOOK).with_changes({"radial.contact_gap": 1e-8})


def load_at_contact(model):
    """By bisection between a load that floats and one that does not."""
    floats, fails = 20e3, 30e3
    while fails - floats > 20.0:
        load = (floats + fails) / 2
        try:
            steady(model, {"load.fx": load})
            floats = load
        except hydnet.SolveError:
            fails = load
    return floats


def radial_values(model):
    return {
        "total_flow_centred": steady(model)["supply.flow"],
        "stiffness_centred": stiffness(model, "load.fx", "table.x"),
        "load_at_contact": load_at_contact(model),
    }


def ces200_radial(given):
    values = differing(radial_values(on_its_journal(given)), ARC, stiffness_centred=0.05)
    return differing(
        values, ARC + "; so it touches before the stated load, and has no eccentricity there", load_at_contact=0.06
    )


def ces200_drive(given):
    radius, full_speed = given.workpiece_diameter / 2, given.table_speed
    inertia = given.table_inertia + given.workpiece_mass * radius**2 / 2
    changes = {"table.free": [], "table.inertia": [inertia] * 3, **only(shipped("ces200_table"), "drive")}
    changes["drive"] |= {"speed": full_speed}
    for ring in RINGS:
        changes[ring] = {"gap": given[f"{ring}_film"], "recess_depth": NO_RECESS_DRAG}
    model = on_its_tracks(2e6, 5000.0).with_changes(changes)
    # Aimed beyond its full speed, the drive gives its whole torque all the way there.
    start = {"at": 0.0, "set": {"drive.speed": 2 * full_speed}}
    result = run(model.with_changes({"drive.speed": 0.0}), 0.5, events=[start])
    acceleration = result.at(0.2)["table.speed"] / 0.2
    found = {
        "friction_torque": steady(model)["drive.torque"],
        "acceleration": acceleration,
        "run_up_rim_travel": radius * result.at(full_speed / acceleration)["table.travel"],
    }
    found = differing(found, RADII, friction_torque=0.015)
    return found | {f"chapter_{name}": value for name, value in found.items()}
