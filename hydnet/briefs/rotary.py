"""Briefs of a table on ring tracks, and of a journal bearing."""

from itertools import pairwise
from math import tau
from typing import Any, ClassVar

from pydantic import Field

from hydnet.briefs.bearing import BearingBrief
from hydnet.briefs.tables import BearingLoad
from hydnet.design import pads
from hydnet.design.axes import Axis, RadialAxis
from hydnet.design.bearings import Bearing
from hydnet.design.calculation import face_writers
from hydnet.design.faces import Bore, Face, Ring
from hydnet.design.sheet import SheetWriter
from hydnet.parts.base.geometry import AXES, turned
from hydnet.tables.table import Table
from hydnet.tables.validation import KeyFault
from hydnet.units import LENGTH, TILT_STIFFNESS, Length, ShaftSpeed

_WORKPIECE_POSITIONS = 16


class RotaryBrief(BearingBrief):
    shaft_speed: ShaftSpeed = Field(0.0, ge=0, description="at work")

    @property
    def speed(self) -> float:
        return self.shaft_speed


class Track(Table):
    outer_diameter: Length = Field(gt=0, description="of the track")
    inner_diameter: Length = Field(gt=0, description="of the track")
    pockets: int = Field(ge=1, le=36, description="how many")

    def check(self) -> None:
        if self.inner_diameter >= self.outer_diameter:
            raise KeyFault("inner_diameter", "must be less than outer_diameter")
        if self.pockets == 2:
            raise KeyFault("pockets", "two resist tilt about one axis only; take one, or three or more")


class RingTableBrief(RotaryBrief):
    """A table that turns about z, held down by its weight on concentric tracks with one pocket pressure."""

    body = "table"
    free = ("z", "rx", "ry")
    moves: ClassVar[str] = "rz"

    tracks: tuple[Track, ...] = Field(max_length=6, description="all in one plane")

    def check(self) -> None:
        if all(track.pockets < 3 for track in self.tracks):
            raise KeyFault("tracks", "the table would tip over; give it a track with three or more pockets")
        for inner, outer in pairwise(sorted(self.tracks, key=lambda track: track.outer_diameter)):
            if inner.outer_diameter > outer.inner_diameter:
                raise KeyFault("tracks", "two of them overlap; check their diameters")
        super().check()

    def axes(self, ratio: float) -> tuple[Axis, ...]:
        faces = tuple(
            Ring(
                name=f"track_{number}",
                ratio=ratio,
                outer_diameter=track.outer_diameter,
                inner_diameter=track.inner_diameter,
                sectors=track.pockets,
            )
            for number, track in enumerate(self.tracks, 1)
        )
        return (Axis("", faces, self.weight),)

    def placing(self, face: Face) -> dict[str, Any]:
        return {"type": "thrust_ring", "pockets": face.count}

    def inertia(self) -> tuple[float, float, float]:
        polar = self.mass * max(track.outer_diameter for track in self.tracks) ** 2 / 8
        return polar / 2, polar / 2, polar

    def positions(self, load: BearingLoad) -> list[Any]:
        if not (load.workpiece and any(load.position[:2])):
            return [load.position]
        turns = range(_WORKPIECE_POSITIONS)
        return [turned(load.position, AXES["z"], tau * turn / _WORKPIECE_POSITIONS) for turn in turns]

    def explain_tilt(self, writer: SheetWriter, bearing: Bearing) -> None:
        terms, total = [], 0.0
        for own, face, duty in zip(face_writers(writer, bearing), bearing.faces, bearing.duties, strict=True):
            if isinstance(face, Ring) and face.count > 1:
                own.step("centroid_radius", "R_c# = R_m# * sin(pi / n#) / (pi / n#)", face.arm, LENGTH)
                terms.append("n# / 2 * f# * p_0# * A_e# * R_c#^2".replace("#", own.index))
                load, factor = duty.pressure * face.shape.effective_area, bearing.feeding.factor(duty.pressure)
                total += face.count / 2 * pads.stiffness(load, self.gap, factor) * face.arm**2
        writer.step("tilt_stiffness", f"k_t = 3 / h * ({' + '.join(terms)})", total, TILT_STIFFNESS)


class JournalBrief(RotaryBrief):
    """One bearing round a shaft along x. `mass` is its share of the rotor, and `gap` the radial clearance."""

    body = "shaft"
    free = ("y", "z")
    moves: ClassVar[str] = "rx"

    diameter: Length = Field(gt=0, description="of the shaft")
    length: Length = Field(gt=0, description="overall")
    pockets: int = Field(4, ge=3, le=36, description="how many")
    groove_width: Length | None = Field(None, gt=0, description="of drain grooves between the pockets, if any")

    def axes(self, ratio: float) -> tuple[Axis, ...]:
        bore = Bore(
            name="journal",
            ratio=ratio,
            diameter=self.diameter,
            length=self.length,
            sectors=self.pockets,
            groove_width=self.groove_width,
        )
        return (RadialAxis("", (bore,), 0.0),)

    def placing(self, face: Face) -> dict[str, Any]:
        grooves = self.groove_width is not None
        return {"type": "journal_bearing", "pockets": self.pockets, "angle": "-90 deg", "grooves": grooves}
