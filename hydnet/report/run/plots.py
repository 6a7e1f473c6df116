"""A run's signals over time, with its events and limits marked."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import cycle

import numpy as np

from hydnet.analysis.transient.outline import outline
from hydnet.analysis.transient.result import Result
from hydnet.facade import internals
from hydnet.laws.maths import Array
from hydnet.network.system import MINUS
from hydnet.parts.base.ledger import TANK
from hydnet.report.charts.chart import Axis, Band, Chart, Curve, Dashes, Mark, Panel
from hydnet.report.colours import BAD, COLOURS
from hydnet.report.run.bundles import Bundle, bundles
from hydnet.report.run.flags import event_marks
from hydnet.units import TEMPERATURE, Kind

Topics = list[tuple[str, list[str]]]
"""The title and the signals of each panel."""

_GAPS = "least gap"
_MOST_NAMED = 8
_DASHES: tuple[Dashes, ...] = ("solid", "dashdot", "dotted")
_TIME_UNITS = ((3 * 3600.0, 3600.0, "h"), (900.0, 60.0, "min"), (0.5, 1.0, "s"), (0.0, 1e-3, "ms"))


def run_chart(result: Result, signals: Sequence[str] | None = None) -> Chart:
    """What tells the story of most runs and whatever is checked, or else each of the signals named."""
    return _RunChart(result, [signals] if isinstance(signals, str) else signals).chart()


def time_unit(result: Result) -> tuple[float, str]:
    """The seconds in the unit of a run's time axis, and its name."""
    end = internals(result).solution.trajectory.end_time
    return next((size, unit) for least, size, unit in _TIME_UNITS if end >= least)


