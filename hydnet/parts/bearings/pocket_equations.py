"""The pocket model that all bearings share: C dp/dt = Q_in - k_Q h^3 p/(12 mu) - A dh/dt and F = A p - c dh/dt.

Here p counts from the pressure of the drain, which acts all round the body.
"""

from dataclasses import dataclass
from functools import reduce

from hydnet.laws import contact, film, smoothing, turbulence
from hydnet.laws.corrections import Correction
from hydnet.laws.maths import Scalar, choose, magnitude, maximum, minimum, sqrt
from hydnet.parts.base import Equations
from hydnet.parts.base.corrections import corrected, lasting, warn_if_left_out
from hydnet.parts.base.geometry import total
from hydnet.parts.base.ledger import Film, Flow
from hydnet.parts.bearings.layout import Layout
from hydnet.parts.bearings.pocket import Pocket
from hydnet.parts.bearings.pocket_ranges import warn_of_land_inertia, warn_of_wiping
from hydnet.units import ATMOSPHERE, FLOW, FORCE, GAP, PRESSURE

_SEAT_BLUR = 0.03
"""Share of the contact gap by which the seat rounds off the thinnest point, so that a flat landing has no kink."""
_NO_BLUR = 1e-15
_EMPTY_BELOW = 0.05e5
"""The absolute pressure under which a pocket has ever less oil for a turning shaft to drag out of it."""
_SLIGHT_PRESSURE = 0.05e5


@dataclass(frozen=True)
class Plumbing:
    """The nodes around one pocket. `others` are those of all the bearing's pockets, in their order."""

    feed: str
    node: str
    drain: str
    others: list[str]


@dataclass(frozen=True)
class PocketSums:
    """What a bearing sums up of each pocket. `land_friction` is a part of `friction_power`."""

    film: Film
    node: str
    flow: Scalar
    displaced: Scalar
    friction_power: Scalar
    land_friction: Scalar
    recess_volume: Scalar
    metal_conductance: Scalar


