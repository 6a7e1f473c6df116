"""Hudec's single pads and straight ways."""

import numpy as np

from hydnet.design import feeds, pads, ways
from hydnet.laws import film
from tests.published.by_handbook._common import (
    capillary_length,
    capillary_pair,
    conductance,
    named_in,
    on_constant_flows,
    suffixed,
    viscosity,
)
from tests.published.harness import CASES, Given, values_of


def single_pad(given):
    shape = film.rectangular_pad(given.pad_length, given.pad_width, given.recess_length, given.recess_width)
    area = shape.recess_area + shape.land_area
    return shape, {
        "pad_area": area,
        "load_coefficient": shape.effective_area / area,
        "pocket_pressure_preload": given.preload / shape.effective_area,
        "pocket_pressure_max_load": given.max_load / shape.effective_area,
        "dynamic_viscosity": viscosity(given),
    }


def hudec_hydrostatic_01(given):
    shape, values = single_pad(given)
    supply, nominal, peak = given.supply_pressure, values["pocket_pressure_preload"], values["pocket_pressure_max_load"]
    flow = conductance(given, shape.flow_coefficient) * nominal
    duty = feeds.Duty(flow, nominal, supply, feeds.Fluid(viscosity(given), given.density, 0.0))
    for limit in ("eps_min", "eps_max"):
        pressure = pads.capillary_pressure(supply, nominal, 1 + given[limit])
        leak = conductance(given, shape.flow_coefficient, given.film * (1 + given[limit])) * pressure
        at_limit = {"pocket_pressure": pressure, "load": pressure * shape.effective_area, "flow": leak}
        values |= suffixed(at_limit, f"at_{limit}")
    drag = film.land_drag(shape.land_area, given.film * (1 + given.eps_min), viscosity(given)) * given.sliding_speed
    feed = feeds.CapillaryFeed(given.capillary_diameter)
    return values | {
        "flow_coefficient": shape.flow_coefficient,
        "supply_pressure_required": pads.capillary_supply(nominal, peak, 1 + given.eps_min),
        "recess_area": shape.recess_area,
        "lift_off_pressure": given.max_load / shape.recess_area,
        "kappa": supply / nominal,
        "eps_at_max_load": pads.capillary_relative_gap(supply, nominal, peak) - 1,
        "film_conductance": conductance(given, 1.0),
        "capillary_conductance": duty.flow / duty.drop,
        "capillary_length": feed.size(duty)["length"],
        "flow_nominal": flow,
        "stiffness_nominal": pads.stiffness(given.preload, given.film, feed.stiffness_factor(nominal / supply)),
        "friction_force_at_eps_min": drag,
        "friction_coefficient_at_eps_min": drag / values["load_at_eps_min"],
        "friction_power_at_eps_min": drag * given.sliding_speed,
        "film_hydraulic_power_at_eps_min": values["pocket_pressure_at_eps_min"] * values["flow_at_eps_min"],
        "pump_power_nominal": supply * flow,
        "pump_power_at_eps_min": supply * values["flow_at_eps_min"],
    }


def hudec_hydrostatic_02(given):
    shape, values = single_pad(given)
    nominal = values["pocket_pressure_preload"]
    for limit in ("eps_min", "eps_max"):
        pressure = pads.constant_flow_pressure(nominal, 1 + given[limit])
        values |= suffixed({"pocket_pressure": pressure, "load": pressure * shape.effective_area}, f"at_{limit}")
    support = on_constant_flows(shape.effective_area, [[1]], given.film, nominal)
    feed = feeds.ConstantFeed(given.valve_pressure_drop)
    return values | {
        "flow": conductance(given, shape.flow_coefficient) * nominal,
        "eps_at_max_load": support.motions([-given.max_load]).item() / given.film,
        "stiffness_nominal": pads.stiffness(given.preload, given.film),
        "stiffness_ratio_to_capillary": 1 / feeds.CapillaryFeed().stiffness_factor(1 / given.capillary_kappa),
        "supply_pressure": feed.least_supply(values["pocket_pressure_at_eps_min"]),
    }