class _RunChart:
    def __init__(self, result: Result, named: Sequence[str] | None) -> None:
        self._result, self._solution = result, internals(result).solution
        self._system, (self._seconds, self._time_unit) = self._solution.system, time_unit(result)
        self._required = [name for check in self._solution.plan.checks for name in check.require.signals]
        topics = self._usual() if named is None else self._by_kind(named)
        names = list(dict.fromkeys(name for _, group in topics for name in group))
        times, table = outline(self._solution, names)
        self._times, self._values = times / self._seconds, dict(zip(names, table.T, strict=True))
        self._panels = self._condensed(topics) if named is None else [(t, list(map(Bundle, n))) for t, n in topics]

    def chart(self) -> Chart:
        end = self._times[-1]
        time = Axis(f"time [{self._time_unit}]", limits=(0.0, end or 1.0))
        rules, flags = event_marks(self._result.events, end * self._seconds, self._seconds)
        owners = {_owner(bundle.name) for _, group in self._panels for bundle in group}
        model = self._result.scenario.model
        in_order = [*sorted(owners - model.parts.keys()), *(name for name in model.parts if name in owners)]
        colours = dict(zip(in_order, cycle(COLOURS), strict=False))
        panels = [self._panel(time, title, group, colours) for title, group in self._panels]
        for panel in panels:
            panel.marks += rules
        panels[0].marks += flags
        lanes = max((flag.lane + 1 for flag in flags), default=0)
        return Chart(panels, (9.5, 0.6 + 0.16 * lanes + 1.7 * sum(panel.height for panel in panels)), shares_x=True)

    def _usual(self) -> Topics:
        model, ledger, known = self._result.scenario.model, self._system.ledger, set(self._system.signals_in_time)

        def signals(owners: Sequence[str], key: str) -> list[str]:
            return [f"{owner}.{key}" for owner in owners if f"{owner}.{key}" in known]

        nodes = [name for name, part in model.graph.nodes(data="part") if part is None and name != TANK]
        bearings = list(dict.fromkeys(film.bearing for film in ledger.films))
        sources = [name for name, part in model.parts.items() if part.is_source]
        stores = [name for name in model.parts if f"{name}.oil_volume" in known]
        volumes = signals(stores, "oil_volume")
        topics = [
            ("pressure", signals([*nodes, *(film.pocket for film in ledger.films)], "pressure")),
            (_GAPS, signals(bearings, "min_gap")),
            *(("speed", names) for _, names in self._by_kind(signals(list(ledger.bodies), "speed"))),
            ("flow", signals([*sources, *stores, *bearings], "flow")),
            # A large tank would flatten the curves of the stores that are checked.
            ("stored oil", [name for name in volumes if name in self._required]),
            ("stored oil", [name for name in volumes if name not in self._required]),
            ("temperature", signals(["oil", *nodes, *(n for n in model.parts if n not in stores)], "temperature")),
        ]
        shown = {name for _, names in topics for name in names}
        others = [name for name in dict.fromkeys(self._required) if name not in shown and not _is_least_gap(name)]
        return topics + self._by_kind(others)

    def _by_kind(self, signals: Sequence[str]) -> Topics:
        groups: dict[Kind, list[str]] = {}
        for name in signals:
            groups.setdefault(self._system.signal_kind(name, in_time=True), []).append(name)
        return [
            (
                names[0].rpartition(".")[2].replace("_", " ") if len(names) == 1 else kind.name,
                names[n : n + _MOST_NAMED],
            )
            for kind, names in groups.items()
            for n in range(0, len(names), _MOST_NAMED)
        ]

    def _condensed(self, topics: Topics) -> list[tuple[str, list[Bundle]]]:
        """Without what is not checked and stays at zero, or at one temperature."""
        governing = {f"{_owner(each.pocket)}.min_gap" for each in self._result.checks if each.pocket}
        checked = {*self._required, *governing}

        def tells(title: str, name: str) -> bool:
            values = self._values[name]
            is_alive = (
                np.ptp(values) > 0.5 if title == "temperature" else title not in ("pressure", "speed") or values.any()
            )
            return name in checked or bool(is_alive)

        topics = [(title, [name for name in names if tells(title, name)]) for title, names in topics]
        panels = [(title, bundles(names, self._values, checked, title == _GAPS)) for title, names in topics if names]
        return panels or [("temperature", [Bundle("oil.temperature")])]

    def _panel(self, time: Axis, title: str, group: list[Bundle], colours: dict[str, str]) -> Panel:
        kind, marks, used = self._system.signal_kind(group[0].name), list[Mark](), Counter[str]()
        drawn: list[Array] = []
        for bundle in group:
            table = kind.shown(np.column_stack([self._values[name] for name in (bundle.name, *bundle.others)]))
            colour, label = colours[_owner(bundle.name)], self._label(bundle)
            if bundle.others:
                marks.append(Band(self._times, table.min(axis=1), table.max(axis=1), colour=colour))
            marks.append(Curve(self._times, table[:, 0], label, colour, _DASHES[used[colour] % len(_DASHES)]))
            used[colour] += 1
            drawn.append(table.ravel())
        limits = list(self._limits([name for each in group for name in (each.name, *each.others)], title, kind))
        values = np.concatenate([*drawn, *(each.y for each in limits)])
        low, high = np.nanmin(values, initial=np.inf), np.nanmax(values, initial=-np.inf)
        from_zero = kind is not TEMPERATURE and 0 < low < np.inf and (title == _GAPS or high - low < 0.02 * high)
        axis = Axis.of(title, kind, limits=(0.0, 1.1 * float(high)) if from_zero else (None, None))
        return Panel(time, axis, [*marks, *limits], height=max(1.0, (len(group) + len(limits)) / 8))

    def _label(self, bundle: Bundle) -> str:
        pockets = {each.pocket for each in self._result.checks if _is_least_gap(each.signal) and each.pocket}
        own = sorted(each for each in pockets if bundle.name == f"{_owner(each)}.min_gap" and "." in each)
        return (
            bundle.name
            + f" (at {', '.join(own)})" * bool(own)
            + f", and {len(bundle.others)} more" * bool(bundle.others)
        )

    def _limits(self, names: list[str], title: str, kind: Kind) -> Iterator[Curve]:
        """Each is drawn over just the time in which its check applies."""
        for planned in self._solution.plan.checks:
            for each in planned.require.inequalities:
                is_here = each.signal in names or (title == _GAPS and _is_least_gap(each.signal))
                if is_here and (spans := self._solution.applying_times(planned)):
                    times = np.array([(start, end, np.nan) for start, end in spans]).ravel()[:-1] / self._seconds
                    yield Curve(
                        times, kind.shown(each.limit) + 0 * times, f"limit of {each.signal}", BAD, "dashed", 1.1
                    )


def _owner(name: str) -> str:
    return name.partition(".")[0]


def _is_least_gap(signal: str) -> bool:
    return signal.endswith(".min_gap") and MINUS not in signal
