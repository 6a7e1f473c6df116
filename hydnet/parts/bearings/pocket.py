"""The pocket model that all bearings share: C dp/dt = Q_in - k_Q h^3 p/(12 mu) - A dh/dt and F = A p - c dh/dt."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from hydnet.laws import contact, film, smoothing
from hydnet.laws.materials import MATERIALS, USUAL_MATERIAL, known_material
from hydnet.laws.maths import Scalar, maximum, minimum, sqrt
from hydnet.parts.base import Equations, Fixed, KeyFault, Table
from hydnet.parts.base.geometry import total
from hydnet.parts.base.ledger import Film
from hydnet.parts.bearings.layout import Layout
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.units import ATMOSPHERE, FLOW, FORCE, GAP, PRESSURE, Area, Gap, Length, Number, Stress, Volume

_SEAT_BLUR = 0.03
"""Share of the contact gap by which the seat rounds off the thinnest point, so that a flat landing has no kink."""
_NO_BLUR = 1e-15
_EMPTY_BELOW = 0.05e5
"""The absolute pressure under which a pocket has ever less oil for a turning shaft to drag out of it."""
_USUAL = MATERIALS[USUAL_MATERIAL]


@dataclass(frozen=True)
class Plumbing:
    """The nodes around one pocket. `others` are those of all the bearing's pockets, in their order."""

    feed: str
    node: str
    drain: str
    others: list[str]


@dataclass(frozen=True)
class PocketSums:
    """What a bearing sums up of each pocket."""

    film: Film
    flow: Scalar
    friction_power: Scalar
    volume: Scalar


