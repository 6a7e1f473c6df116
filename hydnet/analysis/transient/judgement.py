"""All that is said about a run: its checks, its stability, and every reason for doubt."""

from functools import cached_property

import numpy as np

from hydnet.analysis.stability.stability import MOST_STATES_UNASKED
from hydnet.analysis.steady.film_heating import film_heating_warnings
from hydnet.analysis.steady.warnings import machine_warnings
from hydnet.analysis.transient.checks import Verdict, judge
from hydnet.analysis.transient.effects import run_effects
from hydnet.analysis.transient.event_warnings import event_warnings
from hydnet.analysis.transient.growth import Instability, instabilities
from hydnet.analysis.transient.overruled import overruled
from hydnet.analysis.transient.ranges import range_warnings
from hydnet.analysis.transient.solution import Solution
from hydnet.analysis.transient.unfinished import unfinished
from hydnet.errors import SolveError, Unproven
from hydnet.facade import internals

_GREATEST_IMBALANCE = 1e-3


class Judgement:
    """Each part is worked out when first asked for."""

    def __init__(self, solution: Solution) -> None:
        self.solution, self._plan = solution, solution.plan

    @property
    def passed(self) -> bool:
        checks_hold = all(verdict.passed is not False for verdict in self.checks)
        return self.solution.completed and checks_hold and self.instability is None

    @cached_property
    def checks(self) -> list[Verdict]:
        return [judge(check, self.solution) for check in self._plan.checks]

    @property
    def unproven(self) -> list[str]:
        return [verdict.require for verdict in self.checks if verdict.passed is None]

    @property
    def instability(self) -> Instability | None:
        """The one in which a disturbance would have grown large."""
        return next((each for each in self._stability[0] if each.is_large), None)

    @cached_property
    def effects(self) -> dict[str, bool]:
        return run_effects(self.solution)

    @cached_property
    def warnings(self) -> list[str]:
        """But for changes without effect, which a study judges over all its runs."""
        solution, plan = self.solution, self._plan
        instabilities, doubts = self._stability
        found = plan.warnings + [each.text for each in instabilities] + doubts
        if plan.starts_steady:
            found += machine_warnings(solution.state_at(0.0))
        else:
            found += internals(plan.scenario.model).warnings
        found += range_warnings(solution.system, solution.scan, plan.starts_steady, solution.first_motion)
        if solution.completed and not any("film_heating" in text for text in found):
            found += film_heating_warnings(solution.state_at(solution.trajectory.end), is_steady=False)
        found += [f"the check '{text}' never applied, so it is unproven" for text in self.unproven]
        if solution.completed:
            found += [*unfinished(solution, self.checks), *self._unseen_rubbing(), *overruled(solution)]
        if (error := max(solution.balance.energy, solution.balance.oil)) > _GREATEST_IMBALANCE:
            found.append(f"oil or energy balance only to {error:.1%}, so flows are rough; lower solver.tolerance")
        if (error := solution.balance.heat) > _GREATEST_IMBALANCE:
            fix = "lower solver.tolerance, and if it stays, allow for that share of the warming"
            found.append(f"the heat balances only to {error:.1%}, so temperatures are rough; {fix}")
        return found + list(event_warnings(solution))

    @property
    def caveats(self) -> list[str]:
        """The warnings by which a pass proves too little."""
        return [text for text in self.warnings if isinstance(text, Unproven)]

    def _unseen_rubbing(self) -> list[str]:
        is_seen = any(each.passed is False and each.signal.endswith(("gap", "closing")) for each in self.checks)
        return [] if is_seen else [text for each in self.solution.movements for text in each.rubbing()]

    @cached_property
    def _stability(self) -> tuple[list[Instability], list[str]]:
        if (count := len(self.solution.system.states)) > MOST_STATES_UNASKED:
            return [], [f"with {count} states, stability is not checked unasked; `hydnet freq` does it"]
        try:
            return (instabilities(self.solution) if count else []), []
        except (SolveError, np.linalg.LinAlgError) as error:
            return [], [f"whether it is stable is not known: {error}"]
