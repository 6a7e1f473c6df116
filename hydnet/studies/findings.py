"""What every study finds, and its table of runs."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from hydnet.studies.cases.corners import Situation
from hydnet.studies.cases.outcome import Margin, Outcome, cause_of
from hydnet.units import SHARE
from hydnet.units.kind import Kind

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

Column = tuple[str, Kind | None]
"""A name, and the kind of the numbers under it; None for text and truth values."""

WHERE_COLUMNS: list[Column] = [("scenario", None), ("corner", None)]
VERDICT_COLUMNS: list[Column] = [
    ("passed", None),
    ("margin", SHARE),
    *((name, None) for name in ("governing", "error", "pocket", "unproven", "warnings")),
]


def verdict_cells(outcome: Outcome) -> list[Any]:
    tightest = outcome.tightest or Margin("", None)
    verdict = [outcome.passed, outcome.margin, tightest.require, outcome.error]
    return [*verdict, tightest.pocket, outcome.unproven, list(outcome.warnings)]


@dataclass
class Findings:
    """What a study found. `runs` were made for it, and `resumed` more were found in the store."""

    study: Any
    notes: list[str] = field(default_factory=list, kw_only=True)
    """Warnings about the study itself."""

    def __post_init__(self) -> None:
        self.runs = self.resumed = 0
        self.situations: list[Situation] = []

    def _repr_html_(self) -> str:
        from hydnet.report.showing import findings_html

        return findings_html(self)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self.runs + self.resumed} runs: {'passed' if self.passed else 'failed'}>"

    @property
    def passed(self) -> bool:
        raise NotImplementedError

    @property
    def warnings(self) -> list[str]:
        return self.notes + self._run_warnings()

    @property
    def caveats(self) -> list[str]:
        """The warnings by which a pass proves too little, each cause once."""
        passing = (outcome for outcome in self._deciding_outcomes() if outcome.passed)
        return list({cause_of(text): text for outcome in passing for text in outcome.caveats}.values())

    def summary(self) -> dict[str, Any]:
        """What the command prints with --json."""
        counts = {"runs": self.runs, "resumed": self.resumed}
        return {
            "study": self.study.keyword,
            "passed": self.passed,
            **self._details(),
            "caveats": self.caveats,
            "warnings": self.warnings,
            **counts,
        }

    def to_frame(self) -> "pd.DataFrame":
        """One row a run, in SI."""
        import pandas as pd

        columns, rows = self.table()
        return pd.DataFrame(rows, columns=[name for name, _ in columns])

    def plot(self) -> "Figure":
        from hydnet.report.showing import findings_figure

        return findings_figure(self)

    def _deciding_outcomes(self) -> Iterable[Outcome]:
        raise NotImplementedError

    def _run_warnings(self) -> list[str]:
        raise NotImplementedError

    def _details(self) -> dict[str, Any]:
        raise NotImplementedError

    def table(self) -> tuple[list[Column], Iterable[list[Any]]]:
        raise NotImplementedError