def hudec_hydrostatic_03(given):
    length, land = given.way_length / given.pads, given.pad_width * (1 - given.recess_ratio) / 2
    shape, area = pads.equal_land_rectangle(length, given.pad_width, land), length * given.pad_width
    table = "hudec_hydrostatic_table_1"
    aspects, printed = Given(CASES[table]["inputs"]), values_of(table)
    rows = sorted((aspect, printed[f"recess_ratio_{name}"]["printed"]) for name, aspect in aspects.items())
    return {
        "pad_length": length,
        "aspect": given.pad_width / length,
        "recess_ratio_from_table_1": np.interp(given.pad_width / length, *zip(*rows, strict=True)),
        "recess_width": given.pad_width - 2 * land,
        "recess_length": length - 2 * land,
        "pad_area": area,
        "flow_coefficient": shape.flow_coefficient,
        "load_coefficient": shape.effective_area / area,
    }


def hudec_hydrostatic_04(given):
    area, preload = given.pad_area * given.load_coefficient, given.slide_weight + given.table_weight
    on_pad = preload / (given.ways * given.pads_per_way)
    force, moment = ways.resultant([((given.workpiece_x, 0, 0), (0, 0, -given.workpiece_weight))])
    outer, inner = given.outer_way_span / 2, given.inner_way_span / 2
    shares = ways.spring_shares(force[2], -moment[1], [-outer, -inner, 0, inner, outer])
    values = {"total_preload": preload, "pad_preload": on_pad, "pocket_pressure_preload": on_pad / area}
    for way, share in (("A", shares[0]), ("B", shares[-1])):
        total = on_pad - share / given.pads_per_way
        values |= {
            f"way_{way}_workpiece_load": share,
            f"pad_{way}_workpiece_load": share / given.pads_per_way,
            f"pad_{way}_total_load": total,
            f"pad_{way}_pocket_pressure": total / area,
        }
    return values | {"moment_y": moment[1]}


def effective_areas(given):
    return [given.pad_length * given[f"pad_width_{pad}"] * given[f"load_coefficient_{pad}"] for pad in (1, 2, 3)]


def slide_flow(given, vertical_flows, lateral_flows):
    """Of two vertical ways and a lateral one, from the flows of one pair of each."""
    return given.pads_per_way * (2 * sum(vertical_flows) + sum(lateral_flows))


def hudec_hydrostatic_06(given):
    areas, supply, feed = effective_areas(given), given.supply_pressure, feeds.CapillaryFeed()
    keeper = supply / given.kappa_2
    pressures = [keeper * areas[1] / areas[0], keeper, keeper * areas[1] / areas[0]]
    flows = [conductance(given, given[f"flow_coefficient_{pad + 1}"]) * pressures[pad] for pad in range(3)]
    pairs = {"vertical": [0, 1], "lateral": [2, 2]}
    values = {"area_ratio": areas[1] / areas[0], "kappa_1": supply / pressures[0]}
    for pad in range(3):
        length = capillary_length(
            given[f"capillary_diameter_{pad + 1}"], flows[pad] / (supply - pressures[pad]), viscosity(given)
        )
        area = given.pad_length * given[f"pad_width_{pad + 1}"]
        values |= suffixed(
            {"pad_area": area, "pocket_pressure_nominal": pressures[pad], "capillary_length": length}, pad + 1
        )

    cut = (given.cutting_point_x, 0, given.cutting_point_z), (given.force_x, 0, given.cutting_force_z)
    moment = given.moment_x, ways.resultant([cut])[1][1], given.moment_z
    span = ways.way_span(given.overall_width, given.pad_width_1, given.pad_width_2)
    way_b, way_a, way_c = ways.way_loads((given.force_x, 0, given.force_z), moment, span)
    places = ways.pad_places(given.way_length, given.pads_per_way)
    # Hudec adds the share of M_z itself at "plus", which is the end at negative y.
    for name, way, plus in (("A", way_a, -1), ("B", way_b, -1), ("C", way_c, 0)):
        shares = ways.spring_shares(way.force, way.moment, places)
        values |= {f"way_{name}_load": way.force}
        values |= {f"pair_load_{name}_plus": shares[plus], f"pair_load_{name}_minus": shares[-1 - plus]}

    carried, leaks = {}, {}
    for name, members in pairs.items():
        pair = capillary_pair(np.take(areas, members), given.film, np.take(pressures, members), supply)
        limits = [[given.eps_min * given.film], [given.eps_max * given.film]]
        carried[name] = pair.reaction(limits)[:, 0] / supply
        leaks[name] = pair.relative_flows(pair.pressures(limits[0]))[0] * np.take(flows, members)
        loads = [(areas[pad] * pressures[pad], feed.stiffness_factor(pressures[pad] / supply)) for pad in members]
        values[f"preload_{name}_pair"] = loads[0][0]
        values[f"stiffness_{name}_pair"] = sum(pads.stiffness(load, given.film, factor) for load, factor in loads)
    flow = slide_flow(given, leaks["vertical"], leaks["lateral"])
    # The source's inner pads are two pad lengths apart. This value is given for that spacing alone.
    lightest = ways.spring_shares(way_b.force, way_b.moment, [places[0], *np.multiply(2, places[1:3]), places[3]])[-1]
    return values | {
        "moment_y": moment[1],
        "supply_required_vertical_eps_min": -values["pair_load_A_minus"] / carried["vertical"][0],
        "supply_required_vertical_eps_max": -lightest / carried["vertical"][1],
        "supply_required_lateral": -values["pair_load_C_minus"] / carried["lateral"][1],
        "total_flow_all_pairs_at_eps_min": flow,
        "pump_power_all_pairs_at_eps_min": supply * flow,
    }


