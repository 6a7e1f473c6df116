"""The thin laminar film of a pad, lumped into a few coefficients of its shape."""

from dataclasses import dataclass
from math import pi

from hydnet.laws import smoothing
from hydnet.laws.maths import Scalar, cos, exp, log, magnitude, maximum, sin, sqrt, tan

RECESS_DRAG = 4.0
"""Drag in a closed recess over that of plain shear: the oil dragged along must flow back."""


@dataclass(frozen=True)
class PadShape:
    """What the film laws need to know of one pocket's outline.

    Load is `effective_area` p; flow is `flow_coefficient` h^3 p / (12 mu); the lands' squeeze damping is
    `squeeze_coefficient` mu / h^3. The polar moments are about the centre of the outline.
    """

    effective_area: Scalar
    flow_coefficient: Scalar
    squeeze_coefficient: Scalar
    recess_area: Scalar
    land_area: Scalar
    recess_polar_moment: Scalar
    land_polar_moment: Scalar


def film_conductance(flow_coefficient: Scalar, gap: Scalar, viscosity: Scalar) -> Scalar:
    """Flow over the lands per pocket pressure."""
    return flow_coefficient * gap**3 / (12 * viscosity)


def squeeze_damping(squeeze_coefficient: Scalar, gap: Scalar, viscosity: Scalar) -> Scalar:
    """Force per closing speed from the lands alone; the pocket's share comes through its pressure."""
    return squeeze_coefficient * viscosity / gap**3


def land_drag(area: Scalar, gap: Scalar, viscosity: Scalar) -> Scalar:
    """Shear force per sliding speed. Given a polar moment for the area, it is torque per angular speed."""
    return viscosity * area / gap


def recess_drag(area: Scalar, gap: Scalar, depth: Scalar, viscosity: Scalar) -> Scalar:
    """As `land_drag`, for a recess with laminar flow."""
    return RECESS_DRAG * viscosity * area / (gap + depth)


def straight_land_squeeze(length: Scalar, breadth: Scalar) -> Scalar:
    """Squeeze coefficient of a land much longer than it is broad."""
    return length * breadth**3


def round_land_squeeze(outer: Scalar, inner: Scalar) -> Scalar:
    """Squeeze coefficient of a land between two radii."""
    return 3 * pi / 2 * (outer**4 - inner**4 - (outer**2 - inner**2) ** 2 / log(outer / inner))


def radial_land_squeeze(outer: Scalar, inner: Scalar, angle: Scalar) -> Scalar:
    """Squeeze coefficient of a thin wedge of land that runs from one radius to another."""
    return angle**3 * (outer**4 - inner**4) / 4


def circular_pad(radius: Scalar, recess_radius: Scalar) -> PadShape:
    """Exact for a parallel film."""
    spread = log(radius / recess_radius)
    return PadShape(
        effective_area=pi * (radius**2 - recess_radius**2) / (2 * spread),
        flow_coefficient=2 * pi / spread,
        squeeze_coefficient=round_land_squeeze(radius, recess_radius),
        recess_area=pi * recess_radius**2,
        land_area=pi * (radius**2 - recess_radius**2),
        recess_polar_moment=pi * recess_radius**4 / 2,
        land_polar_moment=pi * (radius**4 - recess_radius**4) / 2,
    )


def annular_pad(inner: Scalar, recess_inner: Scalar, recess_outer: Scalar, outer: Scalar) -> PadShape:
    """A whole ring with its four radii, from the inside out. Exact for a parallel film."""
    outside, inside = circular_pad(outer, recess_outer), circular_pad(recess_inner, inner)
    return PadShape(
        effective_area=outside.effective_area - inside.effective_area,
        flow_coefficient=outside.flow_coefficient + inside.flow_coefficient,
        squeeze_coefficient=outside.squeeze_coefficient + inside.squeeze_coefficient,
        recess_area=pi * (recess_outer**2 - recess_inner**2),
        land_area=outside.land_area + inside.land_area,
        recess_polar_moment=pi * (recess_outer**4 - recess_inner**4) / 2,
        land_polar_moment=outside.land_polar_moment + inside.land_polar_moment,
    )


