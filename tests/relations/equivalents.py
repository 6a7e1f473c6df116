"""One machine in two descriptions, of which each seed draws one pair: the bearings must feel no difference.

Left out, since bodies on bodies are known to get them wrong: a drive's or a film's drag on a base that could yield to
it, stacks of three, attached loads on slides, and springs along the travel.
"""

import random
from copy import deepcopy
from math import pi, tau

import hydnet
from hydnet.analysis.stability.stability import Stability
from hydnet.facade import internals
from hydnet.units import GRAVITY
from tests.relations.agreement import compare_runs, steady_difference, steady_states
from tests.relations.machines import AGREE, parts_of_type, tables_of

_EXACT, _NEARLY = 1e-6, 1e-3
"""Shares of a force: where the equations are the same, and where a joint or a column of oil yields a little."""
_RIGID = 1e6
"""In rad/s, the frequency of a body on a stiff joint. Films stay a hundred times below it."""
_DURATION = 0.02


def equivalents(seed):
    machine, chance = tables_of(seed), random.Random(f"equivalents {seed}")
    for name in parts_of_type(machine, "switch"):
        del machine.tables[name]
    tables, body = machine.tables, machine.tables["body"]
    place = [chance.uniform(-0.1, 0.1), 0.0 if body.get("moves") == "rx" else chance.uniform(-0.1, 0.1), 0.0]
    tables["extra"] = {"type": "load", "body": "body", "position": place}
    if body.get("moves") == "y" and "cut" in tables:
        tables["cut"]["attached"] = False

    ways = [_weight_as_mass]
    ways += [_drive_as_oil] * 2 * ("drive" in tables)
    if "bed" not in tables:
        ways += [_ground_as_bed] if body.get("moves") in ("rx", "rz") else [_ground_as_bed, _body_as_two]
    return chance.choice(ways)(tables, chance)


def _weight_as_mass(tables, chance):
    """Only the steady states can agree, since a load has no inertia."""
    other, mass = deepcopy(tables), chance.uniform(0.05, 0.3) * tables["body"].get("mass", 50.0)
    tables["extra"]["fz"] = -mass * GRAVITY
    body, place = other["body"], tables["extra"]["position"]
    if body["type"] == "shaft":
        body["discs"] = [{"position": place[0], "mass": mass, "polar_inertia": 0.0, "diametral_inertia": 0.0}]
    else:
        body["mass"] += mass
        body["centre_of_mass"] = [mass / body["mass"] * each for each in place]
    return _compare(tables, other, _EXACT, in_time=False)


def _drive_as_oil(tables, chance):
    """A flow source feeds a cylinder, or on a rotor a motor, at the speed that the drive reaches."""
    drive, slides = tables["drive"], "max_force" in tables["drive"]
    drive["speed"] = drive["speed"] or chance.uniform(0.5, 2) * (0.01 if slides else 1.0)
    if slides:
        tables["extra"] |= {"fy": -0.3 * drive["max_force"], "position": [*tables["extra"]["position"][:2], 0.2]}
    try:
        speed = hydnet.steady(hydnet.Model.from_tables(tables))["body.speed"]
    except hydnet.HydnetError:
        return "does not apply: no steady state"
    if abs(speed / drive["speed"] - 1) > 0.01:
        return "does not apply: the drive is too weak to hold a speed"

    other = {name: table for name, table in tables.items() if name != "drive"}
    per_travel = drive["max_force" if slides else "max_torque"] / 20e5
    other["metering"] = {"type": "flow_source", "to": "metered", "flow": per_travel * speed}
    if slides:
        sizes = {"piston_diameter": (4 * per_travel / pi) ** 0.5, "rod_diameter": 0.0, "stroke": 0.1, "extension": 0.01}
        actuator = {"type": "cylinder", "direction": "+y", "to": "tank", **sizes}
    else:
        actuator = {"type": "motor", "displacement": tau * per_travel, "mechanical_efficiency": 1.0}
    other["actuator"] = actuator | {"body": "body", "from": "metered"}
    effort = "force" if slides else "torque"
    return _compare(tables, other, _EXACT, in_time=False, also=[(f"drive.{effort}", f"actuator.{effort}", 1.0)])


def _ground_as_bed(tables, chance):
    """The bearings stand on a bed that is bolted down, and that is free in all the small motions of the body."""
    other, mass = deepcopy(tables), chance.uniform(1, 3) * tables["body"].get("mass", 50.0)
    other["bed"] = {"type": "body", "mass": mass, "inertia": [0.1 * mass] * 3, "free": tables["body"]["free"]}
    other["bolts"] = _joint("bed", other["bed"])
    for name in _bearings(tables):
        other[name]["base"] = "bed"
    return _compare(tables, other, _NEARLY)


def _body_as_two(tables, chance):
    """A piece is cut off, bolted on again, and given the extra load. Not of a rotor, which cannot be a base."""
    other, whole = deepcopy(tables), tables["body"]
    mass, offset = chance.uniform(0.1, 0.3) * whole["mass"], chance.uniform(0.02, 0.1)
    rest = whole["mass"] - mass
    other["body"] |= {"mass": rest, "centre_of_mass": [-mass / rest * offset, 0.0, 0.0]}
    other["piece"] = {"type": "body", "mass": mass, "centre_of_mass": [offset, 0.0, 0.0], "free": whole["free"]}
    if "inertia" in whole:
        parallel_axes = mass * offset**2 * whole["mass"] / rest
        x, y, z = (0.8 * each for each in whole["inertia"])
        other["body"]["inertia"] = [x, y - parallel_axes, z - parallel_axes]
        other["piece"]["inertia"] = [0.2 * each for each in whole["inertia"]]
    other["bolts"] = _joint("piece", other["piece"]) | {"base": "body"}
    other["extra"]["body"] = "piece"
    return _compare(tables, other, _NEARLY)


def _joint(name, body):
    """Critically damped, in the body's free motions alone."""
    joint = {"type": "spring", "body": name}
    for prefix, motion, inertias in (("", "", [body["mass"]] * 3), ("tilt_", "r", body.get("inertia", [0.0] * 3))):
        held = [each * (motion + axis in body["free"]) for axis, each in zip("xyz", inertias, strict=True)]
        joint[prefix + "stiffness"] = [each * _RIGID**2 for each in held]
        joint[prefix + "damping"] = [2 * each * _RIGID for each in held]
    return joint


def _bearings(tables):
    return [name for name, table in tables.items() if isinstance(table, dict) and "restrictor" in table]


def _compare(tables, other, share, in_time=True, also=()):
    """The force and the pressure of each pocket. In a run, a load comes on fast enough for inertia to tell."""
    models = [hydnet.Model.from_tables(each) for each in (tables, other)]
    if not (points := steady_states(*models)):
        return "does not apply: no steady state"
    names = [name for name in points[0] if name.partition(".")[0] in _bearings(tables)]
    pairs = [(name, name, 1.0) for name in names if name.endswith((".force", ".pressure"))]
    difference = steady_difference(*points, [*pairs, *also], share)
    assert not difference, difference
    if not in_time or not Stability(internals(points[0])).stable:
        return AGREE
    blow = -0.2 * max(abs(points[0][name]) for name in names if name.endswith(".force"))
    events = [{"at": 0.0, "set": {"extra.fz": blow}, "over": _DURATION / 10}]
    return compare_runs(*((model, events) for model in models), _DURATION, pairs, share)
