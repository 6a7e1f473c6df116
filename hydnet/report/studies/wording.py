"""The words for each kind of findings, chosen by their type."""

from dataclasses import replace
from functools import singledispatch

from hydnet.report.studies.grid_wording import sweep_text, tolerance_text
from hydnet.report.studies.search_wording import accumulator_text, optimum_text, pump_text, size_text
from hydnet.report.studies.text import StudyText
from hydnet.report.text import Tone
from hydnet.studies.findings import Findings


def text_of(findings: Findings) -> StudyText:
    text = _own_text(findings)
    if not (findings.passed and findings.caveats):
        return text
    headline = f"UNPROVEN: {text.headline.removeprefix('PASS: ')}"
    return replace(text, headline=headline, reasons=[*text.reasons, "The warnings say what the runs did not try."])


def tone_of(findings: Findings) -> Tone:
    return "bad" if not findings.passed else "neutral" if findings.caveats else "good"


@singledispatch
def _own_text(findings: Findings) -> StudyText:
    raise NotImplementedError


for _text in (size_text, optimum_text, accumulator_text, pump_text, sweep_text, tolerance_text):
    _own_text.register(_text)
