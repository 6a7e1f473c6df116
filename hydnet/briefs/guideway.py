"""The brief of a slide on two ways and a lateral one. The origin is their common centre, and y the travel."""

from typing import Any, ClassVar

from pydantic import Field

from hydnet.briefs.bearing import BearingBrief
from hydnet.briefs.model_builder import text
from hydnet.briefs.pads import DOWN
from hydnet.briefs.tables import BearingLoad
from hydnet.design import ways
from hydnet.design.axes import Axis, OpposedAxis
from hydnet.design.bearings import Bearing
from hydnet.design.faces import UP, Face, Rectangles, Vector
from hydnet.design.sheet import SheetWriter
from hydnet.parts.base import KeyFault, Point
from hydnet.parts.base.geometry import ORIGIN
from hydnet.units import AREA, LENGTH, NUMBER, TILT_STIFFNESS, Length, Velocity

_NORMALS: dict[str, tuple[str, Vector]] = {
    "main": ("+z", UP),
    "keeper": ("-z", DOWN),
    "left": ("+x", (1.0, 0.0, 0.0)),
    "right": ("-x", (-1.0, 0.0, 0.0)),
}


class GuidewayBrief(BearingBrief):
    """Each way is a row of abutting pads."""

    body = "slide"
    free = ("x", "z", "rx", "ry", "rz")
    moves: ClassVar[str] = "y"

    length: Length = Field(gt=0, description="of each row of pads")
    pads: int = Field(ge=2, le=12, description="in each row")
    span: Length = Field(gt=0, description="between the middles of the two carrying ways")
    main_width: Length = Field(gt=0, description="of the carrying pads")
    keeper_width: Length | None = Field(None, gt=0, description="of the keeper pads; none on an open way")
    lateral_width: Length = Field(gt=0, description="of the pads on both sides of the lateral way")
    drive_position: Point = Field(ORIGIN, description="where the drive takes the forces along y")
    sliding_speed: Velocity = Field(0.0, ge=0, description="at work")

    @property
    def speed(self) -> float:
        return self.sliding_speed

    def check(self) -> None:
        if self.span <= max(self.main_width, self.keeper_width or 0):
            raise KeyFault("span", "the two ways would overlap; make it more than their width")
        super().check()

    def axes(self, ratio: float) -> tuple[Axis, ...]:
        def face(name: str, width: float) -> Face:
            centres = tuple((x, y, 0.0) for x in self._rows(name) for y in ways.pad_places(self.length, self.pads))
            sizes: dict[str, Any] = {"length": self.length / self.pads, "width": width}
            return Rectangles(name=name, ratio=ratio, normal=_NORMALS[name][1], centres=centres, **sizes)

        lateral = OpposedAxis("lateral", (face("left", self.lateral_width), face("right", self.lateral_width)), 0.0)
        if self.keeper_width is None:
            return Axis("vertical", (face("main", self.main_width),), self.weight), lateral
        pair = face("main", self.main_width), face("keeper", self.keeper_width)
        return OpposedAxis("vertical", pair, self.weight), lateral

    def placing(self, face: Face) -> dict[str, Any]:
        keys = {"type": "guideway", "normal": _NORMALS[face.name][0], "shape": "rectangular", "pads": self.pads}
        return keys | {"rows": [[text(x), text(0), text(0)] for x in self._rows(face.name)]}

    def inertia(self) -> tuple[float, float, float]:
        pitch, roll = (self.mass * size**2 / 12 for size in (self.length, self.span + self.main_width))
        return pitch, roll, pitch + roll

    def as_applied(self, load: BearingLoad) -> BearingLoad:
        """With the moment of the drive that holds it."""
        _, (mx, _, mz) = ways.resultant([(self.drive_position, (0.0, -load.fy, 0.0))])
        return load.model_copy(update={"mx": load.mx + mx, "mz": load.mz + mz})

    def explain_tilt(self, writer: SheetWriter, bearing: Bearing) -> None:
        vertical, lateral = (axis.stiffness(bearing.feeding) for axis in bearing.axes)
        writer.given("span", "w", self.span, LENGTH)
        writer.given("pads_in_a_row", "z", self.pads, NUMBER)
        spread = sum(place**2 for place in ways.pad_places(self.length, self.pads)) / self.pads
        writer.step("mean_square_arm", "a_2 = L1^2 * (z^2 - 1) / 12", spread, AREA)
        writer.step("pitch_stiffness", "k_rx = k_v * a_2", vertical * spread, TILT_STIFFNESS)
        writer.step("roll_stiffness", "k_ry = k_v * w^2 / 4", vertical * self.span**2 / 4, TILT_STIFFNESS)
        writer.step("yaw_stiffness", "k_rz = k_l * a_2", lateral * spread, TILT_STIFFNESS)

    def _rows(self, name: str) -> tuple[float, ...]:
        return (-self.span / 2, self.span / 2) if name in ("main", "keeper") else (0.0,)
