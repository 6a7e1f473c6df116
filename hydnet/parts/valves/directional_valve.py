from collections.abc import Iterator, Sequence
from math import tau
from typing import Literal

from pydantic import Field

from hydnet.laws import smoothing
from hydnet.laws.maths import Scalar, magnitude, maximum, minimum
from hydnet.laws.restrictors import EDGE_BAND, rated_flow_share, spool_edge
from hydnet.parts.base import TANK, Equations, Inlet, KeyFault, Outlet, Part
from hydnet.parts.base.ledger import Branch
from hydnet.parts.base.part import Port
from hydnet.parts.base.symbols import Symbol
from hydnet.units import FLOW, SHARE, Flow, Frequency, Number, PressureDrop, Share

_JOINED_AT_THE_CENTRE = {"closed": (), "open": ("pt", "at", "bt"), "tandem": ("pt",), "float": ("at", "bt")}
_CENTRE_SYMBOLS = {
    "closed": "M-4 -10V-5M4 -10V-5M-4 10V5M4 10V5M-6 -5H-2M2 -5H6M-6 5H-2M2 5H6",
    "open": "M-4 -10V10M4 -10V10M-4 0H4",
    "tandem": "M-4 -10V-3H4V-10M-4 10V5M4 10V5M-6 5H-2M2 5H6",
    "float": "M4 -10V-5M2 -5H6M-4 -10V10M-4 2H4V10",
}
_LEAST_LEAK = 1e-4
_CENTRE_REACH = 0.2
"""The share of its stroke, beyond the overlap, within which the spool shuts the ways of its centre position."""


class DirectionalValve(Part):
    """A four-way spool valve, switching or proportional. A positive command joins p to a, and b to t."""

    is_two_way = True

    command: Share = Field(0.0, ge=-1, le=1, description="where the spool is told to go")
    rated_flow: Flow = Field(gt=0, description="of one edge, fully open")
    pressure_drop: PressureDrop = Field(gt=0, description="across one edge at that flow")
    overlap: Share = Field(0.0, gt=-1, lt=1, description="of its stroke; negative for an underlap")
    centre: Literal["closed", "open", "tandem", "float"] = Field(
        "closed", description="open joins all ports there, tandem p to t, and float a and b to t"
    )
    natural_frequency: Frequency | None = Field(None, gt=0, description="of the spool; without it, it follows at once")
    damping_ratio: Number = Field(0.7, gt=0, description="of the spool")

    p: Inlet = Field(description="the supply")
    t: Outlet = Field(TANK, description="the return")
    a: Outlet = Field(description="one working port")
    b: Outlet | None = Field(None, description="the other; plugged without it")

    def check(self) -> None:
        if "damping_ratio" in self._given and self.natural_frequency is None:
            raise KeyFault("damping_ratio", "it has no effect without a natural_frequency; give one, or remove it")

    @property
    def circuit_symbol(self) -> Symbol:  # type: ignore[override]
        positions = "M-24 -10H24V10H-24ZM-8 -10V10M8 -10V10M-20 -10V10M-12 -10V10M12 -10L20 10M20 -10L12 10"
        arrows = "M-12 10L-14 4H-10ZM-20 -10L-22 -4H-18ZM12 10L12.4 3.6L16 5.1ZM12 -10L12.4 -3.6L16 -5.1Z"
        return Symbol(
            positions + _CENTRE_SYMBOLS[self.centre],
            arrows,
            pins={"p": 4, "t": -4, "a": 4, "b": -4},
            above=("t",),
            reach=24,
        )

    def ports(self) -> Iterator[tuple[str, Port, str | None]]:
        return (port for port in super().ports() if port[2] is not None)

    def equations(self, eq: Equations) -> None:
        spool = self._spool(eq)
        forwards, backwards = self._edges(eq, spool)
        if self.b is not None and eq.is_controlled(self.command):
            # A loop's every move, like the leak of its spool, takes both ports towards half the supply.
            forwards, backwards = (each + _LEAST_LEAK * eq.ledger.leaking for each in (forwards, backwards))
        openings = {"pa": forwards, "bt": forwards, "pb": backwards, "at": backwards}
        centred = 1 - smoothing.step(magnitude(spool) / (maximum(self.overlap, 0.0) + _CENTRE_REACH))
        for way in _JOINED_AT_THE_CENTRE[self.centre]:
            openings[way] = minimum(openings.get(way, 0.0) + centred, 1.0)

        leaving = dict.fromkeys("ptab", 0.0)
        for way, opening in openings.items():
            start, end = way[0], way[1]
            inlet, outlet = getattr(self, start), getattr(self, end)
            if inlet is not None and outlet is not None:
                share = rated_flow_share(eq.pressure(inlet) - eq.pressure(outlet), self.pressure_drop)
                eq.flow(inlet, outlet, flow := self.rated_flow * opening * share)
                leaving[start], leaving[end] = leaving[start] - flow, leaving[end] + flow
        eq.signal("spool", spool, SHARE)
        eq.signal("flow", -leaving["p"], FLOW)
        eq.signal("flow_a", leaving["a"], FLOW)
        eq.signal("flow_b", leaving["b"], FLOW)

    def _edges(self, eq: Equations, spool: Scalar) -> Sequence[Scalar]:
        """How far those are open that a positive command opens, and the others."""
        gain, band = 1 / (1 - self.overlap), EDGE_BAND * (1 - self.overlap)
        is_near = (magnitude(spool) < magnitude(self.overlap) + band) * (magnitude(spool) > -self.overlap - band)
        branches = [
            Branch("is within its underlap", is_near * (self.overlap < 0), (gain, -gain)),
            Branch("opens p to a", is_near, (gain, 0.0)),
            Branch("opens p to b", is_near, (0.0, -gain)),
            Branch("is within its overlap", is_near * (self.overlap > 0), (0.0, 0.0)),
        ]
        return eq.corner(spool, lambda x: (spool_edge(x, self.overlap), spool_edge(-x, self.overlap)), branches)

    def _spool(self, eq: Equations) -> Scalar:
        if self.natural_frequency is None:
            return self.command
        place, pace = eq.state("place", SHARE, scale=0.1, rest=self.command), eq.state("pace", SHARE, scale=0.1)
        # The pace is the spool's speed over its natural angular frequency, so that both states are of one size.
        place.rate = tau * self.natural_frequency * pace.value
        pace.rate = tau * self.natural_frequency * (self.command - place.value - 2 * self.damping_ratio * pace.value)
        return minimum(maximum(place.value, -1.0), 1.0)
