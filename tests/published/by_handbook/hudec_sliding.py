"""Hudec's sliding guides."""

import pytest

from hydnet.design import sliding, ways
from hydnet.laws.materials import MATERIALS
from tests.published.by_handbook._common import named_in, prefixed
from tests.published.harness import values_of


def hudec_sliding_01(given):
    drive_offset = given.drive_to_load_distance - given.load_offset
    efficiency = sliding.efficiency(given.length, given.friction_coefficient, given.load_offset, drive_offset)
    return {
        "self_locking_offset": sliding.self_locking_offset(given.length, given.friction_coefficient),
        "efficiency": efficiency,
        "driving_force": given.load / efficiency,
    }


def components(name, vector):
    return {f"{name}_{axis}": value for axis, value in zip("xyz", vector, strict=True)}


def hudec_sliding_02(given):
    cutter = -(given.length / 2 + given.overhang)
    places = {
        "cutter": cutter,
        "weight_2": cutter + given.weight_2_distance,
        "weight_3": cutter + given.weight_3_distance,
    }
    drive, out = -given.cutting_force_y / given.efficiency, {name: y + given.stroke for name, y in places.items()}
    forces = {
        "cutting": (
            (given.cutter_x, out["cutter"], given.cutter_z),
            [given[f"cutting_force_{axis}"] for axis in "xyz"],
        ),
        "weight_2": ((0, out["weight_2"], 0), (0, 0, -given.weight_2)),
        "weight_3": ((0, out["weight_3"], 0), (0, 0, -given.weight_3)),
        "drive": ((0, 0, given.drive_z), (0, drive, 0)),
    }
    force, moment = ways.resultant(forces.values())
    values = {"driving_force": drive} | components("total_force", force) | components("total_moment", moment)
    for name, acting in forces.items():
        values |= components(f"{name}_moment", ways.resultant([acting])[1])
    for name in places:
        values |= {f"{name}_y_retracted": places[name], f"{name}_y_extended": out[name]}
    return named_in(values_of("hudec_sliding_02"), values)


def hudec_sliding_03(given):
    span = ways.way_span(given.overall_width, given.lower_face_width, given.upper_face_width)
    a, b, c = ways.way_loads((given.force_x, 0, given.force_z), (given.moment_x, given.moment_y, given.moment_z), span)
    forces = {"force_A": a.force, "force_B": b.force, "force_C": c.force}
    return forces | {"span": span, "moment_A_and_B": a.moment, "moment_C": -c.moment}


def contact_values(way, length, lower, upper):
    contact = sliding.contact(way.force, way.moment, length, lower, upper)
    front, rear = contact.neutral * length, (1 - contact.neutral) * length
    values = {
        "force": way.force,
        "neutral_fraction": contact.neutral,
        "neutral_distance_from_K": front,
        "pressure_K": contact.front_pressure,
        "pressure_L": contact.rear_pressure,
        "reaction_K": contact.front_reaction,
        "reaction_L": contact.rear_reaction,
        "reaction_L_magnitude": abs(contact.rear_reaction),
        "reaction_K_arm": length / 2 - front / 3,
        "reaction_L_arm": length / 2 - rear / 3,
    }
    if way.force:
        ratio = way.moment / (way.force * length)
        values |= {"moment_ratio": abs(ratio), "moment_ratio_magnitude": abs(ratio)}
        for power, coefficient in zip((3, 2, 1, 0), sliding.neutral_cubic(upper / lower, ratio), strict=True):
            values |= {f"cubic_power_{power}": coefficient, f"negated_cubic_power_{power}": -coefficient}
    return contact, values


def hudec_sliding_04(given):
    widths = given.lower_face_width, given.upper_face_width
    span, point = ways.way_span(given.overall_width, *widths), (0, given.load_y, given.load_z)
    values, loads = {"width_ratio": widths[1] / widths[0]}, {}
    for state in ("clamp", "cut"):
        load = point, [given.get(f"{state}_force_{axis}", 0.0) for axis in "xyz"]
        driving = -load[1][1] / given[f"{state}_efficiency"]
        drive = (0, 0, given.drive_z), (0, driving, 0)
        force, moment = ways.resultant([load, drive])
        loads[state] = ways.way_loads(force, moment, span)
        own = components("total_force", force) | components("total_moment", moment)
        own |= components("load_moment", ways.resultant([load])[1]) | components(
            "drive_moment", ways.resultant([drive])[1]
        )
        values |= prefixed(state, own | {"driving_force": driving, "moment_A_and_B": loads[state][0].moment})

    contact, clamped = contact_values(loads["clamp"][0], given.length, *widths)
    friction, clamping = given.friction_coefficient * contact.normal_force, -given.clamp_force_y
    clamped |= {"friction_per_pair": friction, "friction_total": 2 * friction}
    values |= prefixed("clamp", clamped | {"resulting_efficiency": clamping / (clamping + 2 * friction)})
    for name, way, faces in zip("ABC", loads["cut"], (widths, widths, [given.lateral_face_width] * 2), strict=True):
        values |= prefixed(f"cut_{name}", contact_values(way, given.length, *faces)[1])
    return named_in(values_of("hudec_sliding_04"), values)


def hudec_sliding_05(given):
    retracted = given.length / 2 + given.overhang
    tip = retracted + given.extension
    weight, width = tip - given.weight_distance, sliding.round_width(given.diameter)
    force, moment = ways.resultant(
        [((0, tip, 0), (0, 0, given.tip_load)), ((0, weight, 0), (0, 0, given.quill_weight))]
    )
    contact, values = contact_values(ways.WayLoad(force[2], moment[0]), given.length, width, width)
    values |= {
        "tip_arm_retracted": retracted,
        "tip_arm": tip,
        "weight_arm": weight,
        "effective_width": width,
        "moment": moment[0],
        "friction_force": given.friction_coefficient * sliding.ROUND_NORMAL_FORCE * contact.normal_force,
    }
    return named_in(values_of("hudec_sliding_05"), values)


SOURCE_NAMES = {
    "cast_iron": "cast_iron_on_steel_or_cast_iron",
    "bronze": "bronze_on_cast_iron_or_hardened_steel",
    "hardened_steel": "hardened_steel_on_hardened_steel",
    "turcite": "biplast_or_turcite_on_cast_iron_or_hardened_steel",
    "permaglide_slow": "permaglide_slow_on_hardened_steel",
    "permaglide_fast": "permaglide_fast_on_hardened_steel",
}


def hudec_sliding_table_1(given):
    values = {}
    for name, pair in MATERIALS.items():
        ranges = {
            "pressure_limit": pair.pressure_range,
            "speed_limit": pair.speed_range,
            "friction": pair.friction_range,
        }
        for key, ours in ranges.items():
            assert ours == pytest.approx([given[f"{SOURCE_NAMES[name]}_{key}_{end}"] for end in ("low", "high")])
        values[f"{SOURCE_NAMES[name]}_pv"] = pair.pressure_range[1] * pair.speed_range[1]
    return values


def hudec_sliding_table_2(given):
    return {f"{name}_pv": way.pressure_range[1] * way.speed_range[1] for name, way in sliding.OTHER_WAYS.items()}
