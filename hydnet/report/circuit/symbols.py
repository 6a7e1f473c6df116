"""Circuit symbols in the manner of ISO 1219, drawn for oil that runs downwards.

A symbol is a list of strokes within the square from -1 to 1. A part takes that of its nearest class that has one.
"""

import numpy as np

from hydnet.parts import Part

Stroke = list[tuple[float, float]]


def _arc(x: float, y: float, radius: float, start: float = 0.0, end: float = 360.0) -> Stroke:
    angles = np.radians(np.linspace(start, end, 33))
    return list(zip(x + radius * np.cos(angles), y + radius * np.sin(angles), strict=True))


def _box(half_width: float, half_height: float) -> Stroke:
    corners = ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))
    return [(half_width * x, half_height * y) for x, y in corners]


_STEM: Stroke = [(0, 1), (0, -1)]
_THROAT = [_STEM, _arc(-1.25, 0, 1, -45, 45), _arc(1.25, 0, 1, 135, 225)]
_SPRING: Stroke = [(-0.8, 0), (-0.95, 0.3), (-1.15, -0.3), (-1.35, 0.3), (-1.5, 0)]
_DIAMOND: Stroke = [(0, 1), (1, 0), (0, -1), (-1, 0), (0, 1)]
_VALVE: list[Stroke] = [_box(0.8, 1), [(0, 0.7), (0, -0.7)], [(-0.25, -0.3), (0, -0.7), (0.25, -0.3)], _SPRING]

TANK_SYMBOL: Stroke = [(-0.7, 0.4), (-0.7, -0.2), (0.7, -0.2), (0.7, 0.4)]

_SYMBOLS: dict[str, list[Stroke]] = {
    "part": [_box(0.8, 1)],
    "pumping": [_arc(0, 0, 1), [(-0.4, -0.35), (0, -1), (0.4, -0.35), (-0.4, -0.35)]],
    "pressure_source": [[(-0.9, 0.7), (0, -1), (0.9, 0.7), (-0.9, 0.7)]],
    "accumulator": [
        [*_arc(0, 0.5, 0.65, 0, 180), *_arc(0, -0.35, 0.65, 180, 360), (0.65, 0.5)],
        [(-0.65, 0), (0.65, 0)],
        [(-0.22, 0.7), (0, 0.3), (0.22, 0.7), (-0.22, 0.7)],
    ],
    "volume": [_arc(0, -0.4, 0.6)],
    "reservoir": [[(-1, 0.6), (-1, -1), (1, -1), (1, 0.6)], [(-1, 0.1), (1, 0.1)]],
    "restrictor": _THROAT,
    "check_valve": [
        [(0, 1), (0, 0.55)],
        [(-0.65, -0.1), (0, 0.55), (0.65, -0.1)],
        _arc(0, -0.1, 0.42),
        [(0, -0.52), (0, -1)],
    ],
    "relief_valve": _VALVE,
    "pressure_reducing_valve": _VALVE,
    "shut_off_valve": [[(-0.6, 1), (0.6, 1), (-0.6, -1), (0.6, -1), (-0.6, 1)]],
    "line": [_STEM, _box(0.25, 0.8)],
    "filter": [_DIAMOND, [(-0.9, 0), (-0.5, 0)], [(-0.2, 0), (0.2, 0)], [(0.5, 0), (0.9, 0)]],
    "cooler": [_DIAMOND, [(-0.8, 0), (0.8, 0)], *([(0.4 * s, 0.2), (0.8 * s, 0), (0.4 * s, -0.2)] for s in (-1, 1))],
    "bearing": [
        [(0, 1), (0, -0.3)],
        [
            (-1, 0.3),
            (-1, -0.7),
            (-0.55, -0.7),
            (-0.55, -0.3),
            (0.55, -0.3),
            (0.55, -0.7),
            (1, -0.7),
            (1, 0.3),
            (-1, 0.3),
        ],
        [(-1.15, -1), (1.15, -1)],
    ],
    "flow_source": [_arc(0, 0, 1), [(0, 0.7), (0, -0.7)], [(-0.3, -0.25), (0, -0.7), (0.3, -0.25)]],
    "motor": [_arc(0, 0, 1), [(-0.4, 0.92), (0, 0.3), (0.4, 0.92), (-0.4, 0.92)], [(1, 0), (1.3, 0)]],
    "cylinder": [_box(1, 0.55), [(-0.3, 0.55), (-0.3, -0.55)], [(-0.3, 0), (1.35, 0)]],
    "directional_valve": [
        _box(1.35, 0.6),
        *([(x, 0.6), (x, -0.6)] for x in (-1.05, -0.75, -0.45, 0.45)),
        [(0.7, 0.6), (1.1, -0.6)],
        [(1.1, 0.6), (0.7, -0.6)],
        *([(0, s), (0, 0.3 * s), (-0.15, 0.3 * s), (0.15, 0.3 * s)] for s in (-1, 1)),
    ],
    "spring": [[(0, 1), (0, 0.7), (0.5, 0.5), (-0.5, 0.17), (0.5, -0.17), (-0.5, -0.5), (0, -0.7), (0, -1)]],
    "switch": [_box(1, 0.8), [(-0.8, -0.3), (-0.4, -0.3), (0.45, 0.35)], [(0.4, -0.3), (0.8, -0.3)]],
    "controller": [_box(1, 0.8), [(-0.7, -0.5), (-0.4, -0.5), (-0.4, 0), (0.7, 0.5)]],
    "load": [[(0, -0.8), (0, 1)], [(-0.35, 0.4), (0, 1), (0.35, 0.4)]],
    "drive": [_arc(0, 0, 1), [(-0.45, -0.45), (-0.45, 0.45), (0, -0.1), (0.45, 0.45), (0.45, -0.45)]],
    "brake": [_arc(0, 0.4, 0.6), _arc(0, 0.4, 0.9, 150, 210), _arc(0, 0.4, 0.9, -30, 30)],
}


def symbol_of(part: Part) -> list[Stroke]:
    names = (getattr(ancestor, "type_name", "part") for ancestor in type(part).__mro__)
    return next(_SYMBOLS[name] for name in names if name in _SYMBOLS)
