"""All that a study keeps of one run. It is small and plain, so that it can be sent, stored and held by the thousand."""

from dataclasses import asdict, dataclass, field
from typing import Any, Self

NO_MARGIN = -1.0
"""Stands in, in a search, for the margin of a run that has none."""


@dataclass(frozen=True, slots=True)
class Margin:
    """How one check fared. `margin` is a share of its limit, negative if it fails and None if it never applied.

    `worst` is the SI value that came nearest the limit, `reading` the same as text, and `time` when that was.
    `shortfall` is the time from its first failing to the end of its applying.
    """

    require: str
    margin: float | None
    worst: float | None = None
    reading: str = ""
    time: float | None = None
    shortfall: float = 0.0


@dataclass(frozen=True, slots=True)
class Outcome:
    """`error` is the reason of a run that gave no result."""

    checks: tuple[Margin, ...] = ()
    values: dict[str, float | None] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    error: str = ""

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
    def reason(self) -> str:
        """What governs it, in words."""
        tightest = self.tightest
        return self.error or (tightest.require if tightest else "no check applied")

    def as_plain(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_plain(cls, plain: dict[str, Any]) -> Self:
        checks = tuple(Margin(**check) for check in plain["checks"])
        return cls(checks, plain["values"], tuple(plain["warnings"]), plain["error"])
