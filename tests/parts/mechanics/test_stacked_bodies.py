"""Mounts and bodies on bodies, against the mechanics of masses and springs."""

from math import sqrt

import numpy as np
import pytest

import hydnet
from tests.circuits import assert_balanced, change, circuit, resistance, source
from tests.support import CASES, command, run

MACHINES = CASES / "machines"


def machine(**parts):
    return circuit(gravity="none", supply=source("line", 1), drain=resistance(), **parts)


def spring(body, stiffness, **keys):
    return {"type": "spring", "body": body, "stiffness": [0, 0, stiffness], **keys}


def test_two_masses_in_a_chain_have_the_roots_of_their_determinant():
    bodies = {name: {"type": "body", "mass": mass, "free": ["z"]} for name, mass in (("upper", 50), ("lower", 200))}
    mounts = {"joint": spring("upper", 1e7, base="lower"), "foot": spring("lower", 4e7, damping=[0, 0, 1])}
    model = machine(**bodies, **mounts, cut={"type": "load", "body": "upper"})
    poles = hydnet.linearize(model, inputs=["cut.fz"], outputs=["cut.z"]).poles()
    squares = np.roots([50 * 200, -(50 * 5e7 + 200 * 1e7), 1e7 * 4e7])
    assert sorted(poles.imag[poles.imag > 0]) == pytest.approx(sorted(np.sqrt(squares)), rel=1e-6)


def test_a_mount_off_the_centre_tilts_its_body():
    body = {"type": "body", "mass": 50, "inertia": [1, 1, 1], "free": ["z", "ry"]}
    mount = spring("block", 1e7, position=[0.2, 0, 0], tilt_stiffness=[0, 1e6, 0])
    point = hydnet.steady(machine(block=body, mount=mount, cut={"type": "load", "body": "block", "fz": 1000}))
    assert point["cut.z"] == pytest.approx(1000 / 1e7 + 1000 * 0.2**2 / 1e6)
    assert point["mount.fz"] == pytest.approx(-1000)


def test_a_damped_mount_overshoots_as_the_textbook_says():
    mount = spring("block", 1e6, damping=[0, 0, 2 * 0.2 * sqrt(1e6 * 100)])
    model = machine(
        block={"type": "body", "mass": 100, "free": ["z"]}, mount=mount, cut={"type": "load", "body": "block"}
    )
    result = run(model, 0.3, events=[change(0, {"cut.fz": 100})])
    assert result.extremes("block.z")["max"] == pytest.approx(1e-4 * (1 + np.exp(-np.pi * 0.2 / sqrt(0.96))), rel=1e-3)
    assert_balanced(result)


def test_a_film_does_not_care_how_far_its_base_sinks():
    alone, mounted = (hydnet.steady(hydnet.load_model(MACHINES / f"{name}.toml")) for name in ("pad", "mounted"))
    assert mounted["pad.gap"] == pytest.approx(alone["pad.gap"], rel=1e-6)
    assert mounted["carriage.z"] == pytest.approx(-3000 * 9.80665 / 20e6, rel=1e-3)


def test_the_compliance_is_shared_as_among_springs_in_series():
    figures = command("freq --input cut.fz --output cut.z --json", MACHINES / "mounted.toml").json
    assert figures["mount_share"] == pytest.approx(1 / 20e6 / figures["static_gain"], rel=1e-4)
    assert figures["film_share"] == pytest.approx(1 - figures["mount_share"])


def test_a_body_cannot_stand_on_itself():
    with pytest.raises(hydnet.InputError, match="cannot stand on itself"):
        hydnet.steady(hydnet.load_model(MACHINES / "pad.toml").with_changes({"pad.base": "table"}))
