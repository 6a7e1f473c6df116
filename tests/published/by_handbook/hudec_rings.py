"""Hudec's round pads and ring tracks, and his two tables."""

from dataclasses import dataclass
from math import cos, pi

from hydnet.design import feeds, pads
from hydnet.laws import film, film_field
from hydnet.laws.film_mesh import Cell
from tests.published.by_handbook._common import (
    capillary_pair,
    conductance,
    named_in,
    on_constant_flows,
    suffixed,
    viscosity,
    whole_megapascals,
)
from tests.published.harness import Differs, values_of


def friction_power(given, shape, gap):
    return film.land_drag(shape.land_polar_moment, gap, viscosity(given)) * given.speed**2


def hudec_hydrostatic_09(given):
    outer, supply, gap = given.outer_radius, given.supply_pressure, given.film
    inner = outer / given.radius_ratio
    middle, recess = (outer + inner) / 2, given.recess_ratio_2 * (outer - inner)
    shapes = film.circular_pad(outer, inner), film.annular_pad(inner, middle - recess / 2, middle + recess / 2, outer)
    areas = [shape.effective_area for shape in shapes]
    pressures = [supply / given.kappa_2 * areas[1] / areas[0], supply / given.kappa_2]
    pair, preload = capillary_pair(areas, gap, pressures, supply), pressures[0] * areas[0]
    carried = pair.reaction([[given.eps_min * gap], [given.eps_max * gap]])[:, 0] / supply
    required = max(-given.load_negative / carried[0], -given.load_positive / carried[1])
    values = {
        "inner_radius": inner,
        "ring_width": outer - inner,
        "recess_width_2": recess,
        "recess_inner_radius_2": middle - recess / 2,
        "recess_outer_radius_2": middle + recess / 2,
        "supply_pressure_required": required,
        "supply_pressure_rounded_up": whole_megapascals(required),
        "area_ratio": areas[1] / areas[0],
        "kappa_1": supply / pressures[0],
        "preload": preload,
    }
    for pad, (shape, pressure) in enumerate(zip(shapes, pressures, strict=True), 1):
        area, factor = shape.recess_area + shape.land_area, feeds.CapillaryFeed().stiffness_factor(pressure / supply)
        own = {
            "pad_area": area,
            "load_coefficient": shape.effective_area / area,
            "flow_coefficient": shape.flow_coefficient,
            "pocket_pressure_nominal": pressure,
            "stiffness_pad": pads.stiffness(preload, gap, factor),
        }
        values |= suffixed(own, pad)
    values["stiffness_pair"] = values["stiffness_pad_1"] + values["stiffness_pad_2"]
    nominal_flows = [conductance(given, shape.flow_coefficient) * p for shape, p in zip(shapes, pressures, strict=True)]
    for sign in ("negative", "positive"):
        motion = pair.motions([given[f"load_{sign}"]]).item()
        flow = pair.relative_flows(pair.pressures([motion]))[0] @ nominal_flows
        main, keeper = friction_power(given, shapes[0], gap + motion), friction_power(given, shapes[1], gap - motion)
        loaded = {
            "eps": motion / gap,
            "flow": flow,
            "pump_power": supply * flow,
            "friction_power_pad_1": main,
            "friction_power": main + keeper,
            "total_power": supply * flow + main + keeper,
            "friction_share_of_total": (main + keeper) / (supply * flow + main + keeper),
            "pad_1_share_of_friction": main / (main + keeper),
        }
        values |= suffixed(loaded, f"{sign}_load")
    return values


@dataclass
class Track:
    outer: float
    width_ratio: float
    recess_ratio: float
    pockets: int

    def __post_init__(self):
        self.width = 2 * self.outer * self.width_ratio
        self.inner, self.middle = self.outer - self.width, self.outer - self.width / 2
        self.recess = self.recess_ratio * self.width
        self.shape = film.ring_pocket(self.inner, self.outer, self.recess, self.pockets)
        self.area = self.shape.recess_area + self.shape.land_area
        self.recess_angle = pads.ring_recess_angle(self.inner, self.outer, self.recess, self.pockets)
        self.recess_area = self.recess_angle * self.middle * self.recess

    def pushes(self):
        """By the film at the axis and the tilt. Hudec puts each pocket on the mean circle."""
        arm = self.middle if self.pockets > 1 else 0.0
        return [(1.0, -arm * cos((pocket + 0.5) * 2 * pi / self.pockets)) for pocket in range(self.pockets)]

    def friction_power(self, given, gap):
        """Of the two circular lands, without the bridges."""
        whole = film.annular_pad(self.inner, self.middle - self.recess / 2, self.middle + self.recess / 2, self.outer)
        return friction_power(given, whole, gap)


def tilted(given, support, weight, offset):
    """The film at the axis, the tilt and the peak pressure."""
    [(lift, tilt)] = motions = support.motions([-given.table_weight - weight, weight * offset])
    return given.film + lift, tilt, support.pressures(motions).max()


