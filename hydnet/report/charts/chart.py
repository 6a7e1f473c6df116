"""What a plot shows, in the units that it is shown in. It knows no plotting library."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from hydnet.report.colours import COLOURS, INK, MUTED
from hydnet.units import Kind

Dashes = Literal["solid", "dashed", "dotted", "dashdot", "none"]
Symbol = Literal["", "circle", "dot", "cross", "up", "down", "star", "ring", "square", "diamond"]


@dataclass(frozen=True)
class Axis:
    """A "symlog" scale is linear up to `linear_within`. `ticks` gives the text of each place that is to have one."""

    label: str = ""
    scale: Literal["linear", "log", "symlog"] = "linear"
    limits: tuple[float | None, float | None] = (None, None)
    ticks: dict[float, str] | None = None
    linear_within: float = 1.0

    @classmethod
    def of(cls, name: str, kind: Kind, **options: Any) -> "Axis":
        return cls(f"{name} [{kind.unit}]" if kind.unit else name, **options)


@dataclass(frozen=True)
class Curve:
    """Only what has a `label` is in the legend. A NaN breaks the line."""

    x: Any
    y: Any
    label: str = ""
    colour: str = COLOURS[0]
    dashes: Dashes = "solid"
    width: float = 1.5
    symbol: Symbol = ""


@dataclass(frozen=True)
class Band:
    """The span of many curves."""

    x: Any
    low: Any
    high: Any
    label: str = ""
    colour: str = MUTED


@dataclass(frozen=True)
class Rule:
    """A line right across the panel, where `axis` has this value."""

    axis: Literal["x", "y"]
    value: float
    label: str = ""
    colour: str = MUTED
    dashes: Dashes = "solid"


@dataclass(frozen=True)
class Shade:
    """All on one side of a value: the `side` 1 is above it, and -1 below."""

    axis: Literal["x", "y"]
    value: float
    side: int
    colour: str


@dataclass(frozen=True)
class Bars:
    """Centred on their `places`. Those that are `level` lie along x."""

    places: Any
    sizes: Any
    colour: str = COLOURS[0]
    label: str = ""
    width: float = 0.7
    level: bool = False


@dataclass(frozen=True)
class Cells:
    """Squares about whole numbers of x and y. `states` has an index into `colours`, which are by label, for each."""

    states: Any
    colours: dict[str, str]


@dataclass(frozen=True)
class Note:
    """Beside a point, or centred on it."""

    x: float
    y: float
    text: str
    side: Literal["left", "centre", "right"] = "right"
    colour: str = INK


@dataclass(frozen=True)
class Flag:
    """A text above the panel, in a lane counted from 0, which starts at `x` or, to the left, ends there."""

    x: float
    text: str
    lane: int
    side: Literal["left", "right"]
    colour: str


Mark = Curve | Band | Rule | Shade | Bars | Cells | Note | Flag


@dataclass
class Panel:
    """`height` is its share among the rows."""

    x: Axis
    y: Axis
    marks: list[Mark] = field(default_factory=list)
    title: str = ""
    height: float = 1.0
    has_equal_scales: bool = False


@dataclass
class Chart:
    """Its panels row by row, and its size in inches. Those of a column may share the x axis of the lowest."""

    panels: Sequence[Panel]
    size: tuple[float, float] = (9.0, 4.5)
    columns: int = 1
    shares_x: bool = False
    legend: Literal["beside", "below"] = "beside"

    @property
    def rows(self) -> int:
        return -(-len(self.panels) // self.columns)

    def is_lowest(self, number: int) -> bool:
        return number + self.columns >= len(self.panels)


def level_bars(label: str, names: Sequence[str], *bars: Bars, rows: int = 0) -> Panel:
    """Bars at 0, 1, 2 and so on, named from the top down, with room for so many `rows`."""
    listing = Axis(limits=(max(rows, len(names)) - 0.5, -0.5), ticks=dict(enumerate(names)))
    return Panel(Axis(label), listing, list(bars))