def ring_pocket(inner: Scalar, outer: Scalar, recess_width: Scalar, pockets: int) -> PadShape:
    """One of the pockets of a ring track, with polar moments about the ring's axis.

    A bridge as broad as both lands together parts the recesses. It counts for squeeze, seat and drag; load and
    flow are the whole ring's, shared out (Hudec).
    """
    middle = (inner + outer) / 2
    near, far = middle - recess_width / 2, middle + recess_width / 2
    ring = annular_pad(inner, near, far, outer)
    bridge_angle = 0 if pockets == 1 else (outer - inner - recess_width) / middle
    bridged = pockets * bridge_angle / (2 * pi)
    return PadShape(
        effective_area=ring.effective_area / pockets,
        flow_coefficient=ring.flow_coefficient / pockets,
        squeeze_coefficient=ring.squeeze_coefficient / pockets + radial_land_squeeze(far, near, bridge_angle),
        recess_area=ring.recess_area * (1 - bridged) / pockets,
        land_area=(ring.land_area + ring.recess_area * bridged) / pockets,
        recess_polar_moment=ring.recess_polar_moment * (1 - bridged) / pockets,
        land_polar_moment=(ring.land_polar_moment + ring.recess_polar_moment * bridged) / pockets,
    )


def rectangular_pad(length: Scalar, width: Scalar, recess_length: Scalar, recess_width: Scalar) -> PadShape:
    """Four straight lands under a pressure frustum (Hudec). It overrates the flow at the corners of wide lands."""
    area, recess_area = length * width, recess_length * recess_width
    side, end = (width - recess_width) / 2, (length - recess_length) / 2
    side_run, end_run = (length + recess_length) / 2, (width + recess_width) / 2
    recess_polar_moment = recess_area * (recess_length**2 + recess_width**2) / 12
    return PadShape(
        effective_area=(2 * area + 2 * recess_area + length * recess_width + width * recess_length) / 6,
        flow_coefficient=2 * (side_run / side + end_run / end),
        squeeze_coefficient=2 * (straight_land_squeeze(side_run, side) + straight_land_squeeze(end_run, end)),
        recess_area=recess_area,
        land_area=area - recess_area,
        recess_polar_moment=recess_polar_moment,
        land_polar_moment=area * (length**2 + width**2) / 12 - recess_polar_moment,
    )


def with_round_corners(shape: PadShape, side: Scalar, end: Scalar, radius: Scalar, moment: Scalar) -> PadShape:
    """Round the corners of a recess between lands of the breadths `side` and `end`.

    Put together, the four corners make a small rectangular pad, and a circular one takes its place. The outer
    corners stay square, for seat and drag. `moment` is the polar moment of what turns from recess into land.
    """
    sharp = rectangular_pad(2 * (radius + end), 2 * (radius + side), 2 * radius, 2 * radius)
    rounded = circular_pad(radius + sqrt(side * end), radius)
    filled = sharp.recess_area - rounded.recess_area
    return PadShape(
        effective_area=shape.effective_area - sharp.effective_area + rounded.effective_area,
        flow_coefficient=shape.flow_coefficient - sharp.flow_coefficient + rounded.flow_coefficient,
        squeeze_coefficient=shape.squeeze_coefficient - sharp.squeeze_coefficient + rounded.squeeze_coefficient,
        recess_area=shape.recess_area - filled,
        land_area=shape.land_area + filled,
        recess_polar_moment=shape.recess_polar_moment - moment,
        land_polar_moment=shape.land_polar_moment + moment,
    )


