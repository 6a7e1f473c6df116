"""A chart as a Matplotlib figure. It is made without pyplot and without rcParams, so nothing global is touched."""

import io
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis as DrawnAxis
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from hydnet.report.charts.chart import Axis, Band, Bars, Cells, Chart, Curve, Flag, Mark, Note, Panel, Rule, Shade
from hydnet.report.charts.fonts import families_for
from hydnet.report.charts.thinning import bends
from hydnet.report.colours import GRID, INK, MUTED
from hydnet.report.text import typeset

_HOLLOW = {"markersize": 12, "markerfacecolor": "none", "markeredgewidth": 2}
_SYMBOLS: dict[str, dict[str, Any]] = {
    "": {},
    "circle": {"marker": "o", "markersize": 4},
    "dot": {"marker": ".", "markersize": 5},
    "cross": {"marker": "x", "markersize": 5, "markeredgewidth": 1.4},
    "up": {"marker": "^", "markersize": 4},
    "down": {"marker": "v", "markersize": 4},
    "star": {"marker": "*", "markersize": 13},
    "ring": {"marker": "o"} | _HOLLOW,
    "square": {"marker": "s"} | _HOLLOW,
    "diamond": {"marker": "D"} | _HOLLOW,
}
_SMALL, _LANE = 8.5, 11.5
_MOST_OUTLINED_CELLS = 150
_FEW_DECADES = 3.3


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """Lets a notebook show it although pyplot has never seen it."""
        return png(self)


def figure_of(chart: Chart) -> Figure:
    figure = _Figure(figsize=chart.size, layout="constrained")
    heights = [panel.height for panel in chart.panels[:: chart.columns]]
    grid = figure.subplots(chart.rows, chart.columns, squeeze=False, sharex=chart.shares_x, height_ratios=heights)
    for number, axes in enumerate(grid.flat):
        if number >= len(chart.panels):
            axes.remove()
            continue
        _draw_panel(axes, chart.panels[number], with_x_label=chart.is_lowest(number) or not chart.shares_x)
        if chart.legend == "beside":
            _legend(axes, [axes], loc="upper left", bbox_to_anchor=(1.005, 1.0), borderaxespad=0, labelspacing=0.3)
    if chart.legend == "below":
        _legend(figure, figure.axes, loc="outside lower center")
    figure.align_ylabels()
    return figure


def svg(figure: Figure) -> bytes:
    return _saved(figure, format="svg", metadata={"Date": None})


def png(figure: Figure) -> bytes:
    return _saved(figure, format="png", dpi=130)


def _saved(figure: Figure, **options: Any) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, **options)
    return content.getvalue()


def _plain(text: str) -> str:
    """Users' text for a plot: never mathtext, and never hidden from a legend by a leading underscore."""
    return ("\u200b" if text.startswith("_") else "") + typeset(text).replace("$", r"\$")


