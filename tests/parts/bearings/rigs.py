"""Small machines round one bearing, and what is measured on them."""

import numpy as np

import hydnet

VISCOSITY, SUPPLY, GAP = 0.04, 30e5, 40e-6
CAPILLARY = {"type": "capillary", "diameter": 0.8e-3, "length": 0.3}


def rig(bearing, load=None, **body):
    """A weightless `body` on a `bearing`, with a `load` on it, and oil too stiff to matter."""
    usual = {"body": "body", "from": "line", "gap": GAP, "recess_depth": 1e-3, "restrictor": CAPILLARY}
    tables = {
        "laws": "handbook",
        "gravity": "none",
        "oil": {"viscosity": f"{VISCOSITY} Pa*s", "density": 870.0, "air_content": 0.0, "bulk_modulus": 1e13},
        "supply": {"type": "pressure_source", "node": "line", "pressure": SUPPLY},
        "body": {"type": "body", "mass": 10.0, "inertia": [0.1, 0.1, 0.1], "free": [], **body},
        "bearing": usual | bearing,
        "load": {"type": "load", "body": "body", **(load or {})},
    }
    return hydnet.Model.from_tables(tables)


def stiffness_and_damping(model, forces, motions, load="load", body="body"):
    """The two matrices at rest, from the linear model's compliance 1 / (k + c s + ...) and its slope at s = 0."""
    system = hydnet.linearize(model, [f"{load}.{name}" for name in forces], [f"{body}.{name}" for name in motions])
    static = np.linalg.solve(system.A, system.B)
    stiffness = np.linalg.inv(-system.C @ static)
    return stiffness, stiffness @ system.C @ np.linalg.solve(system.A, static) @ stiffness


def tilted(bearing, mx, my):
    """The steady state of a bearing on a body that a far stronger ring holds at a tilt."""
    ring = {"type": "thrust_ring", "outer_diameter": 1.0, "inner_diameter": 0.8, "recess_width": 0.06, "pockets": 4}
    load = {"fz": -1e5, "mx": mx, "my": my}
    model = rig(bearing | {"gap": 100e-6}, load, free=["z", "rx", "ry"])
    return hydnet.steady(model.with_changes({"holder": rig(ring).parts["bearing"]}))


def moved(point, places):
    """How far the body has moved at each place, by rigid-body kinematics."""
    shift, turn = (np.array([point[f"body.{prefix}{axis}"] for axis in "xyz"]) for prefix in ("", "r"))
    return shift + np.cross(turn, places)


def even(angle, y):
    return GAP + 0 * angle


def coefficients_of(film, gap=even, closing=lambda angle, y: 1.0):
    """Effective area, flow coefficient and the lands' squeeze coefficient, per pocket, of a reference film."""
    fed = film.solve(gap, VISCOSITY, (1.0, 0.0))
    squeezed = film.solve(gap, VISCOSITY, (0.0, 1e3), closing)
    pressure, count = fed.pressures[0], len(fed.pressures)
    squeeze = squeezed.load(closing) * GAP**3 / VISCOSITY
    return fed.load(closing) / pressure / count, 12 * VISCOSITY / (GAP**3 * pressure), squeeze / count


def three(shape):
    return shape.effective_area, shape.flow_coefficient, shape.squeeze_coefficient
