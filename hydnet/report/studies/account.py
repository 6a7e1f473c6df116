"""A study's findings in words and table rows, the same in the terminal and in the report."""

from dataclasses import dataclass, field

from hydnet.units import SHARE


@dataclass
class Listing:
    """A table. `rows` may be only the first of its `total`."""

    title: str
    header: list[str]
    rows: list[list[str]]
    numeric: tuple[int, ...] = ()
    total: int = 0

    def __post_init__(self) -> None:
        self.total = self.total or len(self.rows)


@dataclass
class Account:
    headline: str
    reasons: list[str]
    listings: list[Listing] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    effort: str = ""


def percent(share: float | None) -> str:
    return (
        ""
        if share is None
        else SHARE.format(share, 3)
        if abs(share) < 100
        else "> 10000 %"
        if share > 0
        else "< -10000 %"
    )
