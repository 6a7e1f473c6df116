"""Experiments on whole models, as one would make them on a test bench."""

from functools import cache

from scipy.optimize import brentq

import hydnet
from hydnet.facade import internals
from tests.published.harness import Differs
from tests.support import BY_HAND, ROOT, events_of, run

NO_RECESS_DRAG = 1e3
"""A recess so deep that only the lands drag, for sources that count nothing else."""


@cache
def shipped(name):
    return hydnet.load_model(ROOT / "models" / f"{name}.toml").with_changes(BY_HAND)


def steady(model, changes=None):
    return hydnet.steady(model.with_changes(changes or {}))


def source(pressure, node="line"):
    return {"type": "pressure_source", "node": node, "pressure": pressure}


def oil_of(given):
    viscosity = given.get("dynamic_viscosity") or given.kinematic_viscosity * given.density
    return {"viscosity": viscosity, "density": given.get("density", 870.0)}


def for_each(parts, keys):
    return {f"{part}.{key}": value for part in parts for key, value in keys.items()}


def without(*parts):
    return dict.fromkeys(parts, "unset")


def only(model, *tables):
    """Some tables of a model, to build another from."""
    return {name: internals(model).tables[name] for name in tables}


def setting_for(model, key, signal, target, between):
    """The value of a key at which a steady signal meets its target."""
    return brentq(lambda value: steady(model, {key: value})[signal] - target, *between, rtol=1e-8, xtol=1e-20)


def stiffness(model, load, motion, step=10.0):
    """From the steady states under a little more and a little less of a load."""
    less, more = (steady(model, {load: model[load] + way * step})[motion] for way in (-1, 1))
    return 2 * step / (more - less)


def coefficients(point, pocket):
    """The effective area and the flow coefficient that a pocket shows."""
    gap, pressure, flow, force = (point[f"{pocket}.{name}"] for name in ("gap", "pressure", "flow", "force"))
    return {
        "effective_area": force / pressure,
        "flow_coefficient": 12 * point["oil.viscosity"] * flow / (pressure * gap**3),
    }


def differing(values, cause, **bounds):
    """The values, of which those named differ from their reference by this cause, each within its bound."""
    return values | {name: Differs(values[name], cause, within) for name, within in bounds.items()}


def lift_off_pressure(model, *bearings):
    """The pressure of `supply` at which the body leaves its seat, as it is raised over days."""
    feed = {"restrictor": {"type": "resistance", "resistance": 1e10}}
    model = model.with_changes({"supply.pressure": 0.0, **for_each(bearings, feed)})
    ramp = {"at": 0.0, "set": {"supply.pressure": 100e5}, "over": 1e6}
    # Once afloat it needs no more oil, and would only rise and rise.
    stop = {"when": f"{bearings[0]}.min_gap > 4 um", "set": {"supply.pressure": 0.0}}
    result = run(model, 1e6, start="rest", events=[ramp, stop])
    return result.at(events_of(result, "lift_off")[0].time)["line.pressure"]


def seat_pressure(model, bearing):
    """With the oil off."""
    return run(model.with_changes({"supply.pressure": 0.0}), 1e-3, start="rest").at(0.0)[f"{bearing}.seat_pressure"]
