"""Hudec's single pads and slides. `test_causes.py` proves the cause given here."""

import hydnet
from tests.published.by_simulator._bench import (
    NO_RECESS_DRAG,
    coefficients,
    for_each,
    lift_off_pressure,
    oil_of,
    setting_for,
    shipped,
    source,
    steady,
    stiffness,
)
from tests.published.harness import Differs, Given
from tests.support import HANDBOOK

GUIDEWAYS = ("ways", "keepers", "left", "right")
SMALL = 1e-4
"""Hudec shares loads out as equal linear springs would. Films do so under this share of the load."""


def one_pad(given, supply, restrictor):
    sizes = {"length": given.pad_length, "width": given.pad_width}
    sizes |= {"recess_length": given.recess_length, "recess_width": given.recess_width, "recess_depth": 2e-3}
    pad = {"type": "pad", "body": "slide", "from": "line", "shape": "rectangular", "gap": given.film}
    tables = {
        "gravity": "none",
        "oil": oil_of(given),
        "supply": source(supply),
        "slide": {"type": "body", "mass": 1000.0, "free": ["z"], "moves": "y"},
        "load": {"type": "load", "body": "slide", "fz": -given.preload},
        "pad": pad | sizes | {"restrictor": restrictor},
    }
    return hydnet.Model.from_tables(tables | HANDBOOK)


def held_at(model, gap):
    return steady(model, {"slide.free": [], "pad.gap": gap})


def pad_values(given, model):
    """What examples 1 and 2 both ask."""
    loaded = steady(model, {"load.fz": -given.max_load})
    values = {
        "pocket_pressure_preload": steady(model)["pad.pressure"],
        "pocket_pressure_max_load": loaded["pad.pressure"],
        "eps_at_max_load": loaded["slide.z"] / given.film,
        "stiffness_nominal": stiffness(model, "load.fz", "slide.z"),
        "load_coefficient": given.max_load / (loaded["pad.pressure"] * given.pad_length * given.pad_width),
    }
    for limit in ("eps_min", "eps_max"):
        point = held_at(model, given.film * (1 + given[limit]))
        values |= {f"pocket_pressure_at_{limit}": point["pad.pressure"], f"load_at_{limit}": point["pad.force"]}
    return values


def on_its_capillary(given, supply):
    model = one_pad(given, supply, {"type": "capillary", "diameter": given.capillary_diameter, "length": 0.1})
    length = setting_for(model, "pad.restrictor.length", "pad.gap", given.film, (0.1, 0.5))
    return model.with_changes({"pad.restrictor.length": length})


def hudec_hydrostatic_01(given):
    supply, thinnest = given.supply_pressure, given.film * (1 + given.eps_min)
    model = on_its_capillary(given, supply)
    nominal = steady(model)
    sliding = model.with_changes({"slide.speed": given.sliding_speed, "pad.recess_depth": NO_RECESS_DRAG})
    closed = held_at(sliding, thinnest)
    drag = closed["pad.friction_power"] / given.sliding_speed

    # Each supply pressure has its own capillary. Two trials bracket the answer closely enough to interpolate.
    lower = 0.98 * supply
    carried = held_at(on_its_capillary(given, lower), thinnest)["pad.force"]
    required = lower + (supply - lower) * (given.max_load - carried) / (closed["pad.force"] - carried)
    return pad_values(given, model) | {
        "supply_pressure_required": required,
        "lift_off_pressure": lift_off_pressure(model.with_changes({"load.fz": -given.max_load}), "pad"),
        "flow_coefficient": coefficients(nominal, "pad")["flow_coefficient"],
        "kappa": supply / nominal["pad.pressure"],
        "capillary_conductance": nominal["pad.flow"] / (supply - nominal["pad.pressure"]),
        "capillary_length": model["pad.restrictor.length"],
        "flow_nominal": nominal["pad.flow"],
        "flow_at_eps_min": closed["pad.flow"],
        "flow_at_eps_max": held_at(model, given.film * (1 + given.eps_max))["pad.flow"],
        "friction_force_at_eps_min": drag,
        "friction_coefficient_at_eps_min": drag / closed["pad.force"],
        "friction_power_at_eps_min": closed["pad.friction_power"],
        "film_hydraulic_power_at_eps_min": closed["pad.pressure"] * closed["pad.flow"],
        "pump_power_nominal": supply * nominal["supply.flow"],
        "pump_power_at_eps_min": supply * closed["supply.flow"],
    }


