"""What a study runs: a scenario in time, or a model's steady state with what is required of it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from hydnet.analysis.stability.stability import MOST_STATES_UNASKED, instability_warnings
from hydnet.analysis.state.effects import steady_effects
from hydnet.analysis.steady.equilibrium import steady_state
from hydnet.analysis.steady.warnings import machine_warnings
from hydnet.analysis.transient.simulation import simulate
from hydnet.cache import source_digest
from hydnet.errors import InputError, all_faults, collecting, located, suggest
from hydnet.facade import internals
from hydnet.network.assembly import assemble
from hydnet.network.drafting import blueprint_of
from hydnet.network.model import Model
from hydnet.network.stored_ledger import digest as ledger_digest
from hydnet.network.writing import write_ledger
from hydnet.scenario.planning import plan_of
from hydnet.scenario.scenario import Scenario
from hydnet.studies.cases.outcome import NO_MARGIN, Margin, Outcome
from hydnet.studies.cases.requirements import STABLE, requirement
from hydnet.studies.cases.steady_metrics import SteadyMetrics, steady_kind
from hydnet.studies.cases.transient_metrics import transient_kind, transient_metric
from hydnet.tables.fields import known_keys
from hydnet.tables.parameters import Parameter, entries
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
    def metric_kind(self, name: str) -> Kind:
        """Raises InputError for a name that is no metric of such a run."""

    @abstractmethod
    def run(self, metrics: Sequence[str]) -> Outcome: ...

    @abstractmethod
    def _besides_model(self) -> Any:
        """Whatever else decides its outcome."""

    def parameter(self, name: str) -> Parameter:
        return internals(self.model).parameter(name)

    def read(self, name: str, typed: Any) -> Parameter:
        """A parameter as it would be if it were set to `typed`."""
        return self.with_changes({name: typed}).parameter(name)

    def fingerprint(self) -> str:
        """Equal for two cases only if they give the same outcomes."""
        from joblib import hash as digest

        model = internals(self.model)
        inputs = repr(model.tables), repr(model.as_written.tables), model.changed, repr(model.entries)
        return digest([source_digest(), inputs, self._besides_model()], hash_name="sha1")

    def own_code(self) -> str:
        """What the user's own parts make of it, if it has any: their equations, their numbers and their warnings."""
        model, blueprint = internals(self.model), blueprint_of(self.model)
        if not blueprint.has_own_parts:
            return ""
        return repr((ledger_digest(write_ledger(blueprint)), model.parameters, model.warnings))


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
        plan_of(self.scenario)

    def metric_kind(self, name: str) -> Kind:
        return transient_kind(assemble(self.model), len(self.scenario.checks), name)

    def parameter(self, name: str) -> Parameter:
        """Of the model; or of the scenario, such as `events.2.delay` and `events.1.set.cut.fy`."""
        head = name.partition(".")[0]
        if head in self.model.parts or head not in known_keys(Scenario):
            return internals(self.model).parameter(name, [each.set for each in self.scenario.events])
        for number, event in enumerate(self.scenario.events, 1):
            if (target := name.removeprefix(f"events.{number}.set.")) in event.set and target != name:
                return internals(self.model.with_changes(event.set)).parameter(target)
        own = {key: entry for key, entry in entries(self.scenario) if isinstance(entry, Parameter)}
        if name not in own:
            raise InputError.at(name, f"no such quantity; {suggest(name, own)}")
        return own[name]

    def run(self, metrics: Sequence[str]) -> Outcome:
        result = simulate(self.scenario)
        judgement, checks = internals(result), []
        solution = judgement.solution
        for planned, found in zip(solution.plan.checks, judgement.checks, strict=True):
            text = found.require + (f" while {planned.while_.text}" if planned.while_ else "")
            shortfall = 0.0 if found.failed_at is None else solution.applying_times(planned)[-1][1] - found.failed_at
            reading = _reading(found.worst, found.limit, solution.system.signal_kind(found.signal))
            checks.append(Margin(text, found.margin, found.worst, reading, found.time, float(shortfall), found.pocket))
        if judgement.instability is not None:
            checks.append(Margin(STABLE, NO_MARGIN, reading="unstable", time=judgement.instability.start))
        values = {name: transient_metric(result, name) for name in metrics}
        return Outcome.of(checks, values, judgement.warnings, effects=judgement.effects)

    def _besides_model(self) -> Any:
        written = repr(internals(self.scenario.model_as_written).tables)
        return written, {key: value for key, value in self.scenario if key not in ("model", "first_model", "columns")}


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
        with all_faults() as faults:
            for number, text in enumerate(self.require, 1):
                with collecting(faults), located(within=f"require.{number}"):
                    requirement(text, system)

    def metric_kind(self, name: str) -> Kind:
        return steady_kind(assemble(self.model), name)

    def run(self, metrics: Sequence[str]) -> Outcome:
        point = steady_state(self.model)
        found, unstable = SteadyMetrics(point), instability_warnings(point)
        is_judged = len(point.states) <= MOST_STATES_UNASKED
        required = [text.strip() for text in self.require]
        required += [STABLE] if STABLE not in required and is_judged and not found.stability.stable else []
        checks = tuple(margin for text in required for margin in requirement(text, point.system)(found))
        values, ratio = {name: found[name] for name in metrics}, found.damping_ratio() if is_judged else None
        warnings = (*unstable, *machine_warnings(point), *point.range_warnings, *found.warnings)
        return Outcome.of(checks, values, warnings, effects=steady_effects(point), damping_ratio=ratio)

    def _besides_model(self) -> Any:
        return self.require


def _reading(worst: float | None, limit: float, kind: Kind) -> str:
    """Round-off shows as zero."""
    return "" if worst is None else kind.format(worst if abs(worst) > 1e-6 * abs(limit) else 0.0)