def rounded_rectangular_pad(
    length: Scalar, width: Scalar, recess_length: Scalar, recess_width: Scalar, corner_radius: Scalar
) -> PadShape:
    """Four straight lands and four quarter circles, round a recess with this corner radius."""
    r = corner_radius
    x, y = recess_length / 2 - r, recess_width / 2 - r
    moment = (4 - pi) * r**2 * (x**2 + y**2) + 4 / 3 * r**3 * (x + y) + (8 / 3 - pi / 2) * r**4
    sharp = rectangular_pad(length, width, recess_length, recess_width)
    return with_round_corners(sharp, (width - recess_width) / 2, (length - recess_length) / 2, r, moment)


def sector_pad(
    inner: Scalar,
    recess_inner: Scalar,
    recess_outer: Scalar,
    outer: Scalar,
    angle: Scalar,
    recess_angle: Scalar,
    corner_radius: Scalar | None = None,
) -> PadShape:
    """A piece of a ring that drains all round, with polar moments about the ring's axis.

    Each land counts to the middle of the next, as in `rectangular_pad`. The two end lands are wedges.
    """
    ring = annular_pad(inner, recess_inner, recess_outer, outer)
    whole, recess = angle / (2 * pi), recess_angle / (2 * pi)
    curved = (whole + recess) / 2
    near, far, wedge = (inner + recess_inner) / 2, (recess_outer + outer) / 2, (angle - recess_angle) / 2
    side, end = outer - inner - (far - near), wedge * (recess_inner + recess_outer) / 2
    sharp = PadShape(
        effective_area=ring.effective_area * curved + side * end / 3,
        flow_coefficient=ring.flow_coefficient * curved + 2 * log(far / near) / wedge,
        squeeze_coefficient=ring.squeeze_coefficient * curved + 2 * radial_land_squeeze(far, near, wedge),
        recess_area=ring.recess_area * recess,
        land_area=ring.land_area * whole + ring.recess_area * (whole - recess),
        recess_polar_moment=ring.recess_polar_moment * recess,
        land_polar_moment=ring.land_polar_moment * whole + ring.recess_polar_moment * (whole - recess),
    )
    if corner_radius is None:
        return sharp
    moment = (4 - pi) * corner_radius**2 * (recess_inner**2 + recess_outer**2) / 2
    return with_round_corners(sharp, side, end, corner_radius, moment)


def spherical_pad(radius: Scalar, recess_angle: Scalar, rim_angle: Scalar) -> PadShape:
    """A ball in a seat whose land lies between two angles from the pole. Exact for a uniform film.

    Load and squeeze are along the axis, and the polar moments about it. Recess and land area are the curved ones.
    """
    spread = log(tan(rim_angle / 2) / tan(recess_angle / 2))
    near, far = cos(recess_angle), cos(rim_angle)
    # The integrals of sin and of sin^3 from the pole to the recess's edge, and from there to the rim.
    recess, land = 1 - near, near - far
    recess_cubed, land_cubed = recess - (1 - near**3) / 3, land - (near**3 - far**3) / 3
    return PadShape(
        effective_area=pi * radius**2 * land / spread,
        flow_coefficient=2 * pi / spread,
        squeeze_coefficient=6 * pi * radius**4 * (land_cubed - land**2 / spread),
        recess_area=2 * pi * radius**2 * recess,
        land_area=2 * pi * radius**2 * land,
        recess_polar_moment=2 * pi * radius**4 * recess_cubed,
        land_polar_moment=2 * pi * radius**4 * land_cubed,
    )


def pocket_half_angle(pocket_angle: Scalar, land: Scalar, diameter: Scalar, pockets: int, grooves: bool) -> Scalar:
    """From a journal pocket's centre to the middle of a side land, which neighbours share unless grooves part them."""
    return pocket_angle / 2 + land / diameter if grooves else pi / pockets


def projected_area(length: Scalar, diameter: Scalar, half_angle: Scalar) -> Scalar:
    """Area of a cylindrical patch as seen from its middle."""
    return length * diameter * sin(half_angle)


