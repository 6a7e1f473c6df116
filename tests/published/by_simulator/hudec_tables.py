"""Hudec's thrust bearing and ring tracks, on the shipped models. `test_causes.py` proves the causes given here."""

from math import ceil, cos, pi

from tests.published.by_simulator._bench import (
    NO_RECESS_DRAG,
    coefficients,
    differing,
    for_each,
    lift_off_pressure,
    setting_for,
    shipped,
    steady,
    stiffness,
)
from tests.published.harness import Differs

CENTROID = "our pockets push at the centroid of their arc, Hudec's at the mean radius"
BRIDGES = "we count the drag of the bridges between the recesses, and Hudec only that of the two ring lands"
BRIDGES_AND_TILT = BRIDGES + ", and he takes the film at the axis for that of a tilted table"
TRACKS = [f"track{number}" for number in range(1, 5)]


def whole_megapascals(pressure):
    return ceil(pressure / 1e6) * 1e6


def hudec_hydrostatic_09(given):
    model = shipped("opposed_thrust").with_changes(for_each(["pad", "keeper"], {"recess_depth": NO_RECESS_DRAG}))
    supply, free = given.supply_pressure, model.with_changes({"thrust.fz": 0.0})
    centred = steady(free)

    def held_at(eps):
        gaps = {"pad.gap": given.film * (1 + eps), "keeper.gap": given.film * (1 - eps)}
        return steady(model, {"shaft.free": [], **gaps})

    # At a given gap, a pair on capillaries carries in proportion to its supply.
    limits = ((given.load_negative, held_at(given.eps_min)), (given.load_positive, held_at(given.eps_max)))
    required = max(supply * load / (point["keeper.force"] - point["pad.force"]) for load, point in limits)
    values = {
        "supply_pressure_required": required,
        "supply_pressure_rounded_up": whole_megapascals(required),
        "kappa_1": supply / centred["pad.pressure"],
        "area_ratio": centred["pad.pressure"] / centred["keeper.pressure"],
        "preload": centred["pad.force"],
        "stiffness_pair": stiffness(free, "thrust.fz", "shaft.z"),
    }
    less, more = held_at(-1e-4), held_at(1e-4)
    for number, pad in ((1, "pad"), (2, "keeper")):
        values[f"pocket_pressure_nominal_{number}"] = centred[f"{pad}.pressure"]
        values[f"flow_coefficient_{number}"] = coefficients(centred, pad)["flow_coefficient"]
        values[f"stiffness_pad_{number}"] = abs(more[f"{pad}.force"] - less[f"{pad}.force"]) / (2e-4 * given.film)
    for sense in ("negative", "positive"):
        point = steady(model, {"thrust.fz": given[f"load_{sense}"]})
        pumping, friction = supply * point["supply.flow"], point["pad.friction_power"] + point["keeper.friction_power"]
        found = {
            "eps": point["shaft.z"] / given.film,
            "flow": point["supply.flow"],
            "pump_power": pumping,
            "friction_power_pad_1": point["pad.friction_power"],
            "friction_power": friction,
            "total_power": pumping + friction,
            "friction_share_of_total": friction / (pumping + friction),
            "pad_1_share_of_friction": point["pad.friction_power"] / friction,
        }
        values |= {f"{name}_{sense}_load": value for name, value in found.items()}
    return values


def turning(model, tracks, speed):
    return model.with_changes({"table.speed": speed, **for_each(tracks, {"recess_depth": NO_RECESS_DRAG})})


def tilted_ring(given, model):
    point = steady(model)
    film, tilt = given.film + point["table.z"], point["table.ry"]
    rim = film - tilt * given.outer_radius * cos(pi / given.pockets)
    return {
        "axis_film": film,
        "eps_axis": film / given.film - 1,
        "tilt": tilt,
        "rim_film_at_nearest_pocket": rim,
        "eps_rim_at_nearest_pocket": rim / given.film - 1,
        "pocket_pressure_peak": point["track.1.pressure"],
    }


