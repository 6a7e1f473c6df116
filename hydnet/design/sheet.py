"""A calculation sheet: each step as formula, numbers and result."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from hydnet.errors import InputError, dotted, suggest
from hydnet.units import Kind

# Kinds of quantity that only calculation sheets show.
ANGULAR_ACCELERATION = Kind("angular acceleration", "rad/s^2", "rad/s^2")
HIGH_VELOCITY = Kind("velocity", "m/s", "m/s")
LIFE = Kind("time", "s", "h")
POLAR_MOMENT = Kind("polar moment of area", "m^4", "cm^4")


_SYMBOL = re.compile(r"(?<![\w.])[A-Za-z]\w*")


@dataclass(frozen=True)
class Step:
    """One quantity. It has a `formula` in the symbols of earlier steps, or a `note` on how it is found, or is given."""

    section: str
    name: str
    symbol: str
    value: float
    kind: Kind
    formula: str = ""
    operands: Mapping[str, "Step"] = field(default_factory=dict, repr=False)
    note: str = ""

    @property
    def is_given(self) -> bool:
        return not (self.formula or self.note)

    @property
    def result(self) -> str:
        return self.kind.format(self.value)

    @property
    def numbers(self) -> str:
        """The formula with the numbers put in."""

        def put_in(found: re.Match[str]) -> str:
            if found[0] not in self.operands:
                return found[0]
            text = self.operands[found[0]].result
            before, after = self.formula[: found.start()].rstrip()[-1:], self.formula[found.end() :][:1]
            alone = before == "(" and after == ")"
            ambiguous = (text.startswith("-") and before) or (" " in text and (after == "^" or before == "/"))
            return f"({text})" if ambiguous and not alone else text

        return _SYMBOL.sub(put_in, self.formula)


@dataclass(frozen=True)
class SheetCheck:
    """A requirement, and whether the design meets it."""

    require: str
    passed: bool


class Sheet(Mapping[str, float]):
    """A worked-out brief: its values by dotted name and in SI, its `steps`, its `checks` and its `warnings`."""

    def __init__(self, title: str = "") -> None:
        self.title = title
        self.steps: list[Step] = []
        self.checks: list[SheetCheck] = []
        self.warnings: list[str] = []

    def __getitem__(self, name: str) -> float:
        for step in self.steps:
            if step.name == name:
                return step.value
        raise KeyError(f"there is no value '{name}'; {suggest(name, self)}")

    def __iter__(self) -> Iterator[str]:
        return (step.name for step in self.steps)

    def __len__(self) -> int:
        return len(self.steps)

    def __repr__(self) -> str:
        return f"<Sheet {self.title!r} of {len(self)} steps>"

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    def summary(self) -> dict[str, Any]:
        """What `hydnet design --json` prints."""
        checks = [{"require": check.require, "passed": check.passed} for check in self.checks]
        return {"passed": self.passed, "values": dict(self), "checks": checks, "warnings": self.warnings}


@dataclass
class _Cursor:
    section: str = "Given"
    symbols: dict[str, Step] = field(default_factory=dict)


@dataclass(frozen=True)
class SheetWriter:
    """Writes on a sheet. It puts `prefix` before each name, and `index` for each # in a symbol or formula."""

    sheet: Sheet
    prefix: str = ""
    index: str = ""
    cursor: _Cursor = field(default_factory=_Cursor)

    def within(self, prefix: str, index: object = "") -> "SheetWriter":
        return replace(self, prefix=prefix, index=str(index))

    def section(self, title: str) -> None:
        self.cursor.section = title

    def given(self, name: str, symbol: str, value: float, kind: Kind) -> float:
        return self._write(name, symbol, value, kind)

    def step(self, name: str, equation: str, value: float, kind: Kind) -> float:
        """`equation` is written as "p = F / A". It only shows how `value` came about; the tests evaluate it."""
        symbol, formula = equation.split(" = ")
        return self._write(name, symbol, value, kind, formula=formula.replace("#", self.index))

    def found(self, name: str, symbol: str, how: str, value: float, kind: Kind) -> float:
        """A value that is searched for, solved for or chosen."""
        return self._write(name, symbol, value, kind, note=how)

    def at_most(self, name: str, limit: float) -> None:
        step = self._named(name)
        self.require(f"{step.name} of {step.result} is at most {step.kind.format(limit)}", step.value <= limit)

    def at_least(self, name: str, limit: float) -> None:
        step = self._named(name)
        self.require(f"{step.name} of {step.result} is at least {step.kind.format(limit)}", step.value >= limit)

    def warn(self, text: str) -> None:
        self.sheet.warnings.append(text)

    def require(self, require: str, passed: bool) -> None:
        self.sheet.checks.append(SheetCheck(require, bool(passed)))

    def _named(self, name: str) -> Step:
        return next(step for step in self.sheet.steps if step.name == dotted(self.prefix, name))

    def _write(self, name: str, symbol: str, value: float, kind: Kind, formula: str = "", note: str = "") -> float:
        name, known = dotted(self.prefix, name), self.cursor.symbols
        if not math.isfinite(value):
            raise InputError.at("", f"{name} comes out without bound; check the sizes and their units")
        operands = {word: known[word] for word in _SYMBOL.findall(formula) if word in known}
        symbol = symbol.replace("#", self.index)
        known[symbol] = Step(self.cursor.section, name, symbol, float(value), kind, formula, operands, note)
        self.sheet.steps.append(known[symbol])
        return float(value)
