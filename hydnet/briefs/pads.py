"""Briefs of one flat pad, and of two that oppose each other. The main pad pushes the body up."""

from typing import Any

from pydantic import Field

from hydnet.briefs.bearing import BearingBrief
from hydnet.design.axes import Axis, OpposedAxis
from hydnet.design.faces import UP, Disc, Face, Rectangles, Ring, Vector
from hydnet.tables.table import Table
from hydnet.tables.validation import KeyFault
from hydnet.units import Length, ShaftSpeed, Velocity

DOWN: Vector = (0.0, 0.0, -1.0)


class Space(Table):
    """The outline of a pad: a rectangle, a circle or a ring."""

    length: Length | None = Field(None, gt=0, description="along the travel")
    width: Length | None = Field(None, gt=0, description="across the travel")
    diameter: Length | None = Field(None, gt=0, description="of a circle or ring")
    inner_diameter: Length | None = Field(None, gt=0, description="of a ring")

    def check(self) -> None:
        given = {key for key, value in self if isinstance(value, float)}
        if given not in ({"length", "width"}, {"diameter"}, {"diameter", "inner_diameter"}):
            raise KeyFault("", "give length and width, or diameter, or diameter and inner_diameter")
        if self.inner_diameter and self.diameter and self.inner_diameter >= self.diameter:
            raise KeyFault("inner_diameter", "must be less than diameter")

    def face(self, name: str, ratio: float, normal: Vector) -> Face:
        common: dict[str, Any] = {"name": name, "ratio": ratio, "normal": normal}
        if self.length and self.width:
            return Rectangles(**common, length=self.length, width=self.width)
        assert self.diameter is not None
        if self.inner_diameter:
            return Ring(**common, outer_diameter=self.diameter, inner_diameter=self.inner_diameter)
        return Disc(**common, diameter=self.diameter)


class FlatBrief(BearingBrief):
    body = "slide"
    free = ("z",)

    sliding_speed: Velocity = Field(0.0, ge=0, description="along y")
    shaft_speed: ShaftSpeed = Field(0.0, ge=0, description="about z")

    @property
    def speed(self) -> float:
        return self.sliding_speed or self.shaft_speed

    @property
    def moves(self) -> str | None:
        return "y" if self.sliding_speed else "rz" if self.shaft_speed else None

    def check(self) -> None:
        super().check()
        if self.sliding_speed and self.shaft_speed:
            raise KeyFault("shaft_speed", "the body slides or turns, not both; remove one of the speeds")

    def placing(self, face: Face) -> dict[str, Any]:
        normal = "+z" if face.normal == UP else "-z"
        if isinstance(face, Ring):
            return {"type": "thrust_ring", "normal": normal, "pockets": 1}
        if isinstance(face, Disc):
            return {"type": "pad", "normal": normal, "shape": "circular"}
        return {"type": "pad", "normal": normal, "shape": "rectangular", "along": "+y"}


class PadBrief(FlatBrief):
    """One pad, held down by the weight."""

    pad: Space = Field(description="its outline")

    def axes(self, ratio: float) -> tuple[Axis, ...]:
        return (Axis("", (self.pad.face("pad", ratio, UP),), self.weight),)


class OpposedPairBrief(FlatBrief):
    """A main pad and a keeper, which preload each other."""

    main: Space = Field(description="outline of the pad that pushes up")
    keeper: Space = Field(description="outline of the pad that pushes down")

    def axes(self, ratio: float) -> tuple[Axis, ...]:
        faces = self.main.face("main", ratio, UP), self.keeper.face("keeper", ratio, DOWN)
        return (OpposedAxis("", faces, self.weight),)
