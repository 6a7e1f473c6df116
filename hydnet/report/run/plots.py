"""A run's signals over time, with its events and limits marked."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hydnet.analysis.transient.events import Occurrence
from hydnet.analysis.transient.result import Result
from hydnet.facade import internals
from hydnet.parts.base.ledger import TANK
from hydnet.report.figures import BAD, GOOD, MUTED, axis_label, legend_beside, new_figure, plain
from hydnet.units import TEMPERATURE, Kind

_MOST_LINES = 8
_MOST_MARKS = 12
_LABEL_WIDTH = 0.03
"""The share of the time axis that a slanted label takes."""
_EVENT_COLOURS = {"touchdown": BAD, "accumulator_empty": BAD, "standstill": GOOD, "lift_off": GOOD}
_TIME_UNITS = ((3 * 3600.0, 3600.0, "h"), (900.0, 60.0, "min"), (0.5, 1.0, "s"), (0.0, 1e-3, "ms"))


@dataclass(frozen=True)
class _Panel:
    """Signals of one kind. Each of `bands` is drawn as the span of its signals, under one label."""

    title: str
    signals: list[str]
    bands: tuple[tuple[str, list[str]], ...] = ()


def plot_run(result: Result, signals: Sequence[str] | None = None) -> Figure:
    panels = (
        _usual_panels(result)
        if signals is None
        else _panels_by_kind(result, [signals] if isinstance(signals, str) else signals)
    )
    figure, all_axes = new_figure(len(panels), size=(9.5, 1.2 + 1.75 * len(panels)), sharex=True)
    seconds, time_unit = next((size, unit) for least, size, unit in _TIME_UNITS if result.time[-1] >= least)
    for axes, panel in zip(all_axes, panels, strict=True):
        _draw(axes, panel, result, seconds)
    _mark_events(all_axes, result, seconds)
    all_axes[-1].set_xlabel(f"time [{time_unit}]")
    all_axes[-1].set_xlim(0, result.time[-1] / seconds or 1)
    figure.align_ylabels()
    return figure


def _usual_panels(result: Result) -> list[_Panel]:
    """What tells the story of most runs, then whatever else is checked or changed."""
    model, ledger = result.scenario.model, internals(result).solution.system.ledger
    nodes = [name for name, part in model.graph.nodes(data="part") if part is None and name != TANK]
    pockets: dict[str, list[str]] = {}
    for film in ledger.films:
        pockets.setdefault(film.bearing, []).append(f"{film.pocket}.pressure")

    def existing(owners: Sequence[str], key: str, varying: bool = False) -> list[str]:
        names = [f"{owner}.{key}" for owner in owners if f"{owner}.{key}" in result.signals]
        return [name for name in names if not varying or abs(result[name]).max() > 0]

    sources = [name for name, part in model.parts.items() if part.is_source]
    stores = [name for name in model.parts if f"{name}.oil_volume" in result.signals]
    volumes = existing(stores, "oil_volume")
    checked = [name for check in internals(result).solution.plan.checks for name in check.require.signals]
    thermometers = [
        name for name in existing(["oil", *nodes, *model.parts], "temperature") if name.partition(".")[0] not in stores
    ]
    panels = [
        _Panel("pressure", existing(nodes, "pressure", varying=True), tuple(pockets.items())),
        _Panel("least gap", existing(list(pockets), "min_gap")),
        *(
            _Panel("speed", group.signals)
            for group in _panels_by_kind(result, existing(list(ledger.bodies), "speed", True))
        ),
        _Panel("flow", existing([*sources, *stores, *pockets], "flow")),
        # A large tank would flatten the curves of the stores that are checked.
        _Panel("stored oil", [name for name in volumes if name in checked]),
        _Panel("stored oil", [name for name in volumes if name not in checked]),
        _Panel("temperature", [name for name in thermometers if result[name].max() - result[name].min() > 0.5]),
    ]
    panels = [panel for panel in panels if panel.signals or panel.bands]
    shown = {name for panel in panels for name in panel.signals[:_MOST_LINES]}
    others = [name for name in dict.fromkeys(checked) if name not in shown and not name.endswith(".min_gap")]
    return panels + _panels_by_kind(result, others) or [_Panel("temperature", ["oil.temperature"])]


def _panels_by_kind(result: Result, signals: Sequence[str]) -> list[_Panel]:
    groups: dict[Kind, list[str]] = {}
    for name in signals:
        groups.setdefault(internals(result).solution.system.signal_kind(name, in_time=True), []).append(name)
    return [
        _Panel(
            names[0].rpartition(".")[2].replace("_", " ") if len(names) == 1 else kind.name,
            names[start : start + _MOST_LINES],
        )
        for kind, names in groups.items()
        for start in range(0, len(names), _MOST_LINES)
    ]


def _draw(axes: Axes, panel: _Panel, result: Result, seconds: float) -> None:
    kind = internals(result).solution.system.signal_kind((panel.signals or panel.bands[0][1])[0])
    time = result.time / seconds
    for name in panel.signals[:_MOST_LINES]:
        axes.plot(time, kind.shown(result[name]), linewidth=1.5, label=plain(name))
    for label, names in panel.bands[: max(_MOST_LINES - len(panel.signals), 0)]:
        values = kind.shown(np.column_stack([result[name] for name in names]))
        [edge] = axes.plot(
            time, values.max(axis=1), linewidth=1.0, label=plain(f"{label} pocket" + "s" * (len(names) > 1))
        )
        if len(names) > 1:
            axes.fill_between(
                time,
                values.min(axis=1),
                values.max(axis=1),
                color=edge.get_color(),
                alpha=0.2,
                linewidth=0,
                rasterized=True,
            )
    _mark_limits(axes, panel, result, kind, seconds)

    low, high = axes.get_ylim()
    if kind is not TEMPERATURE and low > 0 and (panel.title == "least gap" or high - low < 0.02 * high):
        axes.set_ylim(0, 1.1 * high)
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.set_ylabel(axis_label(panel.title, kind), fontsize=9.5)
    legend_beside(axes)


def _mark_limits(axes: Axes, panel: _Panel, result: Result, kind: Kind, seconds: float) -> None:
    """Each limit is drawn over just the time in which its check applies."""
    label = "limit"
    for planned in internals(result).solution.plan.checks:
        for inequality in planned.require.inequalities:
            if inequality.signal in panel.signals or (
                panel.title == "least gap" and inequality.signal.endswith(".min_gap")
            ):
                for start, end in internals(result).solution.applying_times(planned):
                    limit = [kind.shown(inequality.limit)] * 2
                    axes.plot([start / seconds, end / seconds], limit, "--", color=BAD, linewidth=1.1, label=label)
                    label = "_nolegend_"


def _mark_events(all_axes: list[Axes], result: Result, seconds: float) -> None:
    """Of events that lie too close for their labels, the most telling is marked."""
    ranks = {kind: rank for rank, kind in enumerate(_EVENT_COLOURS)}
    marked: list[Occurrence] = []
    for event in sorted(result.events, key=lambda event: ranks.get(event.kind, len(ranks))):
        if len(marked) == _MOST_MARKS:
            break
        if all(abs(event.time - other.time) >= _LABEL_WIDTH * result.time[-1] for other in marked):
            marked.append(event)
    for event in marked:
        colour = _EVENT_COLOURS.get(event.kind, MUTED)
        words = {
            "scheduled": f"{event.part} set",
            "triggered": "switch trips",
            "switched_on": f"{event.part} on",
            "switched_off": f"{event.part} off",
        }.get(event.kind, event.kind.replace("_", " "))
        for axes in all_axes:
            axes.axvline(event.time / seconds, color=colour, linewidth=0.9, linestyle=":")
        all_axes[0].annotate(
            plain(words),
            (event.time / seconds, 1),
            xycoords=("data", "axes fraction"),
            xytext=(-3, 4),
            textcoords="offset points",
            rotation=45,
            rotation_mode="anchor",
            fontsize=8.5,
            color=colour,
        )
