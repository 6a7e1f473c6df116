"""One column of a log, and what its header says: its name, its unit, and whether it is a time."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from hydnet.laws.maths import Array
from hydnet.scenario.log_format import Decision
from hydnet.units import TIME
from hydnet.units.spelling import is_unit

TIME_NAME = re.compile(
    r"t|(?:elapsed|test|run|rel\w*|date)?[ _/.&]*time[ _]?(?:stamp)?|elapsed|(?:uhr|mess)?zeit(?:stempel|punkt)?"
    r"|temps|tiempo|tempo|[cč]as|czas|idő|время|時間|時刻|时间|시간",
    re.IGNORECASE,
)

_BRACKETED = re.compile(r"(.*?)[ _,/]*(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))")
_RATE = re.compile(r"(.+)[ _]([^ _/]+/(?:s|sec|min|h))")
_SPELT_OUT = re.compile(r"(.+?)( in | ?/ ?|, )(.+)")
_SUFFIXED = re.compile(r"(.+)[_ ](s|ms|sec|min|bar|psi|kPa|MPa|N|kN|Nm|um|µm|mm|rpm|lpm|gpm|degC|°C|%)")
_FACTOR = re.compile(r"[x×*/·]? ?[\d.,^eE+-]+ ?\S*|.*\b(?:x ?10+|10+ ?x)\b.*")
_WIDE_BRACKETS = str.maketrans("\uff08\uff09\uff3b\uff3d【】", "()[][]")
_ABSOLUTE = re.compile(
    r"(?<![a-z])(?:p?abs|bara|psia)(?![a-z])|absol[uú]|assolut|bezwzgl|абсолют|絶対|绝对|绝压|절대"
    r"|(?-i:[a-z]Abs(?![a-z])|[(\[]a[)\]])",
    re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class Column:
    """`values` are in `unit`, with NaN for a gap. `first_gap` says what stood in the first such cell."""

    header: str
    name: str
    unit: str
    values: Array
    first_gap: str = "is empty"
    is_clock: bool = False
    refusal: str = field(default="", repr=False)
    """Why it cannot be used at all. That matters only if it is asked for."""
    by_unit: Mapping[str, Array] = field(default_factory=dict, repr=False)
    """The readings between which a unit, given with its name, would decide."""
    decisions: tuple[Decision, ...] = ()
    aliases: tuple[str, ...] = ()
    """Its other names, such as what its header reads as in another encoding."""
    epoch: float = 0.0
    """The seconds of the calendar from which a clock's values count."""
    own_time: int | None = None
    """The place of its time among the columns, where each channel has its own."""
    rows: NDArray[np.intp] | None = None
    """Of a tag: the rows of the log to which its values belong."""
    is_split: bool = False
    """Its values are those of several tags, each of which has a column of its own."""

    @property
    def label(self) -> str:
        return self.header or self.name

    @property
    def is_empty(self) -> bool:
        return bool(np.isnan(self.values).all())

    @property
    def is_named_time(self) -> bool:
        names = (self.name, *(split_header(alias)[0] for alias in self.aliases))
        return any(map(TIME_NAME.fullmatch, names)) and (not self.unit or is_time_unit(self.unit))

    @property
    def unit_is_guessed(self) -> bool:
        """As that of "F_N" is, which may be a normal force in kN."""
        return self.name != self.header and not re.search(r"[\[(]", self.header.translate(_WIDE_BRACKETS))

    @property
    def says_absolute(self) -> bool:
        return any(map(_ABSOLUTE.search, (self.header, *self.aliases)))


def split_header(header: str) -> tuple[str, str]:
    """The name and the unit in "p [bar]", "p(bar)", "p / bar", "p in bar", "p_bar" or "n 1/min"."""
    header = " ".join(header.split())
    if len(header) > 200:
        return header, ""
    if (found := _BRACKETED.fullmatch(header.translate(_WIDE_BRACKETS))) and found[1]:
        unit = (found[2] or found[3] or "").strip().removeprefix("in ")
        # A remark may follow the unit, as in "X(ms) [date]" or "p [bar] (abs)".
        is_remark = not is_unit(unit) and not _FACTOR.fullmatch(unit)
        if is_remark and (inner := _BRACKETED.fullmatch(found[1])) and is_unit(inner[2] or inner[3] or ""):
            return inner[1] or found[1], inner[2] or inner[3]
        return found[1], unit
    if (found := _RATE.fullmatch(header)) and is_unit(found[2]) and not TIME_NAME.fullmatch(found[2].split("/")[0]):
        return re.sub(r"(?: in| ?/|,)$", "", found[1]), found[2]
    # "t/min" is a time, whereas "strokes/min" is a rate.
    found = _SPELT_OUT.fullmatch(header)
    if found and is_unit(found[3]) and (found[2] != "/" or not is_time_unit(found[3]) or speaks_of_time(found[1])):
        return found[1], found[3]
    # "gap_min" is the least gap, whereas "time_min" is in minutes.
    if (found := _SUFFIXED.fullmatch(header)) and (found[2] != "min" or TIME_NAME.fullmatch(found[1])):
        return found[1], found[2]
    return header, ""


def speaks_of_time(name: str) -> bool:
    """A capital T is a temperature more often than not."""
    words = [word for word in re.split(r"[\W\d_]+", name) if word != "T" or name == "T"]
    return any(map(TIME_NAME.fullmatch, words)) or bool(re.search(r"time|zeit|^x(?:.axis|_value)?$", name, re.I))


def is_time_unit(unit: str) -> bool:
    try:
        return is_unit(unit) and bool(TIME.conversion(unit))
    except ValueError:
        return False


def folded(name: str) -> str:
    """One spelling for the upper and lower case, and for the ways to write an accent."""
    return unicodedata.normalize("NFKC", name).casefold()
