"""What a study runs: a scenario in time, or a model's steady state with what is required of it."""

import inspect
import uuid
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from hydnet import __version__
from hydnet.analysis.plan import Plan
from hydnet.analysis.scenario import Scenario
from hydnet.analysis.steady import steady
from hydnet.analysis.transient import simulate
from hydnet.errors import Fault, InputError, collecting, located, suggest
from hydnet.network.model import Model
from hydnet.network.system import assemble
from hydnet.parts.base.table import Parameter
from hydnet.studies.outcome import Margin, Outcome
from hydnet.studies.requirements import requirement
from hydnet.studies.steady_figures import SteadyFigures, steady_kind
from hydnet.studies.transient_figures import transient_figure, transient_kind
from hydnet.units import Kind


class Case(ABC):
    model: Model

    @property
    @abstractmethod
    def name(self) -> str: ...

    @property
    @abstractmethod
    def has_checks(self) -> bool: ...

    @abstractmethod
    def with_changes(self, changes: Mapping[str, Any]) -> Self: ...

    @abstractmethod
    def verify(self) -> None:
        """Raises InputError with what would stop it from running."""

    @abstractmethod
    def figure_kind(self, name: str) -> Kind:
        """Raises InputError for a name that is no figure of such a run."""

    @abstractmethod
    def run(self, figures: Sequence[str], with_warnings: bool) -> Outcome: ...

    @abstractmethod
    def _besides_model(self) -> Any:
        """Whatever else decides its outcome."""

    def parameter(self, name: str) -> Parameter:
        return self.model._parameter(name)

    def read(self, name: str, typed: Any) -> Parameter:
        """A parameter as it would be if it were set to `typed`."""
        return self.with_changes({name: typed}).parameter(name)

    def fingerprint(self) -> str:
        """Equal for two cases only if they give the same outcomes."""
        from joblib import hash as digest

        entries = self.model._entries
        classes = dict.fromkeys(entry for entry in entries.values() if isinstance(entry, type))
        own_code = [_source(each) for each in classes if not each.__module__.startswith("hydnet.")]
        inputs = repr(self.model._tables), repr(entries), self.model._header.gravity
        return digest([__version__, own_code, inputs, self._besides_model()], hash_name="sha1")


@dataclass(frozen=True)
class ScenarioCase(Case):
    scenario: Scenario
    label: str = ""

    @property
    def model(self) -> Model:  # type: ignore[override]
        return self.scenario.model

    @property
    def name(self) -> str:
        return self.label or Path(self.scenario.file).stem or self.scenario.title or "scenario"

    @property
    def has_checks(self) -> bool:
        return bool(self.scenario.checks)

    def with_changes(self, changes: Mapping[str, Any]) -> Self:
        return replace(self, scenario=self.scenario.with_changes(changes)) if changes else self

    def verify(self) -> None:
        Plan(self.scenario)

    def figure_kind(self, name: str) -> Kind:
        return transient_kind(assemble(self.model), len(self.scenario.checks), name)

    def parameter(self, name: str) -> Parameter:
        """Of the model; or of the scenario, such as `events.2.delay` and `events.1.set.cut.fy`."""
        head = name.partition(".")[0]
        if head in self.model.parts or head not in Scenario.known_keys():
            return self.model._parameter(name)
        for number, event in enumerate(self.scenario.events, 1):
            if (target := name.removeprefix(f"events.{number}.set.")) in event.set and target != name:
                return self.model.with_changes(event.set)._parameter(target)
        own = {key: entry for key, entry in self.scenario.entries() if isinstance(entry, Parameter)}
        if name not in own:
            raise InputError.at(name, f"no such quantity; {suggest(name, own)}")
        return own[name]

    def run(self, figures: Sequence[str], with_warnings: bool) -> Outcome:
        result = simulate(self.scenario)
        checks = []
        for planned, found in zip(result._plan.checks, result.checks, strict=True):
            text = found.require + (f" while {planned.while_.text}" if planned.while_ else "")
            shortfall = 0.0 if found.failed_at is None else result._applying_times(planned)[-1][1] - found.failed_at
            reading = _reading(found.worst, found.limit, result._system.signal_kind(found.signal))
            checks.append(Margin(text, found.margin, found.worst, reading, found.time, float(shortfall)))
        values = {name: transient_figure(result, name) for name in figures}
        return Outcome(tuple(checks), values, tuple(result.warnings) if with_warnings else ())

    def _besides_model(self) -> Any:
        return {key: value for key, value in self.scenario if key != "model"}


@dataclass(frozen=True)
class SteadyCase(Case):
    model: Model
    require: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return "steady"

    @property
    def has_checks(self) -> bool:
        return bool(self.require)

    def with_changes(self, changes: Mapping[str, Any]) -> Self:
        return replace(self, model=self.model.with_changes(changes))

    def verify(self) -> None:
        system = assemble(self.model)
        faults: list[Fault] = []
        for number, text in enumerate(self.require, 1):
            with collecting(faults), located(within=f"require.{number}"):
                requirement(text, system)
        if faults:
            raise InputError(*faults)

    def figure_kind(self, name: str) -> Kind:
        return steady_kind(assemble(self.model), name)

    def run(self, figures: Sequence[str], with_warnings: bool) -> Outcome:
        point = steady(self.model)
        found = SteadyFigures(point)
        checks = tuple(margin for text in self.require for margin in requirement(text, point._system)(found))
        return Outcome(checks, {name: found[name] for name in figures}, tuple(point.warnings) if with_warnings else ())

    def _besides_model(self) -> Any:
        return self.require


def _reading(worst: float | None, limit: float, kind: Kind) -> str:
    """Round-off shows as zero."""
    return "" if worst is None else kind.format(worst if abs(worst) > 1e-6 * abs(limit) else 0.0)


def _source(part: type) -> str:
    """The code of a user's own part. Where it cannot be had, no earlier run may be taken for the same."""
    try:
        return inspect.getsource(part)
    except (OSError, TypeError):
        return uuid.uuid4().hex
