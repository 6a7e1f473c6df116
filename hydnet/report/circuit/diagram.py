"""The circuit diagram of a model."""

from typing import Any

import networkx as nx
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hydnet.network.model import Model
from hydnet.parts import Part
from hydnet.parts.base.ledger import TANK
from hydnet.report.circuit.layout import Passing, arrange
from hydnet.report.circuit.symbols import TANK_SYMBOL, Stroke, symbol_of
from hydnet.report.figures import COLOURS, INK, MUTED, new_figure, plain
from hydnet.tables.parameters import Parameter, entries

# In inches.
_COLUMN, _ROW, _SYMBOL, _LANE, _LETTER = 1.7, 0.66, 0.19, 0.14, 0.08
_OIL = COLOURS[0]
_LONGEST_LABEL = 21


def plot_circuit(model: Model) -> Figure:
    graph = arrange(model)
    places = _places(graph)
    left, right = (extreme(x for x, _ in places.values()) for extreme in (min, max))
    bottom, top = (extreme(y for _, y in places.values()) for extreme in (min, max))
    x_range, y_range = (left - 0.5, right + _COLUMN), (bottom - 0.6, top + 0.6)
    figure, [axes] = new_figure(size=(x_range[1] - x_range[0], y_range[1] - y_range[0]))
    figure.set_layout_engine("none")
    axes.set(xlim=x_range, ylim=y_range, position=(0, 0, 1, 1))
    axes.set_axis_off()

    reach = {name: [x] for name, (x, _) in places.items() if graph.nodes[name]["bar"]}
    for upper, lower, hydraulic in graph.edges(data="hydraulic"):
        ends = _draw_line(axes, graph, places, (upper, lower), hydraulic)
        for name, x in zip((upper, lower), ends, strict=True):
            reach.get(name, []).append(x)
    for name, data in graph.nodes(data=True):
        if data["bar"]:
            _draw_bar(axes, name, data["part"], reach[name][1:] or reach[name], places[name][1])
        elif not isinstance(name, Passing):
            _draw_part(axes, name, data, *places[name], is_crowded=bool(_outlets(graph, name)))
    return figure


def _places(graph: nx.DiGraph) -> dict[Any, tuple[float, float]]:
    """Bars of one row each get a lane of their own, since they may run side by side."""
    places, lanes = {}, dict[int, list[str]]()
    for name, data in sorted(graph.nodes(data=True), key=lambda item: item[1]["part"] is not None):
        if data["bar"]:
            lanes.setdefault(data["row"], []).append(name)
    for name, data in graph.nodes(data=True):
        bars = lanes.get(data["row"], [])
        widening = sum(len(others) - 1 for row, others in lanes.items() if row < data["row"])
        lane = bars.index(name) if name in bars else 0
        places[name] = (_COLUMN * data["column"], -_ROW * data["row"] - 2 * _LANE * (widening + lane))
    return places


def _outlets(graph: nx.DiGraph, name: Any) -> list[Any]:
    """Where a part's oil goes, from left to right."""
    lower = [other for other, edge in graph.succ[name].items() if edge["hydraulic"] and graph.nodes[name]["part"]]
    return sorted(lower, key=lambda other: graph.nodes[other]["column"])


def _draw_line(
    axes: Axes, graph: nx.DiGraph, places: dict[Any, Any], edge: tuple[Any, Any], hydraulic: bool
) -> tuple[float, float]:
    """Returns how far right its two ends lie."""
    (x0, y0), (x1, y1) = places[edge[0]], places[edge[1]]
    # Each port of a valve has a line of its own.
    outlets = _outlets(graph, edge[0])
    port = outlets.index(edge[1]) if edge[1] in outlets else 0
    x0 += port * 0.6 * _SYMBOL
    upper, lower = (graph.nodes[name] for name in edge)
    x0, x1 = (x1 if upper["bar"] else x0), (x0 if lower["bar"] else x1)
    y0 -= _SYMBOL if upper["part"] and not upper["bar"] else 0
    y1 += _SYMBOL if lower["part"] and not lower["bar"] else 0
    style: Any = (
        {"color": _OIL, "linewidth": 1.3} if hydraulic else {"color": MUTED, "linewidth": 1.0, "linestyle": "--"}
    )
    turn = y0 - (0.45 - 0.12 * port) * _ROW
    axes.plot([x0, x0, x1, x1], [y0, turn, turn, y1] if x0 != x1 else [y0, y0, y1, y1], **style)
    for data, point in ((upper, (x0, y0)), (lower, (x1, y1))):
        if data["bar"] and hydraulic:
            axes.plot(*point, "o", color=_OIL, markersize=4)
    return x0, x1


