"""Whole drawings, as SVG."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from hydnet.analysis.stability.modes import Mode
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.state.pose import Pose
from hydnet.errors import listed
from hydnet.parts.base.geometry import ORIGIN, positive_sense
from hydnet.parts.bearings.bearing import Bearing
from hydnet.report.canvas import Canvas
from hydnet.report.drawing.assembly import assembly, mode_shape
from hydnet.report.drawing.bearing import BearingDetail, pressure_scale
from hydnet.report.drawing.scene import Scene
from hydnet.report.drawing.view import View
from hydnet.tables.parameters import entries
from hydnet.units import FREQUENCY

PAGE_WIDTH = 900.0

_LABELS = 110.0
"""Pixels that names and arrows take beside a view."""
_MOST_DETAILS = 24


def machine_drawing(scene: Scene, width: float = PAGE_WIDTH, height: float = 330.0) -> str:
    """Its views, none of them higher than `height`, and each bearing."""
    if not len(scene.points):
        note = Canvas()
        note.heading("This model is a circuit alone: it has no body to draw.")
        return note.svg()
    views = [assembly(scene, view, title) for title, view in _fitted(scene, width - _LABELS, height).items()]
    details = list(_details(scene, width))
    if scene.state is not None and details:
        details.append(pressure_scale(scene.ranges.pressure))
    rows = [Canvas.flowing(pieces, width) for pieces in (views, details)]
    return Canvas.flowing(rows, 0).svg()


def mode_drawing(point: MachineState, modes: Iterable[Mode], width: float = PAGE_WIDTH) -> str:
    """Empty if no body moves in any of them."""
    scene, pieces = Scene(point.model), []
    for mode in modes if len(scene.points) else ():
        pose = Pose.of_mode(point, mode.shape)
        if scene.largest_motion(pose):
            views = [mode_shape(scene, view, pose) for view in _fitted(scene, 170, 130).values()]
            pieces.append(Canvas.flowing(views, width, gap=10))
            notes = ", ".join(filter(None, [f"damping ratio {mode.damping_ratio:.3f}", mode.whirl]))
            pieces[-1].heading(FREQUENCY.format(mode.frequency), [notes])
    return Canvas.flowing(pieces, width).svg() if pieces else ""


def _fitted(scene: Scene, width: float, height: float) -> dict[str, View]:
    """All at one scale, and two to a row where that costs little. A machine that is only points has no size to fit."""
    whole, halved = (
        min(view.fitted(scene.points, room, height).scale for view in scene.views.values())
        for room in (width, (width - _LABELS) / 2)
    )
    scale = min(halved if halved > 0.6 * whole else whole, 1e5)
    return {title: replace(view, scale=scale) for title, view in scene.views.items()}


def _details(scene: Scene, width: float) -> Iterator[Canvas]:
    """Bearings that differ only in their place are shown once. In a state, that goes for single pads alone."""
    bearings = {
        name: part
        for name, part in scene.parts.items()
        if isinstance(part, Bearing) and part.face(scene.parts[part.body]).patches
    }
    groups: dict[object, list[str]] = {}
    for name, bearing in bearings.items():
        groups.setdefault(name if scene.state and bearing.pocket_count() else _sizes(bearing), []).append(name)

    def least_gap(name: str) -> float:
        return scene.state[f"{name}.min_gap"] if scene.state else 0.0

    tightest = sorted(groups.values(), key=lambda names: min(map(least_gap, names)))[:_MOST_DETAILS]
    for names in (names for names in groups.values() if names in tightest):
        first = min(names, key=least_gap)
        others = [name for name in names if name != first]
        title = first + (f"; of the same sizes: {listed(others)}" if others else "")
        yield BearingDetail(scene, first, bearings[first], names if others else ()).canvas(title, width)
    if len(groups) > _MOST_DETAILS:
        note = Canvas()
        note.heading(f"and {len(groups) - _MOST_DETAILS} more bearings" + ", with wider gaps" * bool(scene.state))
        yield note


def _sizes(bearing: Bearing) -> object:
    """Numbered pockets are shown where they lie, so such bearings must lie alike too."""
    ignored = {"position", "from", "to", "restrictor", "solved", "normal"}
    ignored |= {"along", "angle"} if bearing.pocket_count() is None else set()
    sizes = tuple((key, entry) for key, entry in entries(bearing) if not set(key.split(".")) & ignored)
    return sizes, bearing.pocket_count() and positive_sense(getattr(bearing, "normal", None) or ORIGIN)