def hudec_hydrostatic_07(given):
    weights = [((0, given[f"weight_{each}_y"], 0), (0, 0, -given[f"weight_{each}"])) for each in (1, 2, 3)]
    way = ways.way_loads(*ways.resultant(weights), span=1.0)[0]
    # The source's inner pads are two pad lengths apart; the corrected values keep that.
    places = np.array([-1.5, -1, 1, 1.5]) * given.pad_length
    shares, supply = ways.spring_shares(way.force, way.moment, places), given.supply_pressure
    pressures = [supply / given.kappa_1, supply / given.kappa_2]
    pair = capillary_pair(effective_areas(given)[:2], given.film, pressures, supply)
    drags = {}
    for pad in (1, 2, 3):
        land_area = given.pad_length * given[f"pad_width_{pad}"] - given[f"recess_area_{pad}"]
        drags[f"pad_{pad}"] = film.land_drag(land_area, given.film, viscosity(given)) * given.sliding_speed
    drags["total"] = 2 * given.pads_per_way * sum(drags.values())
    return {
        "pair_load_heaviest": min(shares),
        "pair_load_lightest": max(shares),
        "eps_at_pair_load": pair.motions([given.pair_load]).item() / given.film,
        **{f"friction_force_{name}": drag for name, drag in drags.items()},
        **{f"friction_power_{name}": drag * given.sliding_speed for name, drag in drags.items()},
    }


def hudec_hydrostatic_08(given):
    areas = effective_areas(given)
    closed, opened = (pads.constant_flow_pressure(1.0, 1 + given[limit]) for limit in ("eps_min", "eps_max"))
    preloads = {"vertical": -given.vertical_pair_load_min / (closed - opened)}
    preloads["lateral"] = given.lateral_pair_load / (closed - opened)
    pressures = np.array([preloads["vertical"], preloads["vertical"], preloads["lateral"]]) / areas
    flows = [conductance(given, given[f"flow_coefficient_{pad + 1}"]) * pressures[pad] for pad in range(3)]
    flow, peak = slide_flow(given, flows[:2], [flows[2]] * 2), max(pressures[0] * closed, pressures[2] * closed)
    supply = feeds.ConstantFeed(given.valve_pressure_drop).least_supply(peak)
    values = {
        "area_ratio": areas[1] / areas[0],
        "pocket_pressure_1_required_by_eps_max": -given.vertical_pair_load_max / (opened - closed) / areas[0],
        "pocket_pressure_peak": peak,
        "supply_pressure": supply,
        "total_flow": flow,
        "pump_power": supply * flow,
        **{f"stiffness_{name}_pair": 2 * pads.stiffness(load, given.film) for name, load in preloads.items()},
    }
    for pad, pressure in enumerate(pressures, 1):
        values |= suffixed({"pocket_pressure_nominal": pressure, "pocket_pressure_peak": pressure * closed}, pad)
    return named_in(values_of("hudec_hydrostatic_08"), values)
