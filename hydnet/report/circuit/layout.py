"""Places a model's graph in rows, with the oil running down the page."""

from dataclasses import dataclass
from itertools import pairwise
from statistics import mean
from typing import Any

import networkx as nx
import numpy as np
from scipy.optimize import isotonic_regression

from hydnet.facade import internals
from hydnet.network.graph import HYDRAULIC
from hydnet.network.model import Model
from hydnet.parts.base.ledger import TANK
from hydnet.parts.base.part import Port

_MOST_ALIKE = 4
_SWEEPS = 6


@dataclass(frozen=True)
class Passing:
    """The place of a line in a row that it only passes through."""

    edge: tuple[str, str]
    row: int


def arrange(model: Model) -> nx.DiGraph:
    """A graph whose edges all go one row down. Each vertex has a `row` and a `column`.

    A vertex that is a `bar` is a hydraulic node or a body. A part has its `part`, the `count` of like parts that it
    stands for, and the nodes `above` and `below` it that are named instead of joined by a line: the tank, and where
    the oil returns to. An edge says if it is `hydraulic`.
    """
    graph = _downhill(model)
    _merge_alike(graph)
    _open_loops(graph)
    _assign_rows(graph)
    _bridge_long_edges(graph)
    _assign_columns(graph)
    return graph


def _downhill(model: Model) -> nx.DiGraph:
    graph = nx.DiGraph()
    for name, part in model.graph.nodes(data="part"):
        if name != TANK:
            graph.add_node(name, part=part, bar=part is None or part.is_body, count=1, above="", below="")
    for start, end, port in model.graph.edges(data="port"):
        if start == TANK:
            graph.nodes[end]["above"] = TANK
        elif end == TANK:
            graph.nodes[start]["below"] = TANK
        elif port is Port.BODY and not _takes_oil(model.graph, start):
            graph.add_edge(end, start, hydraulic=False)
        elif port in HYDRAULIC and start in model.parts and end in model.parts:
            _join_pockets(graph, start, end, port)
        elif port is not Port.PART:
            graph.add_edge(start, end, hydraulic=port in HYDRAULIC)
    for name in model.parts:
        graph.nodes[name]["count"] = len(internals(model).copies(name)) or 1
    return graph


def _join_pockets(graph: nx.DiGraph, start: str, end: str, port: Port) -> None:
    """The pockets of a bearing are drawn as one node above it."""
    bearing = start if port is not Port.OUTLET and graph.nodes[start]["part"].needs_source else end
    pockets = f"pockets of {bearing}"
    graph.add_node(pockets, part=None, bar=True, count=1, above="", below="")
    graph.add_edges_from([(pockets, bearing), (pockets, end) if bearing == start else (start, pockets)], hydraulic=True)


def _takes_oil(graph: nx.MultiDiGraph, name: str) -> bool:
    """Such a part stands above its body, and any other below it."""
    return (
        any(port is Port.INLET for *_, port in graph.in_edges(name, data="port"))
        or graph.nodes[name]["part"].needs_source
    )


def _merge_alike(graph: nx.DiGraph) -> None:
    groups: dict[Any, list[str]] = {}
    for name, data in graph.nodes(data=True):
        if not data["bar"]:
            key = (type(data["part"]), frozenset(graph.pred[name]), frozenset(graph.succ[name]), data["below"])
            groups.setdefault(key, []).append(name)
    for names in groups.values():
        if len(names) > _MOST_ALIKE:
            graph.nodes[names[0]]["count"] = len(names)
            graph.remove_nodes_from(names[1:])


def _open_loops(graph: nx.DiGraph) -> None:
    """Cut each loop where the oil returns to the pump that is nearest to the bearings."""
    bearings = {name for name, part in graph.nodes(data="part") if part and part.needs_source}
    distance = nx.multi_source_dijkstra_path_length(graph.reverse(), bearings) if bearings else {}

    def merit(edge: tuple[str, str]) -> tuple[bool, bool, float]:
        node = edge[1]
        feeds_a_pump = any(getattr(graph.nodes[name]["part"], "is_source", False) for name in graph.succ[node])
        return graph.nodes[node]["bar"], feeds_a_pump, -distance.get(node, np.inf)

    while not nx.is_directed_acyclic_graph(graph):
        part, node = max(nx.find_cycle(graph), key=merit)
        graph.remove_edge(part, node)
        graph.nodes[part]["below"] = node


def _assign_rows(graph: nx.DiGraph) -> None:
    """Bars lie in odd rows and parts in even ones. What has nothing above it sinks down to where it is needed."""
    order = list(nx.topological_sort(graph))
    for name in order:
        data = graph.nodes[name]
        data["row"] = max((graph.nodes[upper]["row"] + 1 for upper in graph.pred[name]), default=int(data["bar"]))
    for name in reversed(order):
        if graph.succ[name] and not graph.pred[name]:
            graph.nodes[name]["row"] = min(graph.nodes[lower]["row"] for lower in graph.succ[name]) - 1


def _bridge_long_edges(graph: nx.DiGraph) -> None:
    for start, end, data in list(graph.edges(data=True)):
        rows = range(graph.nodes[start]["row"] + 1, graph.nodes[end]["row"])
        if places := [Passing((start, end), row) for row in rows]:
            graph.remove_edge(start, end)
            graph.add_nodes_from((place, {"row": place.row, "part": None, "bar": False}) for place in places)
            graph.add_edges_from(pairwise([start, *places, end]), **data)


def _assign_columns(graph: nx.DiGraph) -> None:
    """Move each vertex towards its neighbours, sweeping down and up, but keep those of a row a column apart."""
    rows: dict[int, list[Any]] = {}
    for name, row in sorted(graph.nodes(data="row"), key=lambda item: item[1]):
        rows.setdefault(row, []).append(name)
    column = {name: float(place) for names in rows.values() for place, name in enumerate(names)}
    for sweep in range(2 * _SWEEPS + 1):
        neighbours = graph.succ if sweep % 2 else graph.pred
        for row in sorted(rows, reverse=bool(sweep % 2)):
            wanted = {name: mean(column[other] for other in neighbours[name] or [name]) for name in rows[row]}
            rows[row].sort(key=lambda name: (wanted[name], column[name]))
            apart = np.arange(len(wanted))
            nearest = isotonic_regression(np.array([wanted[name] for name in rows[row]]) - apart).x + apart
            column.update(zip(rows[row], nearest.tolist(), strict=True))
    nx.set_node_attributes(graph, column, "column")