def hudec_hydrostatic_02(given):
    model = one_pad(given, 30e5, {"type": "flow_regulator", "flow": 1e-6})
    flow = setting_for(model, "pad.restrictor.flow", "pad.gap", given.film, (1e-7, 1e-6))
    values = pad_values(given, model.with_changes({"pad.restrictor.flow": flow}))
    rival = Given(given.text | {"capillary_diameter": "0.8 mm"})
    capillary = on_its_capillary(rival, given.capillary_kappa * values["pocket_pressure_preload"])
    return values | {
        "flow": flow,
        "supply_pressure": values["pocket_pressure_at_eps_min"] + given.valve_pressure_drop,
        "stiffness_ratio_to_capillary": values["stiffness_nominal"] / stiffness(capillary, "load.fz", "slide.z"),
    }


def hudec_hydrostatic_03(given):
    area, flow_coefficient = coefficients(steady(shipped("heavy_slide")), "ways.1").values()
    pad_area = given.pad_width * given.way_length / given.pads
    return {"flow_coefficient": flow_coefficient, "load_coefficient": area / pad_area}


def hudec_hydrostatic_04(given):
    model = shipped("heavy_slide")
    bare, loaded = (steady(model, {"workpiece.fz": -share * given.workpiece_weight}) for share in (0, SMALL))

    def added(signal):
        return (loaded[signal] - bare[signal]) / SMALL

    values = {
        "total_preload": sum(bare[f"ways.{number}.force"] for number in range(1, 26)),
        "pad_preload": bare["ways.13.force"],
        "pocket_pressure_preload": bare["ways.13.pressure"],
    }
    for way, first in (("A", 1), ("B", 21)):
        force, pressure = f"ways.{first}.force", f"ways.{first}.pressure"
        values |= {
            f"way_{way}_workpiece_load": -sum(added(f"ways.{first + place}.force") for place in range(5)),
            f"pad_{way}_workpiece_load": -added(force),
            f"pad_{way}_total_load": bare[force] + added(force),
            f"pad_{way}_pocket_pressure": bare[pressure] + added(pressure),
        }
    return values


def pair_load(point, way, place):
    """The load on one of a way's four opposed pairs, positive along +z or +x."""
    first, second = ("left", "right") if way == "C" else ("ways", "keepers")
    number = place + 4 if way == "B" else place
    return point[f"{second}.{number}.force"] - point[f"{first}.{number}.force"]


def pair_loads_as_springs(model):
    """Of each way, from pair 1 to pair 4."""
    loads = ("carriage.mass", "cut.fx", "cut.fz", "cut.mx", "cut.mz")
    once, twice = (steady(model, {key: times * SMALL * model[key] for key in loads}) for times in (1, 2))
    return {way: [(pair_load(twice, way, n) - pair_load(once, way, n)) / SMALL for n in range(1, 5)] for way in "ABC"}


def as_springs(value, within):
    return Differs(value, "the reference takes the inner pads 480 mm apart, where four of 240 mm put them 240", within)


def displaced(model, eps):
    """The carriage held with every carrying pad, and every left one, at 1 + eps times its gap."""
    gaps = {
        f"{way}.gap": model[f"{way}.gap"] * (1 + sign * eps)
        for way, sign in zip(GUIDEWAYS, (1, -1, 1, -1), strict=True)
    }
    return steady(model, {"carriage.free": [], **gaps})


def pair_stiffnesses(model):
    less, more = displaced(model, -SMALL), displaced(model, SMALL)
    return {
        f"stiffness_{name}_pair": (pair_load(more, way, 1) - pair_load(less, way, 1)) / (2 * SMALL * model["ways.gap"])
        for name, way in (("vertical", "A"), ("lateral", "C"))
    }


