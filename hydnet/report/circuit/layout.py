"""Places a circuit's graph in rows, with the oil running down the page."""

from dataclasses import dataclass
from itertools import pairwise
from statistics import mean
from typing import Any

import networkx as nx
import numpy as np
from scipy.optimize import isotonic_regression

_SWEEPS = 6


@dataclass(frozen=True)
class Passing:
    """The place of a line in a row that it only passes through, between a node and a part."""

    node: Any
    row: int
    part: Any


def arrange(circuit: nx.DiGraph) -> nx.DiGraph:
    """A graph whose edges all go one row down. Each vertex has a `row` and a `column`.

    Where the oil returns to a node further up, a part names that `below` it, as it does the tank.
    """
    graph = circuit.copy()
    _open_loops(graph)
    _assign_rows(graph)
    _bridge_long_edges(graph)
    _assign_columns(graph)
    return graph


def _open_loops(graph: nx.DiGraph) -> None:
    """Cut each loop where the oil returns to the pump that is nearest to the bearings."""
    parts = {name: item.part for name, item in graph.nodes(data="item") if item.part}
    bearings = {name for name, part in parts.items() if part.needs_source}
    distance = nx.multi_source_dijkstra_path_length(graph.reverse(), bearings) if bearings else {}

    def merit(edge: tuple[Any, Any]) -> tuple[bool, bool, float]:
        node = edge[1]
        feeds_a_pump = any(parts[name].is_source for name in graph.succ[node] if name in parts)
        return node not in parts, feeds_a_pump, -distance.get(node, np.inf)

    while not nx.is_directed_acyclic_graph(graph):
        part, node = max(nx.find_cycle(graph), key=merit)
        graph.nodes[part]["below"] = graph.nodes[part]["below"] | {graph.edges[part, node]["key"]: node}
        graph.remove_edge(part, node)


def _assign_rows(graph: nx.DiGraph) -> None:
    """Nodes lie in odd rows and parts in even ones. What has nothing above it sinks down to where it is needed."""
    order = list(nx.topological_sort(graph))
    for name in order:
        data = graph.nodes[name]
        data["row"] = max(
            (graph.nodes[upper]["row"] + 1 for upper in graph.pred[name]), default=int(not data["item"].part)
        )
    for name in reversed(order):
        if graph.succ[name] and not graph.pred[name]:
            graph.nodes[name]["row"] = min(graph.nodes[lower]["row"] for lower in graph.succ[name]) - 1


def _bridge_long_edges(graph: nx.DiGraph) -> None:
    for start, end, data in list(graph.edges(data=True)):
        rows = range(graph.nodes[start]["row"] + 1, graph.nodes[end]["row"])
        node, part = (end, start) if graph.nodes[start]["item"].part else (start, end)
        if places := [Passing(node, row, part) for row in rows]:
            graph.remove_edge(start, end)
            graph.add_nodes_from((place, {"row": place.row, "item": None}) for place in places)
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
            apart = np.cumsum([0.0, *(_room(graph, name) for name in rows[row][:-1])])
            nearest = isotonic_regression(np.array([wanted[name] for name in rows[row]]) - apart).x + apart
            column.update(zip(rows[row], nearest.tolist(), strict=True))
    nx.set_node_attributes(graph, column, "column")


def _room(graph: nx.DiGraph, name: Any) -> float:
    """The share of a column that it needs to its right."""
    return 0.25 if graph.nodes[name]["item"] is None else 1.0
