"""All that a study keeps of one run. It is small and plain, so that it can be sent, stored and held by the thousand."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from pydantic import TypeAdapter

from hydnet.errors import Unproven

NO_MARGIN = -1.0
"""Stands in, in a search, for the margin of a run that has none."""


@dataclass(frozen=True, slots=True)
class Margin:
    """How one check fared. `margin` is a share of its limit, negative if it fails and None if it never applied.

    `worst` is the SI value that came nearest the limit, `reading` the same as text, and `time` when that was.
    `shortfall` is the time from its first failing to the end of its applying. `pocket` is the one that governs.
    """

    require: str
    margin: float | None
    worst: float | None = None
    reading: str = ""
    time: float | None = None
    shortfall: float = 0.0
    pocket: str = ""


@dataclass(frozen=True, slots=True)
class Outcome:
    """`error` is the reason of a run that gave no result. `effects` tells for each changed name whether it mattered.

    `damping_ratio` is the least of a steady state.
    """

    checks: tuple[Margin, ...] = ()
    values: dict[str, float | None] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    error: str = ""
    effects: dict[str, bool] = field(default_factory=dict)
    damping_ratio: float | None = None
    caveats: tuple[str, ...] = ()
    """The warnings by which a pass proves too little."""

    @classmethod
    def of(cls, checks: Iterable[Margin], values: dict[str, Any], warnings: Sequence[str], **more: Any) -> "Outcome":
        caveats = tuple(str(text) for text in warnings if isinstance(text, Unproven))
        return cls(tuple(checks), values, tuple(map(str, warnings)), caveats=caveats, **more)

    @property
    def tightest(self) -> Margin | None:
        applied = [(check.margin, place) for place, check in enumerate(self.checks) if check.margin is not None]
        return self.checks[min(applied)[1]] if applied else None

    @property
    def margin(self) -> float | None:
        tightest = self.tightest
        return None if tightest is None else tightest.margin

    @property
    def score(self) -> float:
        """The margin, as a number in any case. It is positive just when the run passed."""
        margin = self.margin
        return NO_MARGIN if margin is None else margin

    @property
    def passed(self) -> bool | None:
        """None for a run that came to its end without any check having applied."""
        if self.error:
            return False
        return None if self.margin is None else self.score > 0

    @property
    def unproven(self) -> list[str]:
        return [check.require for check in self.checks if check.margin is None]

    @property
    def reason(self) -> str:
        """What governs it, in words."""
        tightest = self.tightest
        return self.error or (tightest.require if tightest else "no check applied")

    def as_plain(self) -> dict[str, Any]:
        return asdict(self)

    @staticmethod
    def from_plain(plain: Any) -> "Outcome":
        """Raises ValueError for what is none."""
        return _OUTCOME.validate_python(plain)


_OUTCOME = TypeAdapter(Outcome)


def summed_up(outcomes: Iterable[Outcome]) -> list[str]:
    """The warnings of many runs: each cause once, as its first run gave it, with the number of runs that share it."""
    firsts: dict[str, str] = {}
    counts: Counter[str] = Counter()
    runs = 0
    for outcome in outcomes:
        causes = {cause_of(warning): warning for warning in outcome.warnings}
        counts.update(causes.keys())
        firsts, runs = causes | firsts, runs + 1
    return [f"in {count} of {runs} runs: {firsts[cause]}" for cause, count in counts.most_common()]


def cause_of(warning: str) -> str:
    """Without its numbers, which differ from run to run."""
    return re.sub(r"(?<![\w.])[-+]?\d[\d.]*(e[-+]?\d+)?", "", warning)
