"""The circuit as it is drawn: restrictors as parts of their own, and like branches once, with their count."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from textwrap import wrap
from typing import Any

import networkx as nx

from hydnet.facade import internals
from hydnet.network.graph import HYDRAULIC
from hydnet.network.model import Model
from hydnet.parts import Part
from hydnet.parts.base.ledger import TANK
from hydnet.parts.base.part import Port
from hydnet.parts.bearings.bearing import Bearing
from hydnet.parts.logic.switch import Switch
from hydnet.report.text import typeset
from hydnet.tables.parameters import Parameter, entries

_FEWEST_MERGED = 3
_LONGEST_LINE = 26


@dataclass(frozen=True)
class Item:
    """A part with the lines of text beside it, or without a part a node. It stands for all of `names`."""

    names: tuple[str, ...]
    part: Part | None = None
    lines: tuple[str, ...] = ()
    count: int = 1


def branches(model: Model) -> nx.DiGraph:
    """Each vertex has its `item`. An edge points the way the oil is meant to flow, and has the `key` of its port.

    The tank is no vertex. A part lists the keys of the ports that come from it as `above`, and those that go to it
    as `below`, each with the node's name.
    """
    graph = nx.DiGraph()
    for name, part in model.parts.items():
        count = len(internals(model).copies(name)) or 1
        graph.add_node(name, item=Item((name,), part, _lines(part), count), above={}, below={})
    joined = {node.partition(".")[0] for part in model.parts.values() for _, _, node in _ports(part)}
    for name, part in model.parts.items():
        ports = list(_ports(part))
        if isinstance(part, Bearing) and (name in joined or any(each.restrictor for each in part.each or (part,))):
            _add_pockets(graph, name, part)
            ports = [each for each in ports if each[1] is not Port.INLET]
        for key, port, node in ports:
            _join(graph, name, key, port, _node(node, model))
    return _merged(graph)


def _ports(part: Part) -> list[tuple[str, Port, str]]:
    return [(key, port, node) for key, port, node in part.ports() if node and port in HYDRAULIC]


def _node(name: str, model: Model) -> str:
    """All pockets of a bearing are drawn as one node."""
    owner = name.partition(".")[0]
    return f"{owner}.*" if owner in model.parts or "." in name else name


def _join(graph: nx.DiGraph, name: Any, key: str, port: Port, node: str) -> None:
    if node == TANK:
        graph.nodes[name]["above" if port is Port.INLET else "below"][key] = node
        return
    if node not in graph:
        graph.add_node(node, item=Item((node,)), above={}, below={})
    graph.add_edge(*((node, name) if port is Port.INLET else (name, node)), key=key)


def _add_pockets(graph: nx.DiGraph, name: str, bearing: Bearing) -> None:
    pockets = bearing.each or (bearing,)
    restrictors = {_lines(each.restrictor): each.restrictor for each in pockets if each.restrictor}
    counts = Counter(_lines(each.restrictor) for each in pockets if each.restrictor)
    _join(graph, name, "pockets", Port.INLET, f"{name}.*")
    for number, (lines, restrictor) in enumerate(restrictors.items()):
        graph.add_node((name, number), item=Item(("restrictor",), restrictor, lines, counts[lines]), above={}, below={})
        _join(graph, (name, number), "from", Port.INLET, bearing.inlet or TANK)
        _join(graph, (name, number), "to", Port.OUTLET, f"{name}.*")
    if bearing.inlet and counts.total() < len(pockets):
        _join(graph, name, "from", Port.INLET, bearing.inlet)


def _lines(part: Part) -> tuple[str, ...]:
    """Its type, the first two quantities that the user gave, and what it is joined to other than by a line."""
    lines = [part.type_name.replace("_", " ")]
    if isinstance(part, Bearing):
        lines += [f"{count} pockets" for count in [part.pocket_count() or 1] if count > 1]
    elif isinstance(part, Switch):
        lines += wrap(f"on: {typeset(part.on)}", _LONGEST_LINE + 6, max_lines=3)
    else:
        given = ((key, each) for key, each in entries(part) if key in part.given() and isinstance(each, Parameter))
        values = [(key.replace("_", " "), typeset(each.kind.format(each.value))) for key, each in given if each.value]
        lines += [f"{key} {value}" if len(key + value) < _LONGEST_LINE else value for key, value in values[:2]]
    for key, port, target in part.ports():
        if target and (port not in HYDRAULIC or target.rpartition(".")[2].isdecimal()):
            lines.append(f"{key}: {target}")
    return tuple(lines)


def _merged(graph: nx.DiGraph) -> nx.DiGraph:
    """Vertices are alike if they read the same and their neighbours are alike: colour refinement."""
    colours: dict[Any, Any] = {
        name: (data["item"].lines, data["item"].count, *map(tuple, (data["above"], data["below"])))
        for name, data in graph.nodes(data=True)
    }
    while True:
        numbers = {colour: number for number, colour in enumerate(dict.fromkeys(colours.values()))}
        finer = {
            name: (
                numbers[colours[name]],
                *(
                    tuple(sorted((numbers[colours[other]], edge["key"]) for other, edge in side[name].items()))
                    for side in (graph.pred, graph.succ)
                ),
            )
            for name in graph
        }
        if len(set(finer.values())) == len(numbers):
            break
        colours = finer

    alike = defaultdict(list)
    for name in graph:
        alike[colours[name]].append(name)
    firsts: dict[Any, Any] = {}
    for first, *others in (names for names in alike.values() if len(names) >= _FEWEST_MERGED):
        items = [graph.nodes[name]["item"] for name in (first, *others)]
        names = tuple(name for item in items for name in item.names)
        graph.nodes[first]["item"] = replace(items[0], names=names, count=sum(item.count for item in items))
        firsts |= dict.fromkeys(others, first)
    for start, end, key in list(graph.edges(data="key")):
        graph.add_edge(firsts.get(start, start), firsts.get(end, end), key=key)
    graph.remove_nodes_from(firsts)
    return graph