def _legend(owner: Axes | Figure, panels: list[Axes], **options: Any) -> None:
    entries = {
        label: handle for axes in panels for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries:
        columns = 1 if isinstance(owner, Axes) else max(1, 110 // (max(map(len, entries)) + 8))
        font = {"size": _SMALL, "family": families_for("".join(entries))}
        owner.legend(entries.values(), entries, frameon=False, prop=font, ncols=columns, **options)


def _draw_panel(axes: Axes, panel: Panel, with_x_label: bool) -> None:
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(MUTED)
    axes.tick_params(colors=MUTED, labelcolor=INK, labelsize=9)
    for name, axis in (("x", panel.x), ("y", panel.y)):
        options = {"linthresh": axis.linear_within} if axis.scale == "symlog" else {}
        getattr(axes, f"set_{name}scale")(axis.scale, **options)
    for mark in panel.marks:
        _draw(axes, mark)
    axes.set(
        **{key: axis.limits for key, axis in (("xlim", panel.x), ("ylim", panel.y)) if axis.limits != (None, None)}
    )
    for mark in (mark for mark in panel.marks if isinstance(mark, Shade)):
        limits = getattr(axes, f"get_{mark.axis}lim")()
        span = axes.axvspan if mark.axis == "x" else axes.axhspan
        span(mark.value, limits[mark.side > 0], color=mark.colour, alpha=0.07, linewidth=0)
    _dress(axes.xaxis, panel.x, with_x_label)
    _dress(axes.yaxis, panel.y, True)
    if panel.title:
        axes.set_title(_plain(panel.title), loc="left", fontsize=9.5, color=INK, family=families_for(panel.title))
    if panel.has_equal_scales:
        axes.set_aspect("equal", adjustable="datalim")


def _dress(drawn: DrawnAxis, axis: Axis, with_label: bool) -> None:
    if with_label:
        drawn.set_label_text(_plain(axis.label), fontsize=9.5, family=families_for(axis.label))
    if axis.ticks is not None:
        family = families_for("".join(axis.ticks.values()))
        drawn.set_ticks(list(axis.ticks), list(map(_plain, axis.ticks.values())), family=family)
        return
    drawn.grid(True, color=GRID, linewidth=0.8)
    if axis.scale == "linear":
        drawn.get_major_formatter().set_useOffset(False)  # type: ignore[attr-defined]
        return
    drawn.set_major_formatter(StrMethodFormatter("{x:g}"))
    drawn.set_minor_formatter(NullFormatter())
    if axis.scale == "log" and np.ptp(np.log10(drawn.get_view_interval())) < _FEW_DECADES:
        drawn.set_major_locator(LogLocator(subs=(1, 2, 5)))


def _draw(axes: Axes, mark: Mark) -> None:
    label = _plain(getattr(mark, "label", "")) or None
    match mark:
        case Curve():
            style: Any = {"color": mark.colour, "linestyle": mark.dashes, "linewidth": mark.width}
            axes.plot(mark.x, mark.y, label=label, **style, **_SYMBOLS[mark.symbol])
        case Band():
            x, low, high = map(np.asarray, (mark.x, mark.low, mark.high))
            is_linear = axes.get_xscale() == axes.get_yscale() == "linear"
            kept = np.union1d(bends(x, low), bends(x, high)) if is_linear else slice(None)
            axes.fill_between(x[kept], low[kept], high[kept], label=label, color=mark.colour, alpha=0.2, linewidth=0)
        case Rule():
            line = axes.axvline if mark.axis == "x" else axes.axhline
            line(mark.value, label=label, color=mark.colour, linestyle=mark.dashes, linewidth=0.9)
        case Bars():
            (axes.barh if mark.level else axes.bar)(mark.places, mark.sizes, mark.width, label=label, color=mark.colour)
        case Cells():
            _draw_cells(axes, mark)
        case Note():
            shift = {"left": (-4, 5), "centre": (0, -3), "right": (5, 5)}[mark.side]
            _annotate(axes, mark, (mark.x, mark.y), "data", shift)
        case Flag():
            shift = (-2 if mark.side == "left" else 2, round(4 + _LANE * mark.lane))
            pole = {"arrowstyle": "-", "color": mark.colour, "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0}
            pole |= {"relpos": (float(mark.side == "left"), 0.5), "patchA": None}
            _annotate(axes, mark, (mark.x, 1), ("data", "axes fraction"), shift, arrowprops=pole)


def _annotate(axes: Axes, mark: Note | Flag, at: Any, frame: Any, shift: tuple[int, int], **options: Any) -> None:
    anchor = {"left": "right", "centre": "center", "right": "left"}[mark.side]
    font: Any = {"fontsize": _SMALL, "color": mark.colour, "family": families_for(mark.text)}
    axes.annotate(_plain(mark.text), at, shift, frame, "offset points", ha=anchor, **font, **options)


def _draw_cells(axes: Axes, cells: Cells) -> None:
    edges = (np.arange(count + 1) - 0.5 for count in cells.states.shape)
    is_coarse = cells.states.size <= _MOST_OUTLINED_CELLS
    style: dict[str, Any] = {"edgecolors": "white", "linewidth": 1} if is_coarse else {"rasterized": True}
    colours = ListedColormap(list(cells.colours.values()))
    axes.pcolormesh(*edges, cells.states.T, cmap=colours, vmin=-0.5, vmax=len(cells.colours) - 0.5, **style)
    for state, (label, colour) in enumerate(cells.colours.items()):
        if state in cells.states:
            axes.fill([], [], color=colour, label=label)
