"""The geometry of one pocket at one instant: all that the pocket model needs to know of a bearing's shape."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

from hydnet.laws.maths import Scalar, choose, sqrt
from hydnet.parts.base.geometry import total
from hydnet.parts.base.motion import Blend, Path


@dataclass(frozen=True)
class Spot:
    """A place in the film. `wedge` is how much the gap there opens, to the oil, per unit of the body's travel."""

    nominal_gap: Scalar
    path: Path | Blend
    wedge: Scalar = 0.0

    @cached_property
    def gap(self) -> Scalar:
        return self.nominal_gap + self.path.distance

    @cached_property
    def opening_speed(self) -> Scalar:
        return self.path.rate + self.wedge * self.path.body.speed

    def drawing(self, share: Scalar) -> "Spot":
        """The same, but where the wedge draws oil away it finds only this share of it."""
        if isinstance(self.wedge, float):
            return self
        return replace(self, wedge=self.wedge * choose(self.wedge * self.path.body.speed > 0, share, 1.0))

    def push(self, force: Scalar) -> None:
        self.path.push(force)
        self.path.body.propel(force * self.wedge)


@dataclass(frozen=True)
class Land:
    """A piece of land. Its `sweep` is the integral over its area of (sliding speed / body speed)^2.

    It drags `drag_factor` times as much as if it had the gap of its spot all over.
    """

    spot: Spot
    area: Scalar
    squeeze_coefficient: Scalar
    sweep: Scalar
    drag_factor: Scalar = 1.0


@dataclass(frozen=True)
class Layout:
    """One pocket.

    Its pressure pushes at `centre` on `effective_area`, or on `seated_area` once the lands have lost their film.
    `outflow` is the flow coefficient times h^3 towards the drain, and `bridges` the same towards other pockets,
    by their number. `thinnest` gives the least gap of any land, rounded off by the blur passed to it.

    `middle_gap` is the pocket's gap, where that is not the one at `centre`. `spin` is the share of the body's speed
    with which it turns in the pocket's plane. `leading_land` is the breadth of the land that leads as it slides.
    One that lies on a ring has the `radii` of its edges, from the inside out.
    """

    centre: Spot
    thinnest: Callable[[Scalar], Scalar]
    effective_area: Scalar
    seated_area: Scalar
    flow_coefficient: Scalar
    outflow: Scalar
    recess_area: Scalar
    recess_sweep: Scalar
    lands: list[Land]
    bridges: dict[int, Scalar] = field(default_factory=dict)
    middle_gap: Scalar = None
    spin: Scalar = 0.0
    leading_land: Scalar = None
    radii: tuple[Scalar, Scalar, Scalar, Scalar] | None = None

    @property
    def gap(self) -> Scalar:
        return self.centre.gap if self.middle_gap is None else self.middle_gap

    @cached_property
    def land_sweep(self) -> Scalar:
        return total(land.sweep for land in self.lands)

    @cached_property
    def perimeter(self) -> Scalar:
        """Along the middle of the lands, as if all had one breadth."""
        return sqrt(self.land_area * self.flow_coefficient)

    @cached_property
    def land_area(self) -> Scalar:
        return total(land.area for land in self.lands)
