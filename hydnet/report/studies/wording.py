"""The words for each kind of findings, chosen by their type."""

from functools import singledispatch

from hydnet.report.studies.grid_wording import sweep_text, tolerance_text
from hydnet.report.studies.search_wording import accumulator_text, optimum_text, pump_text, size_text
from hydnet.report.studies.text import StudyText
from hydnet.studies.findings import Findings


@singledispatch
def text_of(findings: Findings) -> StudyText:
    raise NotImplementedError


for _text in (size_text, optimum_text, accumulator_text, pump_text, sweep_text, tolerance_text):
    text_of.register(_text)
