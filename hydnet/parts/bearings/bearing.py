"""What all bearings have in common: pockets on one feed, their sums, touchdown and lift-off."""

from functools import reduce
from typing import Annotated, Any

from pydantic import Field, TypeAdapter

from hydnet.laws import oil
from hydnet.laws.maths import maximum, minimum
from hydnet.parts.base import TANK, BodyName, Equations, Inlet, KeyFault, Outlet, Part, Point
from hydnet.parts.base.geometry import ORIGIN
from hydnet.parts.base.overlay import overlaid
from hydnet.parts.bearings.layout import Layout
from hydnet.parts.bearings.pocket import Plumbing, Pocket, PocketSums
from hydnet.tables.fields import Mark
from hydnet.units import FLOW, GAP, POWER, STRESS, TEMPERATURE_RISE

MOST_POCKETS = 1000

_POCKETS_BY_NUMBER = TypeAdapter(dict[str, Pocket], config={"defer_build": True})


class Bearing(Pocket, Part, abstract=True):
    """A subclass says how many pockets it has, and lays each one out."""

    needs_source = True

    position: Point = Field(ORIGIN, description="of its centre")

    body: BodyName
    inlet: Inlet = Field(alias="from")
    outlet: Outlet = Field(TANK, alias="to", description="where its oil drains to, without pressure")

    apart: Annotated[dict[str, Any], Mark.NO_PARAMETER] = Field({}, exclude=True, repr=False)
    each: Annotated[tuple[Pocket, ...], Mark.UNPREFIXED] = Field((), exclude=True, repr=False)

    def pocket_count(self) -> int | None:
        """None for a bearing that is a single pocket and so needs no number."""
        raise NotImplementedError

    def lay_out(self, eq: Equations, number: int, pocket: Pocket) -> Layout:
        """The geometry of the pocket with this number, counted from 1."""
        raise NotImplementedError

    @classmethod
    def prepare(cls, keys: dict[str, Any]) -> dict[str, Any]:
        apart = {key: keys.pop(key) for key in list(keys) if key.isdecimal()}
        return keys | {"apart": apart} if apart else keys

    def check(self) -> None:
        super().check()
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

    def equations(self, eq: Equations) -> None:
        pockets = self.each or (self,)
        scopes = [eq.within(number + 1) for number in range(len(self.each))] or [eq]
        nodes = [
            self.inlet if pocket.restrictor is None else scope.name
            for pocket, scope in zip(pockets, scopes, strict=True)
        ]
        outcomes = [
            pocket.write(
                scope, self.body, self.lay_out(eq, number, pocket), Plumbing(self.inlet, node, self.outlet, nodes)
            )
            for number, (pocket, scope, node) in enumerate(zip(pockets, scopes, nodes, strict=True), 1)
        ]
        self.sum_up(eq, outcomes)

    def sum_up(self, eq: Equations, pockets: list[PocketSums]) -> None:
        flow = sum(pocket.flow for pocket in pockets)
        friction = sum(pocket.friction_power for pocket in pockets)
        films = [pocket.film for pocket in pockets]
        seat_pressure = reduce(maximum, (film.seat_pressure for film in films))
        eq.signal("flow", flow, FLOW)
        eq.signal("min_gap", reduce(minimum, (film.thinnest for film in films)), GAP)
        eq.signal("friction_power", friction, POWER)
        eq.signal("seat_pressure", seat_pressure, STRESS)

        feed = eq.oil(self.inlet)
        heat = friction + flow * (eq.pressure(self.inlet) - eq.pressure(self.outlet))
        rise = oil.temperature_rise(heat, maximum(flow, 1e-15), feed.density, feed.specific_heat)
        eq.signal("temperature_rise", rise, TEMPERATURE_RISE, steady_only=True)

        clearance = reduce(minimum, (film.thinnest / film.contact_gap - 1 for film in films))
        eq.event("touchdown", clearance, speed=f"{self.body}.speed")
        eq.event("lift_off", -clearance)
        overload = reduce(maximum, (film.seat_pressure / film.max_seat_pressure - 1 for film in films))
        eq.warn(overload, "the seat pressure of {} is above max_seat_pressure", seat_pressure, STRESS)