def hudec_hydrostatic_06(given):
    model, supply = shipped("lathe_carriage"), given.supply_pressure
    working, springs = steady(model), pair_loads_as_springs(model)
    centred, closed, opened = (displaced(model, eps) for eps in (0.0, given.eps_min, given.eps_max))
    values = {f"way_{way}_load": sum(pair_load(working, way, n) for n in range(1, 5)) for way in "ABC"}
    for way, loads in springs.items():
        plus, minus = (loads[0], loads[3]) if way == "C" else (loads[3], loads[0])
        values |= {f"pair_load_{way}_plus": plus, f"pair_load_{way}_minus": minus}
    for number, name in enumerate(GUIDEWAYS[:3], 1):
        values[f"pocket_pressure_nominal_{number}"] = centred[f"{name}.1.pressure"]
    held = model.with_changes({"carriage.free": [], "left.restrictor.diameter": given.capillary_diameter_3})
    carrying, keeping = (coefficients(centred, f"{name}.1")["effective_area"] for name in ("ways", "keepers"))
    balanced = supply / given.kappa_2 * keeping / carrying
    for number, name, pressure in (
        (1, "ways", balanced),
        (2, "keepers", supply / given.kappa_2),
        (3, "left", balanced),
    ):
        key, signal = f"{name}.restrictor.length", f"{name}.1.pressure"
        values[f"capillary_length_{number}"] = setting_for(held, key, signal, pressure, (0.05, 1.1))
    return (
        values
        | pair_stiffnesses(model)
        | {
            "moment_y": (values["way_B_load"] - values["way_A_load"]) * model["ways.rows.1.x"],
            "kappa_1": supply / centred["ways.1.pressure"],
            "area_ratio": centred["ways.1.pressure"] / centred["keepers.1.pressure"],
            "preload_vertical_pair": centred["ways.1.force"],
            "preload_lateral_pair": centred["left.1.force"],
            # At a given gap, a pair on capillaries carries in proportion to its supply.
            "supply_required_vertical_eps_min": supply * min(springs["A"]) / pair_load(closed, "A", 1),
            "supply_required_vertical_eps_max": as_springs(
                supply * max(springs["B"]) / pair_load(opened, "B", 1), 0.14
            ),
            "supply_required_lateral": supply * max(springs["C"]) / pair_load(opened, "C", 1),
            "total_flow_all_pairs_at_eps_min": closed["supply.flow"],
            "pump_power_all_pairs_at_eps_min": closed["supply.flow"] * supply,
        }
    )


def hudec_hydrostatic_07(given):
    model = shipped("lathe_carriage").with_changes(for_each(["cut"], dict.fromkeys(("fx", "fz", "mx", "mz"), 0.0)))
    level = {"carriage.mass": -8 * given.pair_load / 9.80665, "carriage.centre_of_mass.y": 0.0}
    sliding = displaced(model.with_changes(for_each(GUIDEWAYS, {"recess_depth": NO_RECESS_DRAG})), 0.0)
    springs = pair_loads_as_springs(model)["A"]
    powers = {"pad_1": sliding["ways.friction_power"] / 8, "pad_2": sliding["keepers.friction_power"] / 8}
    powers["pad_3"] = sliding["left.friction_power"] / 4
    return {
        "pair_load_heaviest": as_springs(min(springs), 0.08),
        "pair_load_lightest": as_springs(max(springs), 0.15),
        "eps_at_pair_load": steady(model, level)["carriage.z"] / given.film,
        **{f"friction_power_{name}": power for name, power in powers.items()},
        **{f"friction_force_{name}": power / given.sliding_speed for name, power in powers.items()},
        "friction_force_total": sliding["drive.force"],
        "friction_power_total": sliding["drive.power"],
    }


def hudec_hydrostatic_08(given):
    model = shipped("lathe_carriage_constant_flow")
    centred, closed = displaced(model, 0.0), displaced(model, given.eps_min)
    peak = max(closed["ways.1.pressure"], closed["left.1.pressure"])

    def required(pad, way, load):
        """The nominal pressure that would carry a load at the limit, to which a pair's force is proportional."""
        return centred[f"{pad}.1.pressure"] * load / pair_load(closed, way, 1)

    opened = displaced(model.with_changes({"supply.pressure": 100e5}), given.eps_max)
    return pair_stiffnesses(model) | {
        "area_ratio": centred["ways.1.pressure"] / centred["keepers.1.pressure"],
        "pocket_pressure_nominal_1": required("ways", "A", given.vertical_pair_load_min),
        "pocket_pressure_nominal_2": centred["keepers.1.pressure"],
        "pocket_pressure_nominal_3": required("left", "C", -given.lateral_pair_load),
        "pocket_pressure_1_required_by_eps_max": (
            centred["ways.1.pressure"] * given.vertical_pair_load_max / pair_load(opened, "A", 1)
        ),
        "pocket_pressure_peak_1": closed["ways.1.pressure"],
        "pocket_pressure_peak_3": closed["left.1.pressure"],
        "pocket_pressure_peak": peak,
        "supply_pressure": peak + given.valve_pressure_drop,
        "total_flow": centred["supply.flow"],
        "pump_power": centred["supply.flow"] * (peak + given.valve_pressure_drop),
    }
