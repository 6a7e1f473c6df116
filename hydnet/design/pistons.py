"""Axial-piston machines, after Siminiati. Speeds are in rad/s, and displacements per revolution."""

from dataclasses import dataclass
from math import asin, cos, hypot, pi, sin, sqrt

from hydnet.laws import film, pistons, pumps

_RATED_SPEED = 100 / 3 * pi / 30
_RATED_LIFE = 500 * 3600.0
"""A million revolutions take 500 hours at 33 1/3 rpm."""


@dataclass(frozen=True)
class Rating:
    """Flow at the port, and torque and power at the shaft."""

    flow: float
    torque: float
    power: float


def least_bore(displacement: float, count: int, stroke_to_bore: float) -> float:
    return (displacement / pistons.displacement(count, 1.0, stroke_to_bore)) ** (1 / 3)


def as_pump(displacement: float, speed: float, rise: float, volumetric: float = 1.0, mechanical: float = 1.0) -> Rating:
    torque = pumps.shaft_torque(displacement, rise, mechanical)
    return Rating(pumps.swept_flow(displacement, speed) * volumetric, torque, torque * speed)


def as_motor(
    displacement: float, speed: float, drop: float, volumetric: float = 1.0, mechanical: float = 1.0
) -> Rating:
    return as_pump(displacement, speed, drop, 1 / volumetric, 1 / mechanical)


def barrel_pitch_diameter(count: int, bore: float, pitch_to_bore: float = 1.25) -> float:
    return pitch_to_bore * count * bore / pi


def barrel_diameters(pitch_diameter: float, bore: float) -> tuple[float, float]:
    """Inside and outside, leaving walls of 5/8 of a bore."""
    return pitch_diameter - 2.25 * bore, pitch_diameter + 2.25 * bore


@dataclass(frozen=True)
class ValvePlate:
    bridge_angle: float
    kidney_angle: float
    port_width: float
    port_area: float
    inner_land: float
    outer_land: float


def valve_plate(pitch_diameter: float, bore: float) -> ValvePlate:
    """The lands are the least ones. A cylinder's port counts as a round hole of half its bore."""
    bridge = 2 * asin(bore / pitch_diameter)
    return ValvePlate(bridge, pi - bridge, bore / 2, pistons.piston_area(bore / 2), bore / 8, 0.8 * bore / 8)


def peak_cylinder_flow(bore: float, stroke: float, speed: float) -> float:
    """At mid-stroke. The mean over a whole revolution is 1 / pi of it."""
    return pistons.piston_flow(bore, stroke, speed, pi / 2)


def balance_ratio(bore: float, angle: float, seat: film.PadShape) -> float:
    """Cylinder over recess pressure when a slipper or ball joint carries its piston. It floats only above 1."""
    return seat.effective_area / pistons.slipper_load(pistons.piston_area(bore), angle)


def balanced_radius(bore: float, angle: float, pressure_ratio: float, unit_seat: film.PadShape) -> float:
    """The radius that gives a seat this `balance_ratio`. `unit_seat` is its shape at a radius of 1."""
    return sqrt(pressure_ratio / balance_ratio(bore, angle, unit_seat))


def slipper_capillary_conductance(seat: film.PadShape, gap: float, viscosity: float, pressure_ratio: float) -> float:
    return film.film_conductance(seat.flow_coefficient, gap, viscosity) / (pressure_ratio - 1)


@dataclass(frozen=True)
class ShaftLoads:
    """On the rolling bearings of a bent-axis shaft. The near one, next to the flange, takes all the thrust."""

    resultant: float
    transverse: float
    axial: float
    couple: float
    near_transverse: float
    far_transverse: float

    @property
    def near_radial(self) -> float:
        return hypot(self.couple, self.near_transverse)

    @property
    def far_radial(self) -> float:
        return hypot(self.couple, self.far_transverse)


def shaft_loads(
    count: int, piston_force: float, angle: float, eccentricity: float, span: float, overhang: float
) -> ShaftLoads:
    """Half the pistons are under pressure, and their resultant acts `eccentricity` off the shaft's axis."""
    resultant = count / 2 * piston_force
    transverse, axial = resultant * sin(angle), resultant * cos(angle)
    far = transverse * overhang / span
    return ShaftLoads(resultant, transverse, axial, axial * eccentricity / span, transverse + far, far)


def speed_factor(speed: float) -> float:
    return (_RATED_SPEED / speed) ** (1 / 3)


def life_index(dynamic_rating: float, equivalent_load: float, speed: float) -> float:
    """Of a ball bearing."""
    return speed_factor(speed) * dynamic_rating / equivalent_load


def rating_life(life_index: float) -> float:
    return _RATED_LIFE * life_index**3
