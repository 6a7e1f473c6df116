"""Drives, for the loads that they put on a bearing: a grinding wheel, a ribbed belt, and two pinions on a table."""

from dataclasses import dataclass
from math import acos, cos, expm1, hypot, pi, sqrt


def wheel_speed(cutting_speed: float, diameter: float) -> float:
    return 2 * cutting_speed / diameter


def belt_length(one_diameter: float, other_diameter: float, centre_distance: float) -> float:
    slant = (one_diameter - other_diameter) ** 2 / (4 * centre_distance)
    return 2 * centre_distance + pi * (one_diameter + other_diameter) / 2 + slant


def smaller_wrap(one_diameter: float, other_diameter: float, centre_distance: float) -> float:
    return 2 * acos(abs(one_diameter - other_diameter) / (2 * centre_distance))


def belt_friction(belt_speed: float, groove_factor: float = 3.0) -> float:
    """The coefficient of a flat belt, raised by the wedging of the ribs (Kukač)."""
    return groove_factor * (0.35 + 0.012 * belt_speed)


@dataclass(frozen=True)
class BeltForces:
    tight: float
    slack: float
    pretension: float
    shaft_load: float


def belt_forces(pull: float, friction: float, wrap: float) -> BeltForces:
    """At the point of slipping, so these are the least that pass the pull. Centrifugal tension is left out."""
    slack = pull / expm1(friction * wrap)
    tight = pull + slack
    return BeltForces(tight, slack, (tight + slack) / 2, sqrt(tight**2 + slack**2 - 2 * tight * slack * cos(wrap)))


def master_share(preload: float) -> float:
    """The master's share of the torque, when the slave gives (1 - preload) of what the master does."""
    return 1 / (2 - preload)


def cylinder_inertia(mass: float, diameter: float) -> float:
    return mass * diameter**2 / 8


def run_up_travel(speed: float, acceleration: float, diameter: float) -> float:
    """How far the rim moves until it has this speed."""
    return speed**2 * diameter / (4 * acceleration)


def cutting_force(torque: float, friction_torque: float, diameter: float) -> float:
    return 2 * (torque - friction_torque) / diameter


@dataclass(frozen=True)
class TableLoads:
    """On a table's bearings, without any weight."""

    x: float
    y: float
    z: float

    @property
    def radial(self) -> float:
        return hypot(self.x, self.y)


def table_loads(cutting_force: float, tangential: float, radial: float, axial: float, preload: float) -> TableLoads:
    """The worst case, in which all add up: the cut in each direction, and two pinions a quarter turn apart.

    The three tooth forces are the master's.
    """
    slave = 1 - preload
    return TableLoads(
        cutting_force + tangential + slave * radial,
        cutting_force + radial + slave * tangential,
        cutting_force + (1 + slave) * axial,
    )