class PocketEquations:
    """Of one pocket, laid out as given."""

    def __init__(self, eq: Equations, pocket: Pocket, layout: Layout, nodes: Plumbing) -> None:
        self._eq, self._pocket, self._layout, self._nodes = eq, pocket, layout, nodes
        self._body, self._oil = layout.centre.path.body, eq.oil(nodes.node)
        self._drop = eq.pressure(nodes.node) - eq.pressure(nodes.drain)
        self._volume = layout.recess_area * pocket.recess_depth + pocket.dead_volume
        self._arm = sqrt(layout.land_sweep / layout.land_area)
        """The lands' sliding speed over the body's speed."""
        self._is_rough = Correction.FIRST_CONTACT in eq.ledger.laws
        self._viscosity = self._land_viscosity()

    def write(self, body: str) -> PocketSums:
        eq, pocket, layout, nodes, drop = self._eq, self._pocket, self._layout, self._nodes, self._drop
        pressure, drain = eq.pressure(nodes.node), eq.pressure(nodes.drain)
        thinnest = layout.thinnest(_NO_BLUR)
        seat_gap = layout.thinnest(_SEAT_BLUR * pocket.contact_gap)
        lost_at = contact.ROUGH_FILM_LOST_AT if self._is_rough else contact.FILM_LOST_AT
        afloat = contact.film_share(seat_gap, pocket.contact_gap, lost_at)
        seated_area = minimum(layout.seated_area, layout.effective_area)
        area = contact.carrying_area(layout.effective_area, seated_area, afloat)

        centre = layout.centre.drawing(smoothing.step((pressure + ATMOSPHERE) / _EMPTY_BELOW))
        centre.push(area * drop)
        displaced = area * centre.opening_speed
        head, pull = self._centrifugal(afloat)
        flow = self._flow(displaced, head)
        land_pressure = drain + drop * minimum((layout.effective_area - seated_area) / layout.land_area, 1.0)
        squeeze = self._squeeze(contact.greatest_suction(land_pressure, afloat), thinnest > pocket.contact_gap)
        seat_pressure = self._seat(seat_gap, area * drop)

        load = area * drop + seat_pressure * layout.land_area
        record = Film(
            pocket=eq.name,
            bearing=eq.part,
            body=body,
            node=nodes.node,
            drain=nodes.drain,
            gap=layout.gap,
            thinnest=thinnest,
            contact_gap=pocket.contact_gap,
            needed=drain + load / layout.effective_area,
            needed_seated=drain + load / seated_area,
            feed=eq.pressure(nodes.feed),
            seat_pressure=seat_pressure,
            max_seat_pressure=pocket.max_seat_pressure,
        )
        eq.ledger.films.append(record)
        eq.signal("gap", layout.gap, GAP)
        eq.signal("pressure", pressure, PRESSURE)
        eq.signal("flow", flow, FLOW)
        eq.signal("force", area * drop + squeeze - pull, FORCE)
        warn_of_land_inertia(eq, layout, drop, self._viscosity, self._oil)
        warn_of_wiping(eq, layout, drop, self._oil, is_afloat=thinnest > pocket.contact_gap)

        (on_lands, in_recess), recess = self._shear(), layout.recess_area * pocket.recess_depth
        metal = pocket.metal_conductance * (layout.land_area + layout.recess_area)
        eq.ledger.film_nodes[nodes.node] += corrected(eq, Correction.FILM_TEMPERATURE, 0.0, metal)
        return PocketSums(record, nodes.node, flow, displaced, on_lands + in_recess, on_lands, recess, metal)

    def _land_viscosity(self) -> Scalar:
        """As it seems to the flow over the lands, and to their squeeze and drag."""
        layout, oil = self._layout, self._oil
        laminar = film.film_conductance(layout.outflow, 1.0, oil.viscosity) * magnitude(self._drop) / layout.perimeter
        sliding = self._arm * self._body.speed * layout.gap
        factor = turbulence.land_turbulence(*(each * oil.density / oil.viscosity for each in (sliding, laminar)))
        warn_if_left_out(self._eq, Correction.TURBULENCE, factor - 1, "the flow over its lands")
        return oil.viscosity * corrected(self._eq, Correction.TURBULENCE, 1.0, factor)

    def _centrifugal(self, afloat: Scalar) -> tuple[Scalar, Scalar]:
        """What a turning face adds to the drop over the lands, and the force that it takes from them."""
        eq, layout = self._eq, self._layout
        if isinstance(layout.spin, float) and not layout.spin:
            return 0.0, 0.0
        gradient = film.centrifugal_gradient(self._oil.density, layout.spin * self._body.speed)
        if layout.radii is None:
            outside = maximum(layout.land_area + layout.recess_area - layout.effective_area, 0.0)
            head, least = (
                film.centrifugal_head(gradient, area, layout.flow_coefficient)
                for area in (layout.effective_area, outside)
            )
            pull, fading = (
                film.centrifugal_pull(gradient, total(land.squeeze_coefficient for land in layout.lands)),
                least,
            )
        else:
            head, suction = (gradient * each for each in film.swirling_ring(*layout.radii))
            pull, fading = suction * layout.effective_area, maximum(magnitude(head), magnitude(suction))
            least = gradient * ((layout.radii[1] + layout.radii[2]) ** 2 / 4 - layout.radii[0] ** 2)
        torn = "its pressure is below the {} that it takes to keep the turning lands full, so its load is uncertain"
        eq.warn(least - maximum(self._drop, 0.0) - _SLIGHT_PRESSURE, torn, least, PRESSURE)
        # A film that is open to the air cannot suck, so without pressure nothing is left to fling off.
        share = smoothing.capped(maximum(self._drop, 0.0) / (fading + _SLIGHT_PRESSURE), 1.0, band=0.1) * afloat
        head, pull = share * head, share * pull

        error = (head + pull / layout.effective_area) / (magnitude(self._drop) + _SLIGHT_PRESSURE)
        warn_if_left_out(eq, Correction.CENTRIFUGAL_PRESSURE, error, "its flow for a given gap and load")
        head, pull = (corrected(eq, Correction.CENTRIFUGAL_PRESSURE, 0.0, each) for each in (head, pull))
        layout.centre.push(-pull)
        eq.absorbs(pull * layout.centre.opening_speed, "centrifugal pressure")
        return head, pull

    def _flow(self, displaced: Scalar, head: Scalar) -> Scalar:
        """Returns the flow fed to the pocket."""
        eq, pocket, layout, nodes = self._eq, self._pocket, self._layout, self._nodes
        eq.volume(nodes.node, self._volume)
        eq.carry(nodes.node, None, displaced)
        outflow = maximum(layout.outflow, 0.0)
        if self._is_rough:
            outflow = contact.with_valleys(outflow, layout.flow_coefficient, pocket.contact_gap)
        leaks = [film.film_conductance(outflow, 1.0, self._viscosity) * (self._drop + head)]
        stream = eq.carry(nodes.node, nodes.drain, leaks[0])
        expanding = eq.ledger.oil.thermal_expansion * self._oil.temperature
        self._heat(leaks[0] * self._drop, "flow over the lands", 0.0, (1 - expanding) / 2, stream)
        for number, cubed in layout.bridges.items():
            other = nodes.others[number - 1]
            # The oil on a bridge is that of both its pockets, so a mirrored bearing is the same bearing.
            between = (
                self._viscosity * sqrt(eq.oil(other).viscosity / self._oil.viscosity)
                if eq.ledger.follows_heat
                else self._viscosity
            )
            conductance = film.film_conductance(maximum(cubed, 0.0), 1.0, between)
            leaks.append(conductance * (eq.pressure(nodes.node) - eq.pressure(other)))
            eq.flow(nodes.node, other, leaks[-1], "flow over the lands")
        if pocket.restrictor is None:
            return sum(leaks) + displaced + self._volume * eq.compression_rate(nodes.node)
        return pocket.restrictor.connect(eq.within("restrictor"), nodes.feed, nodes.node)

    def _heat(self, power: Scalar, label: str, handbook: float, full: Scalar, downstream: Flow | str) -> None:
        """A loss on the lands. Under each set of laws the film has a share of it, and the rest goes on downstream."""
        share = corrected(self._eq, Correction.FILM_TEMPERATURE, handbook, full)
        self._eq.loses(share * power, label, heats=self._nodes.node)
        self._eq.loses((1 - share) * power, label, heats=downstream)

    def _squeeze(self, suction: Scalar, is_afloat: Scalar) -> Scalar:
        """Returns the lands' force. Below the contact gap the damping holds its value, or the pad would ring."""
        forces, draws = [], []
        for land in self._layout.lands:
            gap = maximum(land.spot.gap, self._pocket.contact_gap)
            damping = film.squeeze_damping(land.squeeze_coefficient, gap, self._viscosity)
            force = contact.squeeze_force(damping, land.spot.opening_speed, suction * land.area)
            land.spot.push(force)
            self._eq.loses(-force * land.spot.opening_speed, "squeeze film", heats=self._nodes.node)
            forces.append(force)
            if not isinstance(land.spot.wedge, float):
                draws.append(damping * land.spot.wedge * self._body.speed / (suction * land.area))
        if draws:
            excess = choose(is_afloat, reduce(maximum, draws) - 1, -1.0)
            text = "the wedge tears the film on its lands, so its flow and its lower pressures are only rough"
            self._eq.warn(excess, text, build_up=lasting(excess))
        return total(forces)

    def _shear(self) -> tuple[Scalar, Scalar]:
        """Returns the friction power of the lands, and that of the recess."""
        eq, pocket, layout, body, oil = self._eq, self._pocket, self._layout, self._body, self._oil
        if body.axis is None:
            return 0.0, 0.0
        lands = total(
            film.land_drag(land.sweep * land.drag_factor, maximum(land.spot.gap, pocket.contact_gap), self._viscosity)
            for land in layout.lands
        )
        gap = maximum(layout.gap, 0.0)
        recess = film.recess_drag(layout.recess_sweep, gap, pocket.recess_depth, oil.viscosity)
        speed = sqrt(layout.recess_sweep / layout.recess_area) * magnitude(body.speed)
        reynolds = oil.density * speed * (gap + pocket.recess_depth) / oil.viscosity
        turbulent = recess * turbulence.recess_turbulence(reynolds)
        warn_if_left_out(eq, Correction.TURBULENCE, (turbulent - recess) / (lands + turbulent), "its friction")
        recess = corrected(eq, Correction.TURBULENCE, recess, turbulent)
        beyond = f"its recess runs at Re {{}}; above {turbulence.HIGHEST_REYNOLDS:.0f} its drag is extrapolated"
        eq.warn(reynolds - turbulence.HIGHEST_REYNOLDS, beyond, reynolds)

        on_lands, in_recess = (-body.propel(-drag * body.speed) for drag in (lands, recess))
        eq.loses(in_recess, "friction", heats=self._nodes.node)
        self._heat(on_lands, "friction", 1.0, 0.5, self._nodes.drain)
        return on_lands, in_recess

    def _seat(self, seat_gap: Scalar, lift: Scalar) -> Scalar:
        """Returns the mean pressure of seat and roughness peaks on the lands."""
        eq, pocket, body, area = self._eq, self._pocket, self._body, self._layout.land_area
        seat, peaks = (
            contact.seat_pressure(seat_gap, pocket.contact_gap),
            contact.peak_pressure(seat_gap, pocket.contact_gap),
        )
        unfelt = choose(seat > 0, 0.0, peaks * area / (peaks * area + magnitude(lift) + 1.0))
        warn_if_left_out(eq, Correction.FIRST_CONTACT, unfelt * (magnitude(body.speed) > 1e-3), "the load on its film")
        path = body.path_of(seat_gap)
        pressure = (seat + peaks if self._is_rough else seat) * contact.impact_damping(path.rate)
        path.push(pressure * area)
        eq.absorbs(-pressure * area * path.rate, "seat")
        if body.axis is not None:
            rubbing = body.rub(pocket.dry_friction * pressure * area * self._arm, engaged=seat + peaks)
            eq.loses(rubbing * body.speed, "rubbing", heats=self._nodes.node)
        return pressure