def arc_gap_cubed(clearance: Scalar, towards: Scalar, across: Scalar, half_angle: Scalar) -> Scalar:
    """The integral of h^3 over an arc, where h = clearance - towards cos(angle) - across sin(angle)."""
    s, c = sin(half_angle), cos(half_angle)
    return (
        2 * half_angle * clearance**3
        - 6 * s * clearance**2 * towards
        + 3 * clearance * ((half_angle + s * c) * towards**2 + (half_angle - s * c) * across**2)
        - (2 * s - 2 * s**3 / 3) * towards**3
        - 2 * s**3 * towards * across**2
    )


def wedge_flow(speed: Scalar, eccentricity: Scalar, diameter: Scalar, length: Scalar) -> Scalar:
    """What a turning shaft drags into the widest gap but not through the narrowest, and so sheds at the sides."""
    return magnitude(speed) * eccentricity * diameter * length / 2


def side_leak_share(length: Scalar, diameter: Scalar) -> Scalar:
    """The share of that which a bearing of finite length does shed, tanh(L/D) / (L/D); the rest flows back round."""
    decay = exp(-2 * length / diameter)
    return (1 - decay) / (1 + decay) * diameter / length


def wedge_fill(feed: Scalar, wedge_flow: Scalar) -> Scalar:
    """1 while the feed makes up for what the wedge sheds, falling to 0 with no feed."""
    return 1 - smoothing.step((wedge_flow - maximum(feed, 0.0)) / (wedge_flow + 1e-9))


def starved_wedge_fill(feed: Scalar, wedge_flow: Scalar, least_gap: Scalar, widest_gap: Scalar) -> Scalar:
    """As `wedge_fill`, for a short bearing whose film starts at the gap that its feed can still fill."""
    fed = 1 - smoothing.opening((wedge_flow - maximum(feed, 0.0)) / (wedge_flow + 1e-9), band=0.05)
    start = least_gap + fed * (widest_gap - least_gap)
    return fed * (start + least_gap) / (widest_gap + least_gap) * (widest_gap / start) ** 2


def centrifugal_gradient(density: Scalar, speed: Scalar) -> Scalar:
    """d(pressure)/d(radius^2) in a film between a turning and a standing face (Dowson 1961)."""
    return 0.15 * density * speed**2


def centrifugal_head(gradient: Scalar, area: Scalar, flow_coefficient: Scalar) -> Scalar:
    """The pocket pressure that would drive as much oil over the lands as is flung out of this area."""
    return 4 * gradient * area / flow_coefficient


def centrifugal_pull(gradient: Scalar, squeeze_coefficient: Scalar) -> Scalar:
    """The force that the lands lose. To them, oil that is flung off is the same as a gap that opens."""
    return gradient * squeeze_coefficient / 3


def swirling_ring(inner: Scalar, recess_inner: Scalar, recess_outer: Scalar, outer: Scalar) -> tuple[Scalar, Scalar]:
    """The head, and the pull per effective area, of a ring whose recess swirls too; both per centrifugal gradient.

    The pocket's pressure is that in the middle of its recess.
    """
    outside, inside = circular_pad(outer, recess_outer), circular_pad(recess_inner, inner)
    middle, area = (recess_inner + recess_outer) ** 2 / 4, outside.effective_area - inside.effective_area
    edges = outside.flow_coefficient * outer**2 + inside.flow_coefficient * inner**2
    lost = (pi * outer**2 - outside.effective_area) * outer**2 + (inside.effective_area - pi * inner**2) * inner**2
    head = edges / (outside.flow_coefficient + inside.flow_coefficient) - middle
    return head, middle + (lost - pi * (outer**4 - inner**4) / 2) / area


def wiping_speed(pressure: Scalar, gap: Scalar, breadth: Scalar, viscosity: Scalar) -> Scalar:
    """The sliding speed above which no oil of the pocket's own leaves by the leading land."""
    return pressure * gap**2 / (6 * viscosity * breadth)
