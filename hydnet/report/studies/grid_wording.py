"""Sweeps and tolerance studies, in words."""

from itertools import islice
from typing import Any

from hydnet.report.studies.text import Listing, StudyText, percent
from hydnet.report.text import number_text
from hydnet.studies.cases.outcome import Outcome
from hydnet.studies.kinds.sweep import SweepFindings
from hydnet.studies.kinds.tolerance import CONFIDENCE, ToleranceFindings
from hydnet.units import Kind

_MOST_ROWS = 500
_MOST_RANKED = 15


def sweep_text(findings: SweepFindings) -> StudyText:
    outcomes = findings.outcomes
    unsolved = sum(bool(outcome.error) for outcome in outcomes)
    passed, failed = (sum(_word(outcome) == word for outcome in outcomes) for word in ("pass", "FAIL"))
    unproven = sum(_word(outcome) == "UNPROVEN" for outcome in outcomes)
    counts = {"pass": passed, "are unproven": unproven, "fail": failed, "gave no result": unsolved}
    if any(counts.values()):
        counts["have no check"] = len(outcomes) - sum(counts.values())
    told = ", ".join(f"{count} {what}" for what, count in counts.items() if count)
    headline = f"Of {len(outcomes)} runs, {told}." if told else f"All {len(outcomes)} runs gave a result."

    columns = [*findings.inputs, *findings.shown.kinds.items()]
    header = [name if kind is None or not kind.unit else f"{name} [{kind.unit}]" for name, kind in columns]
    has_where = len(findings.situations) > 1
    rows: list[list[str]] = []
    notes: dict[str, str] = {}
    for point, situation, outcome in islice(findings.rows(), _MOST_ROWS):
        values = [*point, *map(outcome.values.get, findings.shown.kinds)]
        row = [_cell(value, kind) for value, (_, kind) in zip(values, columns, strict=True)]
        word, pocket = _word(outcome), outcome.tightest.pocket if outcome.tightest else ""
        note = notes.setdefault(outcome.reason, f"({len(notes) + 1})") if word else ""
        warned = str(len(outcome.warnings) or "")
        rows.append([*row, str(situation) if has_where else "", word, percent(outcome.margin), note, pocket, warned])
    header += ["in", "verdict", "margin", "why", "pocket", "warnings"]
    runs = Listing("Runs", header, rows, (*range(len(columns)), len(columns) + 2), total=len(outcomes))
    reasons = Listing("What governs them", ["why", "governed by"], [[note, text] for text, note in notes.items()])
    return StudyText(headline, [], [runs, reasons])


def _word(outcome: Outcome) -> str:
    if outcome.error or outcome.passed is False:
        return "NO RESULT" if outcome.error else "FAIL"
    return "UNPROVEN" if outcome.unproven or (outcome.passed and outcome.caveats) else "pass" if outcome.passed else ""


def _cell(value: Any, kind: Kind | None) -> str:
    return "" if value is None else str(value) if kind is None else number_text(value, kind)


def tolerance_text(findings: ToleranceFindings) -> StudyText:
    low, high = map(percent, findings.interval)
    samples = f"{findings.passing} of {len(findings.draws)} samples"
    headline = f"{'PASS' if findings.passed else 'FAIL'}: {percent(findings.share)} pass ({samples})."
    reasons = [
        f"With {percent(CONFIDENCE)} confidence, from {low} to {high} of all such machines do.",
        f"Required are {percent(findings.required)} of the samples.",
    ]
    failures = [[reason, str(count)] for reason, count in findings.failures.items()]
    ranked = [[each.name, percent(round(each.share, 3)), f"{100 * each.slope:+.3g} %"] for each in findings.ranking]
    if ranked:
        explained = min(sum(each.share for each in findings.ranking), 1.0)
        reasons.append(f"One by one, the tolerances explain {100 * explained:.0f} % of the scatter in the margin.")
    elif len(findings.draws) < findings.samples_to_rank:
        reasons.append(f"Ranking these tolerances takes at least {findings.samples_to_rank} samples.")
    listings = [
        Listing("Failures", ["fails on", "samples"], failures, (1,)),
        Listing(
            "What matters most",
            ["tolerance", "share of scatter", "margin at its upper end"],
            ranked[:_MOST_RANKED],
            (1, 2),
        ),
    ]
    return StudyText(headline, reasons, listings)
