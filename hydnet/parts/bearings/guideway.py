from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations
from math import dist
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field

from hydnet.laws.maths import Scalar
from hydnet.parts.base import Equations, Fixed, KeyFault, Point
from hydnet.parts.base.geometry import AXES, ORIGIN, Vector, added, scaled
from hydnet.parts.base.part import Part
from hydnet.parts.bearings.bearing import MOST_POCKETS
from hydnet.parts.bearings.flat import Face
from hydnet.parts.bearings.footprint import Footprint
from hydnet.parts.bearings.layout import Layout
from hydnet.parts.bearings.pad import Pad
from hydnet.parts.bearings.pocket import Pocket
from hydnet.parts.bearings.surfaces import BearingFace, Size
from hydnet.units import LENGTH, Length

_ROUNDING = 1 - 1e-9


class Guideway(Pad):
    """Rows of equal flat pads that all push the same way. Its keepers are a second guideway, facing the other way.

    The pads count row by row, and within a row in the direction `along`, which by default is that of the travel.
    """

    shape: Literal["rectangular", "circular", "annular"] = Field(description="of pad and recess")
    pads: int = Field(ge=1, le=MOST_POCKETS, description="how many in each row")
    pitch: Fixed[Length] | None = Field(
        None, gt=0, description="from one pad's centre to the next; by default they abut, as written"
    )
    rows: tuple[Point, ...] = Field((ORIGIN,), description="the centre of each row, from `position`")

    def check(self) -> None:
        if not 0 < self.pocket_count() <= MOST_POCKETS:
            raise KeyFault("rows", f"they hold {self.pocket_count()} pads; a guideway has 1 to {MOST_POCKETS}")
        super().check()
        length, width = self.length or self.diameter, self.width or self.diameter
        assert length is not None and width is not None
        if self.pitch is None:
            self.derive(pitch=max(self.as_written.pad_length, length))
        elif self.pitch < length * _ROUNDING:
            raise KeyFault("pitch", f"the pads would overlap; make it at least {LENGTH.format(length)}")
        for (first, here), (second, there) in combinations(enumerate(self.rows, 1), 2):
            if dist(here, there) < min(length, width) * _ROUNDING:
                raise KeyFault("rows", f"rows {first} and {second} would overlap; set them at least a pad apart")

    def pocket_count(self) -> int:
        return self.pads * len(self.rows)

    def footprints(self, body: Any) -> list[Footprint]:
        pads = (self._single(number + 1, AXES.get(body.moves)) for number in range(self.pocket_count()))
        return [footprint for pad in pads for footprint in Pad.footprints(pad, body)]

    def face(self, body: Any) -> BearingFace:
        pads = [self._single(number + 1, AXES.get(body.moves)) for number in range(self.pocket_count())]
        faces = [Pad.face(pad, body) for pad in pads]
        patches = [
            replace(patch, recesses={number: patch.recesses[None]})
            for number, face in enumerate(faces, 1)
            for patch in face.patches
        ]
        pitch = [Size("pitch", np.array([pad.position for pad in pads[:2]]))] * (self.pads > 1)
        return BearingFace(patches, faces[0].sizes + pitch)

    def warnings(self, parts: Mapping[str, Part]) -> Iterator[str]:
        yield from super().warnings(parts)
        if self.pads > 1 and self.pitch and "pitch" not in self._given and self.pitch > self.as_written.pad_length:
            yield f"its pads would overlap, so their pitch has grown to {LENGTH.format(self.pitch)}; give pitch"

    @property
    def middle(self) -> Vector:
        return added(self.position, scaled(1 / len(self.rows), added(*self.rows)))

    @property
    def pad_length(self) -> Any:
        return self.length or self.diameter

    def lay_out(self, eq: Equations, number: int, pocket: Pocket) -> Layout:
        body = Face(self.motion(eq), self.normal, pocket.gap).body  # Refuses a face that the body travels off.
        return Pad.lay_out(self._single(number, None if body.rotary else body.axis), eq, number, pocket)

    def _single(self, number: int, travel: Vector | None) -> Self:
        """The same, with its position at one pad."""
        row, place = divmod(number - 1, self.pads)
        pitch: Scalar = self.pitch
        offset = scaled((place - (self.pads - 1) / 2) * pitch, self.lengthwise(travel))
        return self.model_copy(update={"position": added(self.position, self.rows[row], offset)})
