"""A study's findings in words and table rows, the same in the terminal and in the report."""

from dataclasses import dataclass, field

from hydnet.studies.findings import Findings
from hydnet.units import SHARE


@dataclass
class Listing:
    """A table, without its empty columns. `rows` may be only the first of its `total`."""

    title: str
    header: list[str]
    rows: list[list[str]]
    numeric: tuple[int, ...] = ()
    total: int = 0

    def __post_init__(self) -> None:
        self.total = self.total or len(self.rows)
        kept = [place for place in range(len(self.header)) if any(row[place] for row in self.rows)]
        self.numeric = tuple(new for new, old in enumerate(kept) if old in self.numeric)
        self.header, *self.rows = ([row[place] for place in kept] for row in (self.header, *self.rows))


@dataclass
class StudyText:
    headline: str
    reasons: list[str]
    listings: list[Listing] = field(default_factory=list)


def effort(findings: Findings) -> str:
    resumed = f", and {findings.resumed} more kept from before" if findings.resumed else ""
    return f"{findings.runs} runs{resumed}."


def percent(share: float | None) -> str:
    return "" if share is None else SHARE.format(share, 3)