def _draw_bar(axes: Axes, name: str, body: Part | None, joints: list[float], y: float) -> None:
    left, right = min(joints), max(joints)
    if body is None:
        axes.plot([left, right], [y, y], color=_OIL, linewidth=1.3)
        axes.text(right + 0.08, y, plain(name), color=_OIL, fontsize=9, style="italic", va="center")
    else:
        label = ", ".join([name, *_chief_values(body)[:1]])
        end = max(right + 0.4, left - 0.4 + _LETTER * (len(label) + 2))
        axes.fill_between([left - 0.4, end], y - 0.13, y + 0.13, facecolor="#dde2e8", edgecolor=MUTED, zorder=3)
        axes.text(
            (left - 0.4 + end) / 2, y, plain(label), color=INK, fontsize=9, weight="bold", ha="center", va="center"
        )


def _draw_part(axes: Axes, name: str, data: dict[str, Any], x: float, y: float, is_crowded: bool) -> None:
    part = data["part"]
    for stroke in symbol_of(part):
        _draw_stroke(axes, stroke, x, y, INK)
    title = name[:_LONGEST_LABEL] + (f" +{data['count'] - 1}" if data["count"] > 1 else "")
    lines = [part.type_name.replace("_", " "), *_chief_values(part)]
    axes.text(x + 1.5 * _SYMBOL, y + 0.12, plain(title), fontsize=9, weight="bold", color=INK, va="bottom")
    axes.text(x + 1.5 * _SYMBOL, y + 0.10, plain("\n".join(lines)), fontsize=7.5, color=MUTED, va="top")

    # A bearing drains to the tank unless it says otherwise, and its body lies where that would be drawn.
    for node, way in ((data["above"], 1), (data["below"], -1)):
        beside = -0.7 * _SYMBOL if part.needs_source else -0.9 * _SYMBOL if is_crowded and way < 0 else 0.0
        if node and not (node == TANK and part.needs_source):
            end = y + way * 2.0 * _SYMBOL
            axes.plot([x + beside] * 2, [y + way * _SYMBOL, end], color=_OIL, linewidth=1.3)
            if node == TANK:
                _draw_stroke(axes, TANK_SYMBOL, x + beside, end + (0.04 if way > 0 else -0.01), _OIL)
            else:
                axes.text(
                    x + beside, end, plain(f"to {node}"), color=_OIL, fontsize=8, style="italic", ha="center", va="top"
                )


def _draw_stroke(axes: Axes, stroke: Stroke, x: float, y: float, colour: str) -> None:
    axes.plot([x + _SYMBOL * u for u, _ in stroke], [y + _SYMBOL * v for _, v in stroke], color=colour, linewidth=1.2)


def _chief_values(part: Part) -> list[str]:
    """The first two quantities that the user gave, or for a bearing its pockets and what feeds them."""
    values = dict(entries(part))
    if restrictor := values.get("restrictor.type"):
        count = sum(key.endswith(".restrictor.type") for key in values)
        return [f"{count} × " * (count > 1) + restrictor.type_name.replace("_", " ")]
    given = ((key, entry) for key, entry in values.items() if key in part.given() and isinstance(entry, Parameter))
    shown = [(key.replace("_", " "), entry.kind.format(entry.value)) for key, entry in given if entry.value]
    return [f"{key} {value}" if len(key + value) < _LONGEST_LABEL else value for key, value in shown[:2]]
