"""A chart as the JSON that Plotly draws in a browser, where it can be zoomed."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from html import escape
from itertools import accumulate
from typing import Any

import numpy as np

from hydnet.laws.maths import Array
from hydnet.report.charts.chart import Axis, Band, Bars, Cells, Chart, Curve, Flag, Mark, Note, Panel, Rule, Shade
from hydnet.report.charts.thinning import bends
from hydnet.report.colours import GRID, INK, MUTED, WHITE
from hydnet.report.text import typeset

Json = dict[str, Any]

_DASHES = {"solid": "solid", "dashed": "dash", "dotted": "dot", "dashdot": "dashdot", "none": "solid"}
_SYMBOLS = {
    "circle": ("circle", 6),
    "dot": ("circle", 4),
    "cross": ("x-thin-open", 7),
    "up": ("triangle-up", 6),
    "down": ("triangle-down", 6),
    "star": ("star", 14),
    "ring": ("circle-open", 15),
    "square": ("square-open", 14),
    "diamond": ("diamond-open", 14),
}
_PIXELS_TO_THE_INCH, _LANE = 66, 13


def plotly_figure(chart: Chart, ghost: Chart | None = None) -> Json:
    """The curves of the `ghost` lie faintly beneath those of the panels that have the same axes."""
    lanes = max((mark.lane + 1 for panel in chart.panels for mark in panel.marks if isinstance(mark, Flag)), default=0)
    top = max(_LANE * lanes + 6, 22)
    height = _PIXELS_TO_THE_INCH * chart.size[1]
    layout: Json = {
        "height": height + top,
        "margin": {"l": 54, "r": 10, "t": top, "b": 40},
        "font": {"size": 11, "color": INK},
        "plot_bgcolor": WHITE,
        "barmode": "overlay",
        "shapes": [],
        "annotations": [],
        # Zoom and hidden curves outlast an edit, for as long as the axes are the same.
        "uirevision": repr([_identity(panel) for panel in chart.panels]),
    }
    earlier = {_identity(panel): panel for panel in (ghost.panels if ghost else ())}
    data: list[Json] = []
    for number, (panel, across, up) in enumerate(_places(chart, height)):
        drawn = _PanelJson(panel, str(number + 1) * bool(number), layout)
        drawn.add_axes(across, up, is_shared=chart.shares_x, is_lowest=chart.is_lowest(number))
        if chart.legend == "beside":
            drawn.add_legend({"x": 1.01, "y": up[1], "yanchor": "top", "maxheight": max(up[1] - up[0], 0.1)})
        if before := earlier.get(_identity(panel)):
            data += [drawn.ghost(mark) for mark in before.marks if isinstance(mark, Curve) and mark.dashes != "dashed"]
        data += [trace for mark in panel.marks for trace in drawn.traces(mark)]
    if chart.legend == "below":
        layout["legend"] = {"orientation": "h", "y": -50 / height, "yanchor": "top"}
    return {"data": data, "layout": layout, "config": {"displaylogo": False, "modeBarButtonsToRemove": ["toImage"]}}


def _identity(panel: Panel) -> tuple[str, ...]:
    return panel.x.label, panel.y.label, panel.title, panel.x.scale, panel.y.scale


def _places(chart: Chart, height: float) -> Iterator[tuple[Panel, list[float], list[float]]]:
    """Each panel with the shares of the width and the height that it lies between."""
    gap = (14 if chart.shares_x and not any(panel.title for panel in chart.panels[1:]) else 62) / height
    heights = np.array([panel.height for panel in chart.panels[:: chart.columns]])
    tops = [1.0, *(1 - share for share in accumulate((1 + gap) * heights / heights.sum()))]
    for number, panel in enumerate(chart.panels):
        row, column = divmod(number, chart.columns)
        across = [(column + 0.3 * bool(column)) / chart.columns, (column + 1) / chart.columns]
        yield panel, across, [max(float(tops[row + 1] + gap), 0.0), float(tops[row])]


def _text(text: str) -> str:
    """Plotly reads tags in any text."""
    return escape(typeset(text), quote=False)


def _scaling(axis: Axis) -> Callable[[Any], Array]:
    """Plotly has no scale that is logarithmic on both sides of zero, so the values are bent instead."""
    if axis.scale == "symlog":
        return lambda values: np.arcsinh(np.asarray(values, dtype=float) / axis.linear_within)
    return lambda values: np.asarray(values, dtype=float)


class _PanelJson:
    def __init__(self, panel: Panel, number: str, layout: Json) -> None:
        self._panel, self._number, self._layout = panel, number, layout
        self._scalings = {"x": _scaling(panel.x), "y": _scaling(panel.y)}
        self._common: Json = {"xaxis": f"x{number}", "yaxis": f"y{number}"}

    def add_axes(self, across: list[float], up: list[float], is_shared: bool, is_lowest: bool) -> None:
        panel, number = self._panel, self._number
        x = self._axis("x", panel.x if is_lowest or not is_shared else replace(panel.x, label=""))
        x |= {"showticklabels": is_lowest} | ({"matches": "x"} if number else {}) if is_shared else {}
        y = self._axis("y", panel.y) | ({"scaleanchor": f"x{number}"} if panel.has_equal_scales else {})
        self._layout[f"xaxis{number}"] = x | {"domain": across, "anchor": f"y{number}"}
        self._layout[f"yaxis{number}"] = y | {"domain": up, "anchor": f"x{number}"}
        if panel.title:
            self._annotate(panel.title, INK, x=0, y=1, xref=f"x{number} domain", yref=f"y{number} domain")

    def add_legend(self, place: Json) -> None:
        self._common["legend"] = name = f"legend{self._number}"
        self._layout[name] = place | {"font": {"size": 10}, "tracegroupgap": 0}

    def ghost(self, curve: Curve) -> Json:
        [trace] = self.traces(replace(curve, width=curve.width + 1.5))
        return trace | {"opacity": 0.22, "showlegend": False, "hoverinfo": "skip", "meta": "ghost"}

    def traces(self, mark: Mark) -> Iterator[Json]:
        """Rules, shades and texts go into the layout."""
        label = _text(getattr(mark, "label", ""))
        common = self._common | {"name": label, "showlegend": bool(label)}
        match mark:
            case Curve():
                mode = "+".join(["lines"] * (mark.dashes != "none") + ["markers"] * bool(mark.symbol))
                symbol, size = _SYMBOLS.get(mark.symbol, ("circle", 0))
                line = {"color": mark.colour, "width": mark.width, "dash": _DASHES[mark.dashes]}
                marker = {"color": mark.colour, "symbol": symbol, "size": size}
                points = self._points(mark.x, mark.y) if mark.symbol else self._line(mark.x, mark.y)
                yield common | points | {"mode": mode, "line": line, "marker": marker}
            case Band():
                low, high = self._line(mark.x, mark.low), self._line(mark.x, mark.high)
                outline = {axis: np.r_[low[axis], high[axis][::-1]] for axis in "xy"}
                fill = {"mode": "none", "fill": "toself", "fillcolor": f"{mark.colour}33", "hoverinfo": "skip"}
                yield common | outline | fill
            case Bars():
                bars = self._points(*((mark.sizes, mark.places) if mark.level else (mark.places, mark.sizes)))
                look: Json = {
                    "orientation": "h" if mark.level else "v",
                    "width": mark.width,
                    "marker": {"color": mark.colour},
                }
                yield common | bars | look | {"type": "bar"}
            case Cells():
                for state, (name, colour) in enumerate(mark.colours.items()):
                    if state in mark.states:
                        cells = {"z": np.where(mark.states == state, 1, None).T.tolist(), "xgap": 1, "ygap": 1}  # type: ignore[call-overload]
                        look = {"colorscale": [[0, colour], [1, colour]], "showscale": False, "hoverinfo": "name"}
                        yield common | cells | look | {"type": "heatmap", "name": name, "showlegend": True}
            case Rule():
                line = {"color": mark.colour, "width": 1, "dash": _DASHES[mark.dashes]}
                self._span(
                    mark.axis, mark.value, mark.value, type="line", line=line, name=label, showlegend=bool(label)
                )
            case Shade():
                ends = mark.value, self._furthest(mark.axis, mark.side)
                self._span(mark.axis, *ends, type="rect", fillcolor=mark.colour, opacity=0.07, line={"width": 0})
            case Note():
                at = {"x": self._place("x", mark.x), "y": self._place("y", mark.y)}
                centred = {"yanchor": "middle"} if mark.side == "centre" else {}
                self._annotate(mark.text, mark.colour, mark.side, **at, **centred)
            case Flag():
                at = {"x": self._place("x", mark.x), "y": 1}
                self._annotate(mark.text, mark.colour, mark.side, **at, yref="y domain", yshift=_LANE * mark.lane)

    def _axis(self, name: str, axis: Axis) -> Json:
        json: Json = {"title": {"text": _text(axis.label), "standoff": 4}, "gridcolor": GRID, "linecolor": MUTED}
        json |= {
            "type": "log" if axis.scale == "log" else "linear",
            "zeroline": False,
            "exponentformat": "none",
            "automargin": True,
        }
        if axis.limits != (None, None):
            json["range"] = [None if limit is None else self._place(name, limit) for limit in axis.limits]
        ticks = axis.ticks
        if axis.scale == "symlog":
            decades = [axis.linear_within * 10.0**power for power in range(12)]
            ticks = {value: f"{value:g}" for value in (0.0, *decades, *np.negative(decades).tolist())}
        if ticks is not None:
            json |= {"tickvals": self._scalings[name](list(ticks)).tolist(), "ticktext": [*map(_text, ticks.values())]}
        return json

    def _points(self, x: Any, y: Any) -> Json:
        return {"x": np.ascontiguousarray(self._scalings["x"](x)), "y": np.ascontiguousarray(self._scalings["y"](y))}

    def _line(self, x: Any, y: Any) -> Json:
        """A browser takes longer to read all the solver's samples than the solver does to make them."""
        points = self._points(x, y)
        if "log" in (self._panel.x.scale, self._panel.y.scale):
            return points
        kept = bends(points["x"], points["y"])
        return {axis: values[kept] for axis, values in points.items()}

    def _place(self, name: str, value: float) -> float:
        """On a logarithmic axis, Plotly takes limits and the places of texts as exponents."""
        is_log = getattr(self._panel, name).scale == "log"
        return float(np.log10(value) if is_log else self._scalings[name](value))

    def _furthest(self, name: str, side: int) -> float:
        """The limit on one side, or else the last point there, since a shape would widen the axis."""
        limit = getattr(self._panel, name).limits[side > 0]
        values = [
            0.0,
            *(
                np.nanmax(side * np.asarray(getattr(m, name)), initial=0.0)
                for m in self._panel.marks
                if isinstance(m, Curve)
            ),
        ]
        return side * float(max(values)) if limit is None else limit

    def _span(self, axis: str, start: float, end: float, **options: Any) -> None:
        other = "y" if axis == "x" else "x"
        along = {f"{axis}{n}": float(self._scalings[axis](value)) for n, value in enumerate((start, end))}
        frames = {f"{axis}ref": f"{axis}{self._number}", f"{other}ref": f"{other}{self._number} domain"}
        legend = {"legend": self._common.get("legend", "legend")}
        self._layout["shapes"].append(along | frames | {f"{other}0": 0, f"{other}1": 1} | legend | options)

    def _annotate(self, text: str, colour: str, side: str = "right", **options: Any) -> None:
        anchor = {"left": "right", "centre": "center", "right": "left"}[side]
        usual = {"xref": f"x{self._number}", "yref": f"y{self._number}", "xanchor": anchor, "yanchor": "bottom"}
        look = {"text": _text(text), "showarrow": False, "font": {"size": 10, "color": colour}, "borderpad": 0}
        self._layout["annotations"].append(usual | look | options)