def hudec_hydrostatic_10(given):
    model = shipped("ring_track")
    bare, centric = model.with_changes({"workpiece.fz": 0.0}), model.with_changes({"workpiece.position.x": 0.0})
    level, lifting = steady(turning(centric, ["track"], given.speed)), lift_off_pressure(centric, "track")
    supply = lifting + given.valve_pressure_drop
    return differing(tilted_ring(given, model), CENTROID, tilt=0.06, eps_rim_at_nearest_pocket=0.01) | {
        "pocket_pressure_preload": steady(bare)["track.1.pressure"],
        "flow_per_pocket": setting_for(bare, "track.restrictor.flow", "track.1.gap", given.film, (1e-6, 2e-6)),
        "total_flow": level["track.flow"],
        "total_load": given.pockets * level["track.1.force"],
        "eps_centric": level["table.z"] / given.film,
        "pocket_pressure_centric": level["track.1.pressure"],
        "lift_off_pressure": lifting,
        "supply_pressure_required": supply,
        "supply_pressure_rounded_up": whole_megapascals(supply),
        "pump_power": level["supply.flow"] * level["line.pressure"],
        "friction_power_centric": Differs(level["track.friction_power"], BRIDGES, 0.36),
    }


def in_state(given, model, state):
    loads = {"fz": -given[f"workpiece_weight_{state}"], "position.x": given[f"workpiece_offset_{state}"]}
    return model.with_changes(for_each(["workpiece"], loads))


def tilted_tracks(given, model):
    values = {}
    for state in "abc":
        point = steady(in_state(given, model, state))
        film, tilt = given.film + point["table.z"], point["table.ry"]
        rim = film - tilt * given.outer_radius_1
        found = {"axis_film": film, "eps_axis": film / given.film - 1, "rim_film": rim}
        found["pocket_pressure_peak"] = point["track1.1.pressure"]
        if state != "c":
            found |= {"tilt": tilt, "eps_rim": rim / given.film - 1}
        values |= {f"{name}_{state}": value for name, value in found.items()}
    # The reference for this one value is the rim at the nearest pocket's centre.
    rim = values["axis_film_b"] - values["tilt_b"] * given.outer_radius_1 * cos(pi / given.pockets_1)
    return values | {"eps_rim_b": rim / given.film - 1}


def hudec_hydrostatic_12(given):
    model = shipped("four_track_table")
    bare, values = steady(model, {"workpiece.fz": 0.0}), tilted_tracks(given, model)
    values = differing(values, CENTROID, tilt_a=0.07, rim_film_a=0.02, eps_rim_a=0.02, pocket_pressure_peak_a=0.02)
    values = differing(values, CENTROID, tilt_b=0.07, rim_film_b=0.04, eps_rim_b=0.05, pocket_pressure_peak_b=0.04)
    values = differing(values, CENTROID, axis_film_b=0.01)
    values = differing(values, CENTROID + ", and leak along their tilted lands", eps_axis_b=0.13)
    for number, track in enumerate(TRACKS, 1):
        # On constant flow the gap goes with the flow's cube root: this is the flow for exactly the nominal one.
        nominal = (given.film / bare[f"{track}.1.gap"]) ** 3
        values[f"flow_per_pocket_{number}"] = nominal * bare[f"{track}.1.flow"]
        values[f"track_flow_{number}"] = nominal * bare[f"{track}.flow"]
        values[f"flow_coefficient_{number}"] = coefficients(bare, f"{track}.1")["flow_coefficient"]
        values[f"force_constant_{number}"] = bare[f"{track}.1.force"] * bare[f"{track}.1.gap"] ** 3
    for state, bound in (("a", 0.05), ("b", 0.1), ("c", 0.03)):
        point = steady(turning(in_state(given, model, state), TRACKS, given.speed))
        friction = sum(point[f"{track}.friction_power"] for track in TRACKS)
        values[f"friction_power_{state}"] = Differs(friction, BRIDGES if state == "c" else BRIDGES_AND_TILT, bound)
    lifting = lift_off_pressure(in_state(given, model, "c"), *TRACKS)
    return values | {
        "pocket_pressure_preload": bare["track1.1.pressure"],
        "total_flow": bare["supply.flow"],
        "pump_power": bare["supply.flow"] * bare["line.pressure"],
        "lift_off_pressure": lifting,
        "supply_pressure_rounded_up": whole_megapascals(lifting + given.valve_pressure_drop),
    }
