"""Axial-piston machines, after Siminiati. `angle` is that of the swash plate, or between shaft and barrel."""

from math import pi

from hydnet.laws.maths import Scalar, cos, sin, tan


def piston_area(bore: Scalar) -> Scalar:
    return pi * bore**2 / 4


def swash_plate_stroke(pitch_diameter: Scalar, angle: Scalar) -> Scalar:
    """The pitch circle is that of the bores in the barrel."""
    return pitch_diameter * tan(angle)


def bent_axis_stroke(pitch_diameter: Scalar, angle: Scalar) -> Scalar:
    """The pitch circle is that of the ball joints on the drive flange."""
    return pitch_diameter * sin(angle)


def displacement(pistons: Scalar, bore: Scalar, stroke: Scalar) -> Scalar:
    """Swept volume per revolution."""
    return pistons * piston_area(bore) * stroke


def piston_flow(bore: Scalar, stroke: Scalar, speed: Scalar, phase: Scalar) -> Scalar:
    """What one piston displaces, `phase` after its outer dead centre. It is negative on the suction stroke."""
    return piston_area(bore) * stroke / 2 * speed * sin(phase)


def slipper_load(piston_force: Scalar, angle: Scalar) -> Scalar:
    """The force normal to a swash plate that holds a piston."""
    return piston_force / cos(angle)
