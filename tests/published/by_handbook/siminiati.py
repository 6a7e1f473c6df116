"""Siminiati's axial-piston machines."""

from math import asin, exp, pi

from hydnet.design import pistons
from hydnet.laws import film
from hydnet.laws import pistons as laws
from tests.published.by_handbook._common import capillary_length


def siminiati_bent_axis(given):
    bore, stroke = given.bore, given.stroke_to_bore * given.bore
    displacement = laws.displacement(given.pistons, bore, stroke)
    plate, peak = (
        pistons.valve_plate(given.barrel_pitch_diameter, bore),
        pistons.peak_cylinder_flow(bore, stroke, given.speed),
    )
    inside, outside = pistons.barrel_diameters(given.barrel_pitch_diameter, bore)
    ideal = pistons.as_pump(displacement, given.speed, given.pressure)
    return {
        "least_bore": pistons.least_bore(given.target_displacement, given.pistons, given.stroke_to_bore),
        "stroke": stroke,
        "displacement": displacement,
        "flange_pitch_diameter": stroke / laws.bent_axis_stroke(1.0, given.axis_angle),
        "barrel_pitch_diameter_required": pistons.barrel_pitch_diameter(given.pistons, bore, given.pitch_factor),
        "bridge_angle": plate.bridge_angle,
        "kidney_angle": plate.kidney_angle,
        "port_width": plate.port_width,
        "mean_flow_per_cylinder": peak / pi,
        "port_area": plate.port_area,
        "port_velocity": peak / plate.port_area,
        "least_inner_seal_land": plate.inner_land,
        "least_outer_seal_land": plate.outer_land,
        "barrel_bore_diameter": inside,
        "barrel_outer_diameter": outside,
        "ideal_flow": ideal.flow,
        "ideal_torque": ideal.torque,
        "ideal_power": ideal.power,
        "piston_force": given.pressure * laws.piston_area(bore),
    }


def siminiati_slipper(given):
    bore, angle, viscosity = given.piston_diameter, given.swash_angle, given.dynamic_viscosity
    wanted = film.circular_pad(1.0, 1 / given.radius_ratio)
    built = film.circular_pad(given.slipper_diameter / 2, given.recess_diameter / 2)
    radius, ratio = (
        pistons.balanced_radius(bore, angle, given.pressure_ratio, wanted),
        pistons.balance_ratio(bore, angle, built),
    )

    def capillary(seat, pressure_ratio):
        conductance = pistons.slipper_capillary_conductance(seat, given.film, viscosity, pressure_ratio)
        return capillary_length(given.capillary_diameter, conductance, viscosity)

    group = given.capillary_diameter**4 / given.film**3
    leakage = film.film_conductance(built.flow_coefficient, given.film, viscosity) * given.cylinder_pressure / ratio
    return {
        "slipper_radius_required": radius,
        "slipper_diameter_required": 2 * radius,
        "capillary_group_target": group / capillary(wanted, given.pressure_ratio),
        "capillary_group_rounded": group / capillary(built, ratio),
        "pressure_ratio_rounded": ratio,
        "capillary_length": capillary(built, ratio),
        "recess_pressure": given.cylinder_pressure / ratio,
        "normal_force": laws.slipper_load(given.cylinder_pressure * laws.piston_area(bore), angle),
        "leakage": leakage,
        "leakage_power": given.cylinder_pressure * leakage,
    }


def siminiati_ball_joint(given):
    angle = asin(given.recess_to_ball_diameter)
    ball, flat = film.spherical_pad(1.0, angle, given.rim_angle), film.circular_pad(1.0, given.recess_to_ball_diameter)
    diameter = 2 * pistons.balanced_radius(given.piston_diameter, 0.0, given.pressure_ratio, ball)
    return {
        "recess_angle": angle,
        "half_angle_tangent_ratio": exp(2 * pi / ball.flow_coefficient),
        "log_term_sphere": 2 * pi / ball.flow_coefficient,
        "log_term_flat": 2 * pi / flat.flow_coefficient,
        "flow_ratio_sphere_to_flat": ball.flow_coefficient / flat.flow_coefficient,
        "pressure_ratio_sphere_to_flat": flat.effective_area / ball.effective_area,
        "ball_to_piston_diameter_squared": (diameter / given.piston_diameter) ** 2,
        "ball_to_piston_diameter": diameter / given.piston_diameter,
        "ball_diameter": diameter,
    }


def siminiati_rolling_bearings(given):
    force, layout = given.pressure * laws.piston_area(given.piston_diameter), (given.bearing_span, given.overhang)
    loads = pistons.shaft_loads(given.pistons, force, given.axis_angle, given.load_eccentricity, *layout)
    equivalent = given.radial_factor_J * loads.near_radial + given.axial_factor_J * loads.axial
    near = pistons.life_index(given.dynamic_rating_J, equivalent, given.speed)
    far = pistons.life_index(given.dynamic_rating_H, loads.far_radial, given.speed)
    return {
        "piston_resultant": loads.resultant,
        "transverse_force": loads.transverse,
        "axial_force": loads.axial,
        "couple_reaction_each_bearing": loads.couple,
        "transverse_reaction_J": loads.near_transverse,
        "radial_load_J": loads.near_radial,
        "equivalent_load_J": equivalent,
        "speed_factor": pistons.speed_factor(given.speed),
        "life_index_J": near,
        "transverse_reaction_H": loads.far_transverse,
        "radial_load_H": loads.far_radial,
        "life_index_H": far,
        "rating_life_J": pistons.rating_life(near),
        "rating_life_H": pistons.rating_life(far),
    }
