"""The outcome of a run. Each part of it is worked out when first asked for, so a study pays only for its checks."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np

from hydnet.analysis.integration.trajectory import Readings, Segment, Trajectory
from hydnet.analysis.state.effects import no_effect_warnings
from hydnet.analysis.steady.operating_point import OperatingPoint
from hydnet.analysis.transient.checks import Verdict
from hydnet.analysis.transient.energy import (
    Balance,
    EnergyEntry,
)
from hydnet.analysis.transient.events import (
    Contact,
    Occurrence,
    contacts,
    crossed_thresholds,
)
from hydnet.analysis.transient.extremes import extremes, overall_extremes, signal_extremes
from hydnet.analysis.transient.judgement import Judgement
from hydnet.analysis.transient.solution import Solution
from hydnet.errors import InputError, suggest
from hydnet.facade import Facade, internals, wrapped
from hydnet.laws.maths import Array
from hydnet.scenario.plan import Plan
from hydnet.scenario.planning import plan_of
from hydnet.scenario.scenario import Scenario
from hydnet.units import TIME

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class Result(Facade[Judgement]):
    """Signals over time by dotted name, in SI, with the checks, events and energy of the run.

    The samples lie where the solver stepped, close where much happens. Checks, events, extremes and `at` come from
    the solution between them too.
    """

    def __init__(self, plan: Plan, trajectory: Trajectory, scheduled: list[Occurrence], completed: bool) -> None:
        self.scenario = plan.scenario
        self._solution = Solution(plan, trajectory, scheduled, completed)
        self.__wrapped__ = self._judgement = Judgement(self._solution)
        self._system, self._trajectory, self._scan = plan.system, trajectory, self._solution.scan

    def __reduce__(self) -> tuple[Any, ...]:
        """Equations cannot travel, so they are assembled anew from the scenario."""
        solution = self._solution
        return _restored, (self.scenario, list(self._trajectory.segments), solution.scheduled, solution.completed)

    def _repr_html_(self) -> str:
        from hydnet.report.showing import result_html

        return result_html(self)

    def __repr__(self) -> str:
        return f"<Result of {TIME.format(self._trajectory.end_time)}: {'passed' if self.passed else 'failed'}>"

    @property
    def signals(self) -> list[str]:
        return list(self._system.signals_in_time)

    @cached_property
    def time(self) -> Array:
        """Strictly rising. Where a parameter steps, the sample before the step lies the least bit earlier."""
        times = self._trajectory.times[self._shown]
        tied = np.flatnonzero(np.diff(times) == 0)
        times[tied] = np.nextafter(times[tied], 0.0)
        times.flags.writeable = False
        return times

    def __getitem__(self, name: str) -> Array:
        return self._readings.table[self._shown, self._column(name)]

    def at(self, time: float | str) -> OperatingPoint:
        """Every signal at a time; after any step that falls on it."""
        try:
            seconds = TIME.parse(time)
        except ValueError as error:
            raise InputError.at("at", str(error)) from None
        if not 0 <= seconds <= self._trajectory.end_time * (1 + 1e-12):
            raise InputError.at(
                "at",
                f"{TIME.format(seconds)} is outside the run, which ends at {TIME.format(self._trajectory.end_time)}",
            )
        state = self._solution.state_at(self._trajectory.place_of(seconds))
        return wrapped(OperatingPoint, replace(state, time=seconds))

    @property
    def passed(self) -> bool:
        """The run reached its end, no check failed, and no disturbance would have grown large."""
        return self._judgement.passed

    @property
    def checks(self) -> list[Verdict]:
        return self._judgement.checks

    @cached_property
    def events(self) -> list[Occurrence]:
        """In time order."""
        standstills = (each.standstills() for each in self._solution.movements)
        found = chain(self._solution.scheduled, *self._scan.of(crossed_thresholds), *standstills)
        return sorted(found, key=lambda event: event.time)

    @cached_property
    def contacts(self) -> list[Contact]:
        return contacts(self._system, self._scan, self.energy)

    @property
    def energy(self) -> list[EnergyEntry]:
        return self._solution.energy

    @property
    def balance(self) -> Balance:
        return self._solution.balance

    @cached_property
    def warnings(self) -> list[str]:
        return self._judgement.warnings + no_effect_warnings(self._judgement.effects, "this run")

    def extremes(self, name: str) -> dict[str, float]:
        """A signal's `initial`, `final`, `min` and `max`."""
        return extremes(self._readings, self._column(name))

    def summary(self, at: Sequence[float | str] = ()) -> dict[str, Any]:
        """What `hydnet run --json` prints."""
        points = [self.at(time) for time in at]
        self._solution.read_everything(signal_extremes)
        return {
            "passed": self.passed,
            "stable": self._judgement.instability is None,
            "unproven": self._judgement.unproven,
            "caveats": self._judgement.caveats,
            "checks": [asdict(verdict) for verdict in self.checks],
            "events": [
                {"time": e.time, "kind": e.kind, "part": e.part, "pocket": e.pocket, "text": e.text, **e.details}
                for e in self.events
            ],
            "contacts": [asdict(contact) for contact in self.contacts],
            "signals": dict(zip(self.signals, overall_extremes(self._scan), strict=True)),
            "at": [{"time": internals(p).time, "values": {name: p[name] for name in self.signals}} for p in points],
            "energy": [asdict(entry) for entry in self.energy],
            "balance": asdict(self.balance),
            "warnings": self.warnings,
        }

    def to_frame(self) -> "pd.DataFrame":
        """One column a signal, in SI, indexed by time."""
        import pandas as pd

        return pd.DataFrame(self._readings.table[self._shown], pd.Index(self.time, name="time"), self.signals)

    def plot(self, signals: Sequence[str] | None = None) -> "Figure":
        """Pressure, least gap, speed, flow and accumulator oil, or the signals named, with events and limits marked."""
        from hydnet.report.showing import run_figure

        return run_figure(self, signals)

    def _column(self, name: str) -> int:
        if name not in self._columns:
            raise KeyError(f"there is no signal '{name}'; {suggest(name, self._columns)}")
        return self._columns[name]

    @cached_property
    def _columns(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self._system.signals_in_time)}

    @cached_property
    def _readings(self) -> Readings:
        return self._solution.read(self._system.signals_in_time)

    @cached_property
    def _shown(self) -> Any:
        """Of samples at one time, the last; and the first too, if there is room before it."""
        times = self._trajectory.times
        is_last = np.diff(times, append=np.inf) > 0
        has_room = np.nextafter(times, 0.0) > np.concatenate([[0.0], times[:-1]])
        return np.flatnonzero(is_last | has_room)


def _restored(scenario: Scenario, segments: list[Segment], scheduled: list[Occurrence], completed: bool) -> Result:
    return Result(plan_of(scenario), Trajectory(segments), scheduled, completed)
