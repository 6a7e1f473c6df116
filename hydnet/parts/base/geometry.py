"""Points, directions, and the three-vector algebra that they need, on floats and symbols alike."""

import math
from collections.abc import Iterable, Sequence
from functools import reduce
from operator import add
from typing import Annotated, Any

from pydantic import BeforeValidator

from hydnet.laws.maths import Scalar, cos, sin
from hydnet.units import NUMBER, Length

Vector = tuple[Scalar, Scalar, Scalar]

ORIGIN: Vector = (0.0, 0.0, 0.0)
AXES: dict[str, Vector] = {"x": (1.0, 0.0, 0.0), "y": (0.0, 1.0, 0.0), "z": (0.0, 0.0, 1.0)}


def three(values: Any) -> Any:
    if not isinstance(values, list | tuple) or len(values) != 3:
        raise ValueError("must be a list of three values, for x, y and z")
    return values


def unit_vector(direction: Any) -> Vector:
    """A signed axis such as "-z", or three numbers of any length."""
    if isinstance(direction, str) and direction[-1:] in AXES and direction[:-1] in ("", "+", "-"):
        return scaled(-1.0 if direction[0] == "-" else 1.0, AXES[direction[-1]])
    if not isinstance(direction, list | tuple) or len(direction) != 3:
        raise ValueError('must be a signed axis such as "+z", or three numbers such as [0, 1, 1]')
    x, y, z = map(NUMBER.parse, direction)
    if not (length := math.hypot(x, y, z)):
        raise ValueError("points nowhere; give a vector that is not zero")
    return (x / length, y / length, z / length)


Point = Annotated[tuple[Length, Length, Length], BeforeValidator(three)]
Direction = Annotated[tuple[float, float, float], BeforeValidator(unit_vector)]


def _is_number(value: Scalar, number: float) -> bool:
    return isinstance(value, float) and value == number


def _product(a: Scalar, b: Scalar) -> Scalar:
    """Most components are plain zeros and ones. Skipping them is quick, and an operation on symbols is not."""
    if _is_number(a, 0.0) or _is_number(b, 0.0):
        return 0.0
    return b if _is_number(a, 1.0) else a if _is_number(b, 1.0) else a * b


def total(terms: Iterable[Scalar]) -> Scalar:
    return reduce(add, [term for term in terms if not _is_number(term, 0.0)] or [0.0])


def dot(a: Sequence[Scalar], b: Sequence[Scalar]) -> Scalar:
    return total(_product(x, y) for x, y in zip(a, b, strict=True))


def cross(a: Vector, b: Vector) -> Vector:
    x, y, z = (total((_product(a[i], b[j]), -_product(a[j], b[i]))) for i, j in ((1, 2), (2, 0), (0, 1)))
    return (x, y, z)


def added(*vectors: Vector) -> Vector:
    x, y, z = map(total, zip(*vectors, strict=True))
    return (x, y, z)


def scaled(factor: Scalar, vector: Vector) -> Vector:
    return (_product(factor, vector[0]), _product(factor, vector[1]), _product(factor, vector[2]))


def flattened_along(axis: Vector, vector: Vector) -> Vector:
    """The part of `vector` at right angles to a unit axis."""
    return added(vector, scaled(-dot(axis, vector), axis))


def turned(vector: Vector, axis: Vector, angle: Scalar) -> Vector:
    """`vector` turned anticlockwise about a unit axis through the origin."""
    along = scaled(dot(axis, vector), axis)
    return added(along, scaled(cos(angle), flattened_along(axis, vector)), scaled(sin(angle), cross(axis, vector)))


def normalised(vector: Vector) -> Vector:
    return scaled(1 / math.hypot(*vector), vector)


def positive_sense(axis: Vector) -> Vector:
    """Of the two senses of a fixed axis, the one in which its largest component is positive."""
    return scaled(math.copysign(1.0, max(axis, key=abs)), axis)


def zero_angle(axis: Vector) -> Vector:
    """Where angles about a fixed axis start: from +x about z, from +y about x, and from +z about y."""
    nearest = max(range(3), key=lambda index: abs(axis[index]))
    return normalised(flattened_along(axis, AXES["yzx"[nearest]]))
