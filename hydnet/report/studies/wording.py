"""A study's findings in words and table rows, the same in the terminal and in the report."""

from dataclasses import dataclass, field
from functools import singledispatch
from typing import Any

from hydnet.studies.corners import NOMINAL
from hydnet.studies.designs import DesignFindings
from hydnet.studies.sizing import SizeFindings, SizeStudy
from hydnet.studies.study import Findings
from hydnet.units import SHARE, TIME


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


def account_of(findings: Findings) -> Account:
    account = _account(findings)
    resumed = f", and {findings.resumed} more kept from before" if findings.resumed else ""
    account.effort = f"{findings.runs} runs{resumed}."
    return account


def where(check: dict[str, Any]) -> str:
    return check["scenario"] + ("" if check["corner"] == NOMINAL else f" ({check['corner']})")


def percent(share: float | None) -> str:
    return "" if share is None else SHARE.format(share, 3)


@singledispatch
def _account(findings: Findings) -> Account:
    raise NotImplementedError


@_account.register
def _size(findings: SizeFindings) -> Account:
    study, knob = findings.study, findings._knobs[0]
    assert isinstance(study, SizeStudy)
    if findings.value is None:
        span = f"{knob.kind.format(knob.low)} and {knob.kind.format(knob.high)}"
        return _design(findings, f"FAIL: no {knob.label} tried between {span} passes.")
    end = "smallest" if study.smallest else "largest"
    return _design(findings, f"The {end} {knob.label} that passes is {knob.kind.format(findings.value)}.")


def _design(findings: DesignFindings, headline: str, reasons: list[str] | None = None) -> Account:
    """With what governs the design, and its checks."""
    governing = findings.governing
    cause = f"'{governing['require']}' in {where(governing)}"
    if findings.passed:
        first = f"It is governed by {cause}." if findings._beyond else f"The tightest check is {cause}."
    else:
        design = findings._trial.design
        values = ", ".join(f"{k.label} = {k.kind.format(design[k.names[0]])}" for k in findings._knobs)
        first = f"Nearest came {values}, which fails on {cause}."
    return Account(headline, [*(reasons or []), first], [_checks(findings)], findings.warnings)


def _checks(findings: DesignFindings) -> Listing:
    """Each check where it is tightest. Of the many ranges of the laws, only the tightest is of interest."""
    tightest: dict[tuple[str, str], dict[str, Any]] = {}
    checks = sorted(findings._trial.checks(), key=lambda check: (check["margin"] is None, check["margin"] or 0.0))
    for check in checks:
        tightest.setdefault((check["scenario"], check["require"].partition(" (else ")[0]), check)
    rows = [
        [
            check["require"],
            where(check),
            check["reading"],
            "" if check["time"] is None else TIME.format(check["time"]),
            percent(check["margin"]),
        ]
        for check in tightest.values()
    ]
    return Listing("Checks", ["check", "tightest in", "worst", "at", "margin"], rows, numeric=(3, 4))