def hudec_hydrostatic_10(given):
    track = Track(given.outer_radius, given.width_ratio, given.recess_ratio, given.pockets)
    area, load = given.load_coefficient * track.area, given.table_weight + given.workpiece_weight
    nominal = given.table_weight / (given.pockets * area)
    flow, lift_off = conductance(given, given.flow_coefficient) * nominal, load / (given.pockets * track.recess_area)
    support = on_constant_flows(area, track.pushes(), given.film, nominal)
    centric, _, centric_pressure = tilted(given, support, given.workpiece_weight, 0.0)
    axis, tilt, peak = tilted(given, support, given.workpiece_weight, given.workpiece_offset)
    rim = axis - tilt * track.outer * cos(pi / given.pockets)
    required = feeds.ConstantFeed(given.valve_pressure_drop).least_supply(max(peak, lift_off))
    return {
        "inner_radius": track.inner,
        "mean_radius": track.middle,
        "track_width": track.width,
        "recess_width": track.recess,
        "sector_area": track.area,
        "track_area": given.pockets * track.area,
        "pocket_pressure_preload": nominal,
        "flow_per_pocket": flow,
        "total_flow": given.pockets * flow,
        "total_load": load,
        "lift_off_pressure": lift_off,
        "eps_centric": centric / given.film - 1,
        "pocket_pressure_centric": centric_pressure,
        "axis_film": axis,
        "tilt": tilt,
        "eps_axis": axis / given.film - 1,
        "rim_film_at_nearest_pocket": rim,
        "eps_rim_at_nearest_pocket": rim / given.film - 1,
        "pocket_pressure_peak": peak,
        "supply_pressure_required": required,
        "supply_pressure_rounded_up": whole_megapascals(required),
        "pump_power": whole_megapascals(required) * given.pockets * flow,
        "friction_power_centric": track.friction_power(given, centric),
    }


def hudec_hydrostatic_12(given):
    keys = ("outer_radius", "width_ratio", "recess_ratio", "pockets")
    tracks = [Track(*(given[f"{key}_{number}"] for key in keys)) for number in (1, 2, 3, 4)]
    areas = [track.shape.effective_area for track in tracks for _ in range(track.pockets)]
    nominal, values = given.table_weight / sum(areas), {}
    for number, track in enumerate(tracks, 1):
        flow = conductance(given, track.shape.flow_coefficient) * nominal
        constant = nominal * track.shape.effective_area * given.film**3
        own = {
            "load_coefficient": track.shape.effective_area / track.area,
            "flow_coefficient": track.shape.flow_coefficient,
            "sector_area": track.area,
            "track_area": track.pockets * track.area,
            "recess_angle": track.recess_angle,
            "recess_area": track.recess_area,
            "track_recess_area": track.pockets * track.recess_area,
            "flow_per_pocket": flow,
            "track_flow": track.pockets * flow,
            "force_constant": constant,
            "moment_constant": constant * track.middle,
        }
        values |= suffixed(own, number)
    support = on_constant_flows(areas, [push for track in tracks for push in track.pushes()], given.film, nominal)
    for state in "abc":
        weight, offset = given[f"workpiece_weight_{state}"], given[f"workpiece_offset_{state}"]
        axis, tilt, peak = tilted(given, support, weight, offset)
        rim = axis - tilt * tracks[0].outer
        own = {
            "moment": weight * offset,
            "axis_film": axis,
            "tilt": tilt,
            "rim_film": rim,
            "eps_axis": axis / given.film - 1,
            "eps_rim": rim / given.film - 1,
            "pocket_pressure_peak": peak,
            "friction_power": sum(track.friction_power(given, axis) for track in tracks),
        }
        values |= suffixed(own, state)
    # This one is corrected at the source's place on the rim, the nearest pocket.
    nearest = values["axis_film_b"] - values["tilt_b"] * tracks[0].outer * cos(pi / tracks[0].pockets)
    flow = sum(values[f"track_flow_{number}"] for number in (1, 2, 3, 4))
    lift_off = (given.table_weight + given.workpiece_weight_a) / sum(t.pockets * t.recess_area for t in tracks)
    supply = whole_megapascals(feeds.ConstantFeed(given.valve_pressure_drop).least_supply(lift_off))
    values |= {
        "eps_rim_b": nearest / given.film - 1,
        "pocket_pressure_preload": nominal,
        "total_flow": flow,
        "lift_off_pressure": lift_off,
        "supply_pressure_rounded_up": supply,
        "pump_power": supply * flow,
    }
    return named_in(values_of("hudec_hydrostatic_12"), values)


def hudec_hydrostatic_table_1(given):
    def best(aspect):
        def field(ratio):
            land = (1 - ratio) / 2
            return film_field.solve(Cell(1 / aspect - 2 * land, ratio, land, (land, land)), fineness=3)[0]

        ratio = pads.best_recess_ratio(field)
        return Differs(ratio, "from the film's pressure field; the reference has two digits", 0.015)

    return {f"recess_ratio_{name}": best(aspect) for name, aspect in given.items()}


def hudec_hydrostatic_table_2(given):
    entries, values = values_of("hudec_hydrostatic_table_2"), {}
    for pockets in (given.pockets_a, given.pockets_b):
        for width in ("05", "10", "15", "20"):
            track = Track(1.0, given[f"width_ratio_{width}"], given.recess_ratio, pockets)
            land, length = (track.width - track.recess) / 2, track.middle * track.recess_angle
            cell = Cell(length, track.recess, land, (land, land), radius=track.middle, is_ring=True, bridged=True)
            field, load = film_field.solve(cell, fineness=4)[0], f"load_coefficient_n{pockets}_kB{width}"
            values[load] = (field if "exact" in entries[load] else track.shape).effective_area / track.area
            values[f"flow_coefficient_n{pockets}_kB{width}"] = field.flow_coefficient
    return values
