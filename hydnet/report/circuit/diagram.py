"""The circuit diagram of a model, as SVG."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import groupby, permutations
from typing import Any

import networkx as nx

from hydnet.network.model import Model
from hydnet.parts.base.ledger import TANK
from hydnet.parts.base.symbols import TANK_SYMBOL
from hydnet.report.canvas import FONT, Canvas, Pen
from hydnet.report.circuit.branches import Item, branches
from hydnet.report.circuit.layout import arrange
from hydnet.report.colours import MUTED, OIL
from hydnet.report.text import text_width

_COLUMN, _HALF_ROW, _LANE, _SCALE = 186.0, 38.0, 13.0, 1.5
_PORT = 10 * _SCALE
_PIPE = Pen(OIL, 1.4)


@dataclass(eq=False)
class _Net:
    """A level line between two rows of parts, and the x of each line that meets it from above and from below."""

    label: str
    upper: list[float] = field(default_factory=list)
    lower: list[float] = field(default_factory=list)

    @property
    def span(self) -> tuple[float, float]:
        places = self.upper + self.lower
        return min(places), max(places)


def circuit_diagram(model: Model) -> str:
    circuit = branches(model)
    dry = [
        name for name, data in circuit.nodes(data=True) if not (circuit.degree(name) or data["above"] or data["below"])
    ]
    others = [Canvas() for _ in dry]
    for canvas, name in zip(others, dry, strict=True):
        _draw_part(canvas, circuit.nodes[name], 0.0, 0.0)
    circuit.remove_nodes_from(dry)

    canvas = _draw_circuit(arrange(circuit))
    if others:
        width = max(canvas.width, 4 * _COLUMN)
        below = Canvas.flowing(others, width, gap=18)
        below.heading("Mechanics and logic")
        canvas = Canvas.flowing([canvas, below], 0)
    return canvas.svg()


def _draw_circuit(graph: nx.DiGraph) -> Canvas:
    canvas, y = Canvas(), 0.0
    for row, group in groupby(
        sorted(graph, key=lambda name: graph.nodes[name]["row"]), lambda name: graph.nodes[name]["row"]
    ):
        if row % 2:
            y = _draw_nets(canvas, graph, list(group), y)
            continue
        for name in group:
            data, x = graph.nodes[name], _COLUMN * graph.nodes[name]["column"]
            if data["item"] is None:
                canvas.line([(x, y - _PORT), (x, y + _PORT)], _PIPE)
            else:
                _draw_part(canvas, data, x, y)
    return canvas


def _draw_nets(canvas: Canvas, graph: nx.DiGraph, names: list[Any], y: float) -> float:
    """Below the row of parts at `y`. Returns the y of the next one."""
    nets = [_net(graph, name) for name in names]
    lanes = _lanes([net for net in nets if net.upper or net.lower])
    following = y + 2 * _HALF_ROW + _LANE * (max(lanes.values(), default=0) + 1)
    for net, lane in lanes.items():
        level, (left, right) = y + _HALF_ROW + _LANE * (lane + 0.5), net.span
        canvas.line([(left, level), (right, level)], _PIPE)
        for places, end in ((net.upper, y + _PORT), (net.lower, following - _PORT)):
            for x in places:
                canvas.line([(x, level), (x, end)], _PIPE)
                if sum(abs(x - other) < 1 for other in net.upper + net.lower) + (x > left + 1) + (x < right - 1) > 2:
                    canvas.circle((x, level), 2.6, _PIPE.filled(OIL))
        if net.label:
            canvas.text((right + 6, level), net.label, "start", OIL, FONT - 1, halo=True)
    return following


def _net(graph: nx.DiGraph, name: Any) -> _Net:
    def x_of(other: Any, edge: dict[str, Any]) -> float:
        item = graph.nodes[other]["item"]
        pin = item.part.circuit_symbol.pins.get(edge["key"], 0.0) if item else 0.0
        return _COLUMN * graph.nodes[other]["column"] + _SCALE * pin

    item = graph.nodes[name]["item"]
    upper, lower = ([x_of(*each) for each in side[name].items()] for side in (graph.pred, graph.succ))
    is_plain_pocket = item and item.names[0].endswith(".*") and len(upper + lower) < 3
    return _Net(_title(item) if item and not is_plain_pocket else "", upper, lower)


def _lanes(nets: list[_Net]) -> dict[_Net, int]:
    """Nets that run side by side get lanes of their own, in an order in which no upright line lies on another."""
    order = nx.DiGraph()
    order.add_nodes_from(nets)
    order.add_edges_from(
        (a, b) for a, b in permutations(nets, 2) if any(abs(x - z) < 4 for x in a.upper for z in b.lower)
    )
    with suppress(nx.NetworkXNoCycle):
        while True:
            order.remove_edge(*nx.find_cycle(order)[-1])
    lanes: dict[_Net, int] = {}
    taken = defaultdict[int, list[tuple[float, float]]](list)
    for net in nx.topological_sort(order):
        left, right = net.span[0], net.span[1] + 14 + FONT * text_width(net.label)
        lane = max((lanes[other] + 1 for other in order.pred[net]), default=0)
        while any(left < end and start < right for start, end in taken[lane]):
            lane += 1
        lanes[net] = lane
        taken[lane].append((left, right))
    return lanes


def _draw_part(canvas: Canvas, data: dict[str, Any], x: float, y: float) -> None:
    item, symbol = data["item"], data["item"].part.circuit_symbol
    canvas.symbol(symbol, (x, y), _SCALE)
    left, top = x + _SCALE * symbol.reach + 5, y - 6.5 * len(item.lines)
    canvas.text((left, top), _title(item), "start", bold=True)
    for number, line in enumerate(item.lines, 1):
        canvas.text((left, top + 1 + 12.5 * number), line, "start", MUTED, FONT - 1.5)

    for way, ports in ((-1, data["above"]), (1, data["below"])):
        for key, node in ports.items():
            side = -1 if key in symbol.above else way
            at, end = x + _SCALE * symbol.pins.get(key, 0.0), y + side * (_PORT + 11)
            canvas.line([(at, y + side * _PORT), (at, end)], _PIPE)
            if node == TANK:
                canvas.symbol(TANK_SYMBOL, (at, end + (0 if side > 0 else -2)), 0.9, OIL)
            else:
                canvas.text((at, end + 7 * side), f"to {node}", colour=OIL, size=FONT - 1, halo=True)


def _title(item: Item) -> str:
    names = item.names if len(item.names) < 3 else (item.names[0], "…", item.names[-1])
    return " ".join([*[f"{item.count} ×"] * (item.count > 1), *(name[:24] for name in names)])
