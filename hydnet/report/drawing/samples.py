"""A dimensioned sketch of each type of bearing, for the reference."""

from typing import Any

from hydnet.network.model import Model
from hydnet.parts.bearings.bearing import Bearing
from hydnet.report.canvas import Canvas
from hydnet.report.drawing.assembly import assembly
from hydnet.report.drawing.bearing import BearingDetail
from hydnet.report.drawing.scene import Scene
from hydnet.report.drawing.sheets import PAGE_WIDTH

_RECTANGLE = {"shape": "rectangular", "length": 0.16, "width": 0.1, "recess_length": 0.12, "recess_width": 0.06}
_CIRCLE = {"shape": "circular", "diameter": 0.1, "recess_diameter": 0.07}
_ANNULUS = {
    "shape": "annular",
    "diameter": 0.2,
    "recess_diameter": 0.17,
    "recess_inner_diameter": 0.13,
    "inner_diameter": 0.1,
}
_RING = {"outer_diameter": 0.3, "inner_diameter": 0.18, "recess_width": 0.035, "pockets": 4}
_JOURNAL = {"diameter": 0.1, "length": 0.12, "land": 0.015, "pockets": 4, "pocket_angle": "50 deg"}

SAMPLES: dict[str, dict[str, dict[str, Any]]] = {
    "pad": {
        "rectangular": _RECTANGLE | {"recess_corner_radius": 0.01},
        "circular": _CIRCLE,
        "annular": _ANNULUS,
        "sector": _ANNULUS | {"shape": "sector", "angle": "20 deg", "sector_angle": "70 deg", "recess_angle": "50 deg"},
        "spherical": {"shape": "spherical", "diameter": 0.1, "recess_diameter": 0.05, "rim_angle": "60 deg"},
    },
    "guideway": {"two rows": _RECTANGLE | {"pads": 3, "pitch": 0.2, "rows": [[0, -0.1, 0], [0, 0.1, 0]]}},
    "thrust_ring": {
        "with bridges": _RING,
        "with grooves": _RING | {"angle": "20 deg", "groove_width": 0.015, "recess_corner_radius": 0.008},
    },
    "journal_bearing": {
        "without grooves": _JOURNAL,
        "with grooves": _JOURNAL | {"grooves": True, "angle": "45 deg"},
        "a cone that pushes along +x": _JOURNAL | {"half_angle": "15 deg", "normal": "+x"},
    },
}
"""By type, the keys of each variety."""


def sketch_of(type_name: str) -> str:
    """As SVG. A bearing that is not flat has its section too."""
    pieces = []
    for title, keys in SAMPLES[type_name].items():
        scene = Scene(_model(type_name, keys))
        bearing = scene.parts["bearing"]
        assert isinstance(bearing, Bearing)
        pieces.append(BearingDetail(scene, "bearing", bearing).canvas(title, PAGE_WIDTH))
        if "half_angle" in keys or "rim_angle" in keys:
            pieces.append(assembly(scene, scene.views["Section"].fitted(scene.points, 200, 140), "Its section"))
    return Canvas.flowing(pieces, PAGE_WIDTH).svg()


def _model(type_name: str, keys: dict[str, Any]) -> Model:
    shared = {"type": type_name, "body": "body", "from": "line", "gap": 30e-6, "recess_depth": 1e-3}
    return Model.from_tables(
        {
            "laws": "handbook",
            "oil": {"viscosity": 0.03, "density": 870},
            "supply": {"type": "pressure_source", "node": "line", "pressure": 3e6},
            "body": {"type": "body", "mass": 1, "free": [], "moves": "rx" if "land" in keys else "none"},
            "bearing": shared | keys,
        }
    )