class Pocket(Table):
    """The keys of a bearing that one pocket can have apart from the others, as in `front.2.gap`."""

    gap: Gap = Field(gt=0, description="with the body at its reference place")
    recess_depth: Fixed[Length] = Field(gt=0, description="below the lands")
    dead_volume: Fixed[Volume] = Field(0.0, ge=0, description="of the line from restrictor to pocket")
    contact_gap: Gap = Field(3e-6, gt=0, description="roughness and flatness: the gap at which the lands touch")
    material: Annotated[str, AfterValidator(known_material)] = Field(
        USUAL_MATERIAL, description=f"of the lands: {', '.join(MATERIALS)}"
    )
    dry_friction: Number = Field(_USUAL.friction, ge=0, description="of the seated lands; by default the material's")
    max_seat_pressure: Stress = Field(
        _USUAL.max_pressure, gt=0, description="what the lands bear; by default the material's"
    )
    effective_area: Area | None = Field(None, gt=0, description="per pocket, in place of the computed one")
    flow_coefficient: Number | None = Field(None, gt=0, description="per pocket, in place of the computed one")
    restrictor: Annotated[Restrictor, BeforeValidator(Restrictor.from_table)] | None = Field(
        None, description="one to each pocket; without it, they are fed straight from the node"
    )

    def check(self) -> None:
        pair = MATERIALS[self.material]
        defaults = {"dry_friction": pair.friction, "max_seat_pressure": pair.max_pressure}
        self.derive(**{key: value for key, value in defaults.items() if key not in self._given})
        if self.gap <= self.contact_gap:
            raise KeyFault("gap", f"must be above contact_gap, which is {GAP.format(self.contact_gap)}")
        if self.restrictor is not None and (self.restrictor.inlet or self.restrictor.outlet):
            raise KeyFault(
                "restrictor", "a bearing's restrictor lies between its node and each pocket; drop from and to"
            )

    def write(self, eq: Equations, body: str, layout: Layout, nodes: Plumbing) -> PocketSums:
        """Write the equations of this pocket, laid out as given."""
        pressure = eq.pressure(nodes.node)
        thinnest = layout.thinnest(_NO_BLUR)
        seat_gap = layout.thinnest(_SEAT_BLUR * self.contact_gap)
        afloat = contact.film_share(seat_gap, self.contact_gap)
        seated_area = minimum(layout.seated_area, layout.effective_area)
        area = contact.carrying_area(layout.effective_area, seated_area, afloat)

        centre = layout.centre.drawing(smoothing.step((pressure + ATMOSPHERE) / _EMPTY_BELOW))
        centre.push(area * pressure)
        flow = self._flow(eq, layout, nodes, displaced=area * centre.opening_speed)
        land_pressure = pressure * minimum((layout.effective_area - seated_area) / layout.land_area, 1.0)
        squeeze = self._squeeze(eq, layout, nodes, contact.greatest_suction(land_pressure, afloat))
        seat_pressure = self._seat(eq, layout, nodes, seat_gap)

        load = area * pressure + seat_pressure * layout.land_area
        record = Film(
            pocket=eq.name,
            bearing=eq.part,
            body=body,
            gap=layout.centre.gap,
            thinnest=thinnest,
            contact_gap=self.contact_gap,
            needed=load / layout.effective_area,
            needed_seated=load / seated_area,
            feed=eq.pressure(nodes.feed),
            seat_pressure=seat_pressure,
            max_seat_pressure=self.max_seat_pressure,
        )
        eq.ledger.films.append(record)
        eq.signal("gap", layout.centre.gap, GAP)
        eq.signal("pressure", pressure, PRESSURE)
        eq.signal("flow", flow, FLOW)
        eq.signal("force", area * pressure + squeeze, FORCE)
        friction = self._shear(eq, layout, nodes)
        return PocketSums(record, flow, friction, self._volume(layout))

    def _volume(self, layout: Layout) -> Scalar:
        return layout.recess_area * self.recess_depth + self.dead_volume

    def _flow(self, eq: Equations, layout: Layout, nodes: Plumbing, displaced: Scalar) -> Scalar:
        """Returns the flow fed to the pocket."""
        viscosity, pressure = eq.oil(nodes.node).viscosity, eq.pressure(nodes.node)
        volume = self._volume(layout)
        eq.volume(nodes.node, volume)
        eq.carry(nodes.node, None, displaced)
        exits = [(nodes.drain, layout.outflow), *((nodes.others[n - 1], cubed) for n, cubed in layout.bridges.items())]
        leaks = []
        for node, cubed in exits:
            leaks.append(film.film_conductance(maximum(cubed, 0.0), 1.0, viscosity) * (pressure - eq.pressure(node)))
            eq.flow(nodes.node, node, leaks[-1], "flow over the lands")
        if self.restrictor is None:
            return sum(leaks) + displaced + volume * eq.compression_rate(nodes.node)
        return self.restrictor.connect(eq.within("restrictor"), nodes.feed, nodes.node)

    def _squeeze(self, eq: Equations, layout: Layout, nodes: Plumbing, suction: Scalar) -> Scalar:
        """Returns the lands' force. Below the contact gap the damping holds its value, or the pad would ring."""
        viscosity, forces = eq.oil(nodes.node).viscosity, []
        for land in layout.lands:
            damping = film.squeeze_damping(
                land.squeeze_coefficient, maximum(land.spot.gap, self.contact_gap), viscosity
            )
            force = contact.squeeze_force(damping, land.spot.opening_speed, suction * land.area)
            land.spot.push(force)
            eq.loses(-force * land.spot.opening_speed, "squeeze film", heats=nodes.node)
            forces.append(force)
        return total(forces)

    def _shear(self, eq: Equations, layout: Layout, nodes: Plumbing) -> Scalar:
        """Returns the friction power."""
        viscosity, body = eq.oil(nodes.node).viscosity, layout.centre.path.body
        drag = film.recess_drag(layout.recess_sweep, maximum(layout.centre.gap, 0.0), self.recess_depth, viscosity)
        for land in layout.lands:
            drag += film.land_drag(land.sweep, maximum(land.spot.gap, self.contact_gap), viscosity)
        power = -body.propel(-drag * body.speed)
        eq.loses(power, "friction", heats=nodes.node)
        return power

    def _seat(self, eq: Equations, layout: Layout, nodes: Plumbing, seat_gap: Scalar) -> Scalar:
        """Returns the mean pressure of the seat on the lands."""
        body = layout.centre.path.body
        path = body.path_of(seat_gap)
        pressure = contact.seat_pressure(seat_gap, path.rate, self.contact_gap)
        path.push(pressure * layout.land_area)
        eq.absorbs(-pressure * layout.land_area * path.rate, "seat")
        if body.axis is not None:
            arm = sqrt(total(land.sweep for land in layout.lands) / layout.land_area)
            rubbing = contact.dry_friction(pressure * layout.land_area, self.dry_friction, arm * body.speed)
            eq.loses(-body.propel(-rubbing * arm), "rubbing", heats=nodes.node)
        return pressure
