"""What all bearings have in common: pockets on one feed, their sums, touchdown and lift-off."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import reduce
from typing import Annotated, Any, ClassVar, Self

from pydantic import Field, TypeAdapter

from hydnet.laws.corrections import Correction, Laws
from hydnet.laws.maths import Scalar, maximum, minimum
from hydnet.parts.base import TANK, BodyName, Equations, Inlet, KeyFault, Outlet, Part, Point
from hydnet.parts.base.geometry import ORIGIN, Vector, flattened_along, total
from hydnet.parts.base.motion import Motion, Support
from hydnet.parts.base.overlay import overlaid
from hydnet.parts.base.part import Base, Port
from hydnet.parts.base.shapes import Marker, Shape
from hydnet.parts.base.symbols import Symbol
from hydnet.parts.bearings.film_heat import FilmHeat
from hydnet.parts.bearings.footprint import Footprint
from hydnet.parts.bearings.layout import Layout
from hydnet.parts.bearings.pocket import Pocket
from hydnet.parts.bearings.pocket_equations import Plumbing, PocketEquations, PocketSums
from hydnet.parts.bearings.surfaces import BearingFace
from hydnet.tables.fields import Mark
from hydnet.units import FLOW, GAP, LENGTH, POWER, STRESS, TEMPERATURE_RISE

MOST_POCKETS = 1000

_SAME_PLACE = 1e-5
_POCKETS_BY_NUMBER = TypeAdapter(dict[str, Pocket], config={"defer_build": True})


class Bearing(Pocket, Part, abstract=True):
    """A subclass says how many pockets it has, and lays each one out."""

    circuit_symbol = Symbol("M0 -10V2M-10 -4V6H-5.5V2H5.5V6H10V-4ZM-12 9H12")
    needs_source = True
    mixes_its_oil: ClassVar[bool] = False
    """Whether its pockets share their heat, as the shaft carries the oil round a journal."""

    position: Point = Field(ORIGIN, description="of its centre")

    body: BodyName
    base: Base = None
    inlet: Inlet | None = Field(None, alias="from", description="left out if other parts feed its pockets")
    outlet: Outlet = Field(
        TANK, alias="to", description="where its oil drains to; the pressure there acts all round the body"
    )

    apart: Annotated[dict[str, Any], Mark.NOTE] = Field({}, exclude=True, repr=False)
    is_metal_assumed: Annotated[bool, Mark.NO_PARAMETER] = Field(False, exclude=True, repr=False)
    each: Annotated[tuple[Pocket, ...], Mark.UNPREFIXED] = Field((), exclude=True, repr=False)

    def pocket_count(self) -> int | None:
        """None for a bearing that is a single pocket and so needs no number."""
        raise NotImplementedError

    def lay_out(self, eq: Equations, number: int, pocket: Pocket) -> Layout:
        """The geometry of the pocket with this number, counted from 1."""
        raise NotImplementedError

    def footprints(self, body: Any) -> list[Footprint]:
        raise NotImplementedError

    def face(self, body: Any) -> BearingFace:
        """Its lands and recesses, for drawings. A bearing that gives none is drawn as a mark."""
        return BearingFace([], [])

    def sketch(self, parts: Mapping[str, Part]) -> Iterator[Shape]:
        patches = self.face(parts[self.body]).patches
        for patch in patches:
            yield from patch.solids(self.recess_depth)
        if not patches:
            yield Marker(self.position, self.circuit_symbol)

    def off_axis(self, body: Any) -> Iterator[str]:
        """For a bearing that must go round the axis of a rotating body."""
        axis = body.axis_of_rotation
        if axis and (offset := math.hypot(*flattened_along(axis, self.position))) > _SAME_PLACE:
            yield f"its centre lies {LENGTH.format(offset)} off the axis about which {self.body} turns; move it"

    @classmethod
    def prepare(cls, keys: dict[str, Any]) -> dict[str, Any]:
        apart = {key: keys.pop(key) for key in list(keys) if key.isdecimal()}
        return keys | {"apart": apart} if apart else keys

    def check(self) -> None:
        super().check()
        if self.inlet is None and (self.restrictor or any("restrictor" in over for over in self.apart.values())):
            raise KeyFault("from", "is missing; add it (the node that feeds its restrictors)")
        numbers = [str(number + 1) for number in range(self.pocket_count() or 0)]
        for number in self.apart.keys() - set(numbers):
            fix = (
                f"they count from 1 to {len(numbers)}" if numbers else "it is a single pocket, so leave the number out"
            )
            raise KeyFault(number, f"no such pocket; {fix}")
        keys = Pocket.model_fields.keys() - {"source", "assumed"}
        usual = Pocket.model_construct(**{key: getattr(self, key) for key in keys})
        given = {key: value for key, value in self._given.items() if key in keys}
        special = _POCKETS_BY_NUMBER.validate_python({n: overlaid(given, over) for n, over in self.apart.items()})
        self.derive(each=tuple(special.get(number, usual) for number in numbers))

    def ports(self) -> Iterator[tuple[str, Port, str | None]]:
        return (port for port in super().ports() if port[2] is not None)

    def motion(self, eq: Equations) -> Motion:
        return eq.body(self.body, self.base)

    def under(self, laws: Laws) -> Self:
        guessed = Correction.FILM_TEMPERATURE in laws and "metal_conductance" not in self._given
        assumed = (*self._given.get("assumed", ()), *["metal_conductance"] * guessed)
        return self.model_copy(update={"assumed": assumed, "is_metal_assumed": guessed})

    def equations(self, eq: Equations) -> None:
        pockets = self.each or (self,)
        scopes = [eq.within(number + 1) for number in range(len(self.each))] or [eq]
        nodes = [
            self.inlet if self.inlet and pocket.restrictor is None else scope.name
            for pocket, scope in zip(pockets, scopes, strict=True)
        ]
        outcomes, areas = [], []
        for number, (pocket, scope, node) in enumerate(zip(pockets, scopes, nodes, strict=True), 1):
            layout, plumbing = self.lay_out(eq, number, pocket), Plumbing(self.inlet or node, node, self.outlet, nodes)
            outcomes.append(PocketEquations(scope, pocket, layout, plumbing).write(self.body))
            areas.append(layout.recess_area)
        self.sum_up(eq, outcomes)
        body = eq.body(self.body)
        body.supports.append(Support(self.middle, total(areas), self.directions(body)))

    @property
    def middle(self) -> Vector:
        return self.position

    def directions(self, body: Motion) -> list[Vector]:
        """In which it can push."""
        return [normal] if (normal := getattr(self, "normal", None)) else []

    def sum_up(self, eq: Equations, pockets: list[PocketSums]) -> None:
        flow = sum(pocket.flow for pocket in pockets)
        friction = sum(pocket.friction_power for pocket in pockets)
        films = [pocket.film for pocket in pockets]
        eq.signal("flow", flow, FLOW)
        eq.extreme("min_gap", minimum, {film.pocket: film.thinnest for film in films}, GAP)
        eq.extreme("closing", maximum, {film.pocket: self.gap - film.thinnest for film in films}, GAP)
        eq.signal("friction_power", friction, POWER)
        seat_pressure = eq.extreme(
            "seat_pressure", maximum, {film.pocket: film.seat_pressure for film in films}, STRESS
        )

        whole = FilmHeat(eq, self.inlet or pockets[0].node, self.outlet, pockets)
        eq.signal("temperature_rise", whole.outflow_rise, TEMPERATURE_RISE, steady_only=True)
        apart = (replace(whole, eq=Equations(eq.ledger, eq.part, each.film.pocket), pockets=[each]) for each in pockets)
        for heat in [whole] if self.mixes_its_oil else apart:
            heat.warn(self.is_metal_assumed)
        eq.defer(lambda: self._refill_drain(eq, sum(pocket.displaced for pocket in pockets)))

        clearance = reduce(minimum, (film.thinnest / film.contact_gap - 1 for film in films))
        eq.event("touchdown", clearance, pocket_of=f"{eq.name}.min_gap", speed=f"{self.body}.speed")
        eq.event("lift_off", -clearance)
        overload = reduce(maximum, (film.seat_pressure / film.max_seat_pressure - 1 for film in films))
        eq.warn(overload, "the seat pressure of {} is above max_seat_pressure", seat_pressure, STRESS)

    def _refill_drain(self, eq: Equations, displaced: Scalar) -> None:
        """A drain under pressure is full of oil, and the room that opening gaps take is room that it loses."""
        if self.outlet != TANK and self.outlet not in eq.ledger.reservoirs:
            eq.carry(self.outlet, None, -displaced)
