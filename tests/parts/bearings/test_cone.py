"""Where hydnet finds a loaded cone, Reynolds' equation on the whole conical film must carry that load."""

import numpy as np
import pytest

import hydnet
from tests.parts.bearings import reynolds
from tests.support import CASES

VISCOSITY, SUPPLY, RESISTANCE, WEIGHT = 0.01, 30e5, 4e11, 800 * 9.80665


@pytest.mark.parametrize(
    ("degrees", "sideways", "speed"), [(20, 0, 0), (20, 3000, 0), (20, 3000, 60), (35, 2000, 60), (35, 0, 0)]
)
def test_the_whole_film_carries_the_load(degrees, sideways, speed):
    changes = {"cone.half_angle": f"{degrees} deg", "cone.pocket_angle": "70 deg", "shaft.speed": speed}
    changes |= {"oil.air_content": 0, "cut": {"type": "load", "body": "shaft", "fx": sideways}}
    model = hydnet.load_model(CASES / "machines" / "cone.toml").with_changes(changes)
    point, sin, cos = hydnet.steady(model), np.sin(np.radians(degrees)), np.cos(np.radians(degrees))

    def gap(angle, y):
        return (
            30e-6 + point["shaft.z"] * sin - cos * (point["shaft.x"] * np.cos(angle) + point["shaft.y"] * np.sin(angle))
        )

    edges = np.array([-0.03, -0.022, 0.022, 0.03]) / cos
    film = reynolds.track(4, model["cone.angle"], np.radians(70), None, edges, lambda y: 0.05 + y * sin, cells=20)
    whole = film.solve(gap, VISCOSITY, (SUPPLY / RESISTANCE, 1 / RESISTANCE), speed=speed)
    assert sin * whole.load() == pytest.approx(WEIGHT, rel=0.01)
    radial = [cos * whole.load(lambda angle, y, way=way: way(angle)) for way in (np.cos, np.sin)]
    assert radial == pytest.approx([sideways, 0], abs=0.02 * sideways + 1)
    assert point["cone.flow"] == pytest.approx(whole.flows.sum(), rel=0.01)
