"""One look for all plots. Figures are made without pyplot and without rcParams, so nothing global is touched."""

import io
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hydnet.units import Kind

INK, MUTED, GRID = "#1d2733", "#5f6b7a", "#e3e7ec"
GOOD, BAD = "#1b7f4b", "#c0322b"
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#6a5acd", "#7f7f7f")
"""After Okabe and Ito: they stay apart for colour-blind readers."""


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """Lets a notebook show it although pyplot has never seen it."""
        return png(self)


def new_figure(
    rows: int = 1, columns: int = 1, size: tuple[float, float] = (9.0, 4.0), **subplots: Any
) -> tuple[Figure, list[Axes]]:
    """A figure of this size in inches, and its axes row by row."""
    figure = _Figure(figsize=size, layout="constrained")
    panels = list(figure.subplots(rows, columns, squeeze=False, **subplots).flat)
    for axes in panels:
        axes.set_prop_cycle(color=COLOURS)
        axes.grid(color=GRID, linewidth=0.8)
        axes.set_axisbelow(True)
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[["left", "bottom"]].set_color(MUTED)
        axes.tick_params(colors=MUTED, labelcolor=INK, labelsize=9)
    return figure, panels


def plain(text: str) -> str:
    """Users' text for a plot: never mathtext, and never hidden from a legend by a leading underscore."""
    return ("\u200b" if text.startswith("_") else "") + text.replace("$", r"\$")


def axis_label(name: str, kind: Kind) -> str:
    return plain(f"{name} [{kind.unit}]" if kind.unit else name)


def legend_beside(axes: Axes) -> None:
    axes.legend(loc="upper left", bbox_to_anchor=(1.005, 1.0), frameon=False, fontsize=8.5, borderaxespad=0)


def svg(figure: Figure) -> bytes:
    return _saved(figure, format="svg", metadata={"Date": None})


def png(figure: Figure) -> bytes:
    return _saved(figure, format="png", dpi=130)


def _saved(figure: Figure, **options: Any) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, **options)
    return content.getvalue()
