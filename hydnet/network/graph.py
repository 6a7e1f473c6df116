"""The circuit as a graph, and what can be found wrong with it before any equation is written."""

import re
from collections.abc import Iterator, Mapping
from itertools import chain

import networkx as nx

from hydnet.errors import Fault, InputError, dotted, suggest
from hydnet.parts import Part
from hydnet.parts.base.ledger import TANK
from hydnet.parts.base.part import Port
from hydnet.parts.bearings.bearing import Bearing

HYDRAULIC = (Port.INLET, Port.OUTLET, Port.TAP)


def circuit_graph(parts: Mapping[str, Part]) -> nx.MultiDiGraph:
    """Parts and hydraulic nodes as vertices; only a part has the attribute `part`.

    Each port is an edge, keyed as in the file, that points the way the oil is meant to flow, or from a part to
    its body. Its attribute `port` tells which.
    """
    graph = nx.MultiDiGraph()
    graph.add_nodes_from((name, {"part": part}) for name, part in parts.items())
    faults, sensors, is_joined = [], {}, True
    for name, part in parts.items():
        for key, port, target in part.ports():
            if port is Port.SENSOR:
                sensors[dotted(name, key)] = target
            elif fix := _bad_target(port, target, parts):
                faults.append(Fault(dotted(name, key), fix))
                is_joined &= port not in HYDRAULIC
            elif target is not None:
                # A pocket is a node too, but the graph has it as its bearing.
                target = owner if (owner := target.partition(".")[0]) in parts else re.sub(r"\.\d+$", ".*", target)
                graph.add_edge(*((target, name) if port is Port.INLET else (name, target)), key=key, port=port)
    # A port that is not joined would make its node look like a loose end, and a loose end a bearing look unfed.
    if is_joined:
        faults += [*_short_circuits(graph), *_loose_ends(graph, sensors), *_blind(graph, sensors, parts)]
    if faults := faults or list(_unfed(graph)):
        raise InputError(*faults)
    return nx.freeze(graph)


def _bad_target(port: Port, target: str | None, parts: Mapping[str, Part]) -> str | None:
    if port in HYDRAULIC:
        if target is None:
            return "is missing; name the node"
        if isinstance(owner := parts.get(target.partition(".")[0]), Bearing):
            return _bad_pocket(target, owner)
        if target.partition(".")[0] in parts or target in ("oil", "parameters"):
            return f"'{target}' is the name of a table, so it cannot be a node; give the node a name of its own"
        return None
    choice = [name for name, part in parts.items() if part.is_body or port is Port.PART]
    if target is None or target in choice:
        return None
    return f"there is no {'body' if port is Port.BODY else 'part'} '{target}'; {suggest(target, choice)}"


def _bad_pocket(target: str, bearing: Bearing) -> str | None:
    name, _, number = target.partition(".")
    count = bearing.pocket_count() or 0
    if count and not number:
        return f"'{name}' has several pockets; name one, as '{name}.1', or each in turn, as '{name}.*'"
    if number.isdecimal() and int(number) > count:
        return "no such pocket; " + (f"they count from 1 to {count}" if count else f"it has one, so write '{name}'")
    pockets = (bearing.each[int(number) - 1],) if number.isdecimal() else bearing.each or (bearing,)
    if bearing.inlet is not None and any(pocket.restrictor is None for pocket in pockets):
        return f"without a restrictor, that pocket is the node '{bearing.inlet}'; name that, or unset {name}.from"
    return None


def _nodes(graph: nx.MultiDiGraph) -> list[str]:
    return [name for name, part in graph.nodes(data="part") if part is None]


def _short_circuits(graph: nx.MultiDiGraph) -> Iterator[Fault]:
    for node in _nodes(graph):
        for _, name, key in graph.out_edges(node, keys=True):
            if any(edge["port"] is Port.OUTLET for edge in graph.get_edge_data(name, node, default={}).values()):
                yield Fault(dotted(name, key), f"it leads from '{node}' to '{node}'; name two different nodes")


def _loose_ends(graph: nx.MultiDiGraph, sensors: Mapping[str, str | None]) -> Iterator[Fault]:
    nodes = _nodes(graph)
    for node in nodes:
        if node != TANK and graph.degree(node) == 1 and node not in sensors.values():
            start, end, key = next(chain(graph.in_edges(node, keys=True), graph.out_edges(node, keys=True)))
            others = {*nodes, TANK} - {node}
            yield Fault(
                dotted(end if start == node else start, key),
                f"nothing else joins the node '{node}'; {suggest(node, others)}",
            )


def _blind(graph: nx.MultiDiGraph, sensors: Mapping[str, str | None], parts: Mapping[str, Part]) -> Iterator[Fault]:
    nodes = set(_nodes(graph)) - {TANK}
    for key, node in sensors.items():
        if node is not None and isinstance(owner := parts.get(node.partition(".")[0]), Bearing):
            yield from (Fault(key, fix) for fix in [_bad_pocket(node, owner)] if fix)
        elif node is not None and node not in nodes:
            yield Fault(key, f"there is no node '{node}' with a pressure to measure; {suggest(node, nodes)}")


def _unfed(graph: nx.MultiDiGraph) -> Iterator[Fault]:
    parts = {name: part for name, part in graph.nodes(data="part") if part is not None}
    ways = nx.DiGraph()
    ways.add_nodes_from(parts)
    for start, end, port in graph.edges(data="port"):
        if port in HYDRAULIC and TANK not in (start, end):
            ways.add_edge(start, end)
            if any(parts[each].is_two_way for each in (start, end) if each in parts):
                ways.add_edge(end, start)
    fed = {name for source, part in parts.items() if part.is_source for name in nx.descendants(ways, source)}
    for name, part in parts.items():
        if part.needs_source and name not in fed:
            yield Fault(
                dotted(name, "from"), "no path leads here from a pump or pressure_source; check from and to on the way"
            )
