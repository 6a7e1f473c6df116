"""A body as seen from another one that it stands on, and that takes the reaction of every push."""

from dataclasses import dataclass, field
from typing import Self

from hydnet.laws.maths import Scalar
from hydnet.parts.base.geometry import Vector, dot, scaled
from hydnet.parts.base.motion import Coordinate, Motion, Path


@dataclass(frozen=True)
class _Opposed(Coordinate):
    """A coordinate of the base, as the `rider` feels it. A slide takes its bearings along over the base."""

    own: Coordinate = field(kw_only=True)
    rider: Motion = field(kw_only=True)

    def shape(self, point: Vector) -> tuple[Vector, Vector]:
        shift, turn = self.own.shape(self.rider.carried(point) if self.rider.takes_its_bearings_along else point)
        return scaled(-1.0, shift), scaled(-1.0, turn)


@dataclass(eq=False)
class RelativeMotion(Motion):
    """Its coordinates are those of the rider, and then those of the base. Its working motion is the rider's."""

    rider: Motion = field(kw_only=True)
    base: Motion = field(kw_only=True)
    _halves: dict[int, tuple[Path, Path, Path]] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, rider: Motion, base: Motion) -> Self:
        if base not in rider.bases:
            rider.bases.append(base)
        opposed = [_Opposed(each.position, each.velocity, own=each, rider=rider) for each in base.coordinates]
        coordinates = [*rider.coordinates, *opposed]
        return cls(coordinates, rider.axis, rider.rotary, rider.speed, rider.travel, rider=rider, base=base)

    def take(self, force: Scalar, path: Path) -> None:
        count = len(self.rider.coordinates)
        halves = path, Path(self.rider, path.slopes[:count]), Path(self.base, path.slopes[count:])
        _, on_rider, on_base = self._halves.setdefault(id(path), halves)
        on_rider.push(force)
        on_base.push(force)
        if self.base.axis is not None:
            along = [0.0 if each.is_elastic else dot(each.shift, self.base.axis) for each in self.rider.coordinates]
            self.base.hauling += dot([force], [dot(on_rider.slopes, along)])

    def propel(self, effort: Scalar) -> Scalar:
        return self.rider.propel(effort)

    def rub(self, limit: Scalar, engaged: Scalar) -> Scalar:
        return self.rider.rub(limit, engaged)
