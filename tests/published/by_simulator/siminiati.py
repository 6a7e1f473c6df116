"""Siminiati's slipper, on the shipped model, and the ball joint that takes its place."""

from tests.published.by_simulator._bench import coefficients, setting_for, shipped, steady


def siminiati_slipper(given):
    model = shipped("piston_slipper")
    point = steady(model)
    length = setting_for(model, "pad.restrictor.length", "pad.gap", given.film, (5e-3, 20e-3))
    aimed_at = steady(model, {"pad.diameter": 0.0261, "pad.recess_diameter": 0.0261 / given.radius_ratio})
    # The recess pressure goes inversely with the square of the slipper's size.
    diameter = 0.0261 * (given.pressure_ratio * aimed_at["pad.pressure"] / aimed_at["cylinder.pressure"]) ** 0.5
    target = steady(model, {"pad.diameter": diameter, "pad.recess_diameter": diameter / given.radius_ratio})
    bore = given.capillary_diameter
    return {
        "slipper_diameter_required": diameter,
        "slipper_radius_required": diameter / 2,
        "capillary_group_target": bore**4 / (target["pad.gap"] ** 3 * model["pad.restrictor.length"]),
        "capillary_group_rounded": bore**4 / (given.film**3 * length),
        "capillary_length": length,
        "pressure_ratio_rounded": point["cylinder.pressure"] / point["pad.pressure"],
        "recess_pressure": point["pad.pressure"],
        "normal_force": point["pad.force"],
        "leakage": point["pad.flow"],
        "leakage_power": point["piston.flow"] * point["cylinder.pressure"],
    }


def siminiati_ball_joint(given):
    diameter = 0.025
    sizes = {"pad.diameter": diameter, "pad.recess_diameter": diameter * given.recess_to_ball_diameter}
    # Held at the nominal gap, the ball has the uniform film that she takes it to have.
    model = shipped("piston_slipper").with_changes(sizes | {"piston.swash_angle": 0.0, "slipper.free": []})
    on_ball = steady(model, {"pad.shape": "spherical", "pad.rim_angle": given.rim_angle})
    flat, ball = coefficients(steady(model), "pad"), coefficients(on_ball, "pad")
    carried = ball["effective_area"] * on_ball["cylinder.pressure"] / given.pressure_ratio
    size = diameter * (on_ball["piston.force"] / carried) ** 0.5
    return {
        "flow_ratio_sphere_to_flat": ball["flow_coefficient"] / flat["flow_coefficient"],
        "pressure_ratio_sphere_to_flat": flat["effective_area"] / ball["effective_area"],
        "ball_diameter": size,
        "ball_to_piston_diameter": size / given.piston_diameter,
        "ball_to_piston_diameter_squared": (size / given.piston_diameter) ** 2,
    }
