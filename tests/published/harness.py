"""Holds hydnet against the worked examples in `cases/`.

To cover a case, put a function with the case's name into any module of `by_handbook/` or `by_simulator/`:

    def kukac_wheel_speeds(given):
        return {"speed_1": wheel_speed(given.cutting_speed_1, given.wheel_diameter)}

`given.NAME` or `given[NAME]` is an input in SI, and `given.text[NAME]` the same as written, with its unit. The function
returns our values in SI by their names in the case; it need not return them all. Each is one of:

- a number, which must lie within 0.5 % of the value's `exact`, or of its `recomputed` where it has no `exact`. So a
  misprint is tested at its corrected value, and an approximation at the physical one.
- `BySourceMethod(number)`, where we follow the source's approximation: it is held against `recomputed`.
- `Differs(number, cause, within)`, where our method differs from that of the reference: the share `within` takes the
  place of 0.5 %, and `cause` is printed in docs/tables/validation.md.

Both routes may cover the same value. Between them they must cover every value of every case. After a change, run
`python -m tests.published.report` to write docs/tables/validation.md anew.
"""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path

from hydnet.units.spelling import measure

HERE = Path(__file__).parent
ROUTES = ("handbook", "simulator")
TOLERANCE = 0.005


@dataclass(frozen=True)
class BySourceMethod:
    value: float


@dataclass(frozen=True)
class Differs:
    value: float
    cause: str
    within: float


def size_of(unit):
    return 1.0 if unit in ("", "1") else measure(unit)[0]


class Given(dict):
    """The inputs of a case in SI. Whole numbers without a unit are ints, so that they can count pockets."""

    def __init__(self, text):
        self.text = text
        for name, written in text.items():
            number, _, unit = written.partition(" ")
            self[name] = int(written) if written.isdecimal() else float(number) * size_of(unit)

    def __getattr__(self, name):
        if name not in self:
            raise AttributeError(f"the case has no input '{name}'")
        return self[name]


@dataclass(frozen=True)
class Comparison:
    """One of our values beside its reference, both in the unit of the case."""

    name: str
    ours: float
    reference: float
    within: float
    cause: str

    @property
    def holds(self):
        return abs(self.ours - self.reference) <= self.within * abs(self.reference)


CASES = {path.stem: tomllib.loads(path.read_text("utf-8")) for path in sorted(HERE.glob("cases/*.toml"))}


def values_of(case):
    return {entry["name"]: entry for entry in CASES[case]["values"]}


@cache
def workers(route):
    """The function for each case that this route covers."""
    found = {}
    for path in sorted(HERE.glob(f"by_{route}/[!_]*.py")):
        module = import_module(f"{__package__}.by_{route}.{path.stem}")
        for case in CASES.keys() & vars(module).keys():
            assert case not in found, f"by_{route} covers {case} twice"
            found[case] = getattr(module, case)
    return found


@cache
def compare(case, route):
    """Our values for a case, by name; none if the route does not cover it."""
    if case not in workers(route):
        return {}
    entries, ours = values_of(case), workers(route)[case](Given(CASES[case]["inputs"]))
    assert ours.keys() <= entries.keys(), f"{case} has no values named {sorted(ours.keys() - entries.keys())}"
    return {name: _beside(entries[name], answer) for name, answer in ours.items()}


def _beside(entry, answer):
    reference = entry["recomputed"] if isinstance(answer, BySourceMethod) else entry.get("exact", entry["recomputed"])
    value = answer.value if isinstance(answer, BySourceMethod | Differs) else answer
    within, cause = (answer.within, answer.cause) if isinstance(answer, Differs) else (TOLERANCE, "")
    if isinstance(answer, BySourceMethod) and "exact" in entry:
        cause = f"by the source's method; the exact value is {entry['exact']:g}"
    return Comparison(entry["name"], float(value) / size_of(entry["unit"]), reference, within, cause)
