"""The calculation sheet of a design, as a page."""

import re
from collections.abc import Iterator
from itertools import groupby

from matplotlib.figure import Figure

from hydnet.briefs.brief import Brief, Design, LoadCurve
from hydnet.design.sheet import Step
from hydnet.facade import internals
from hydnet.report.figures import BAD, INK, axis_label, new_figure
from hydnet.report.page import Page
from hydnet.units import GAP

_HEADLINES = ("supply_pressure", "flow", "stiffness", "vertical.stiffness", "pump_power", "friction_power")


def design_report(brief: Brief, design: Design) -> str:
    page = Page(design.title, f"Calculation sheet. {brief.source}".strip())
    checks = [f"{'Met' if check.passed else 'NOT met'}: {check.require}" for check in design.checks]
    if checks:
        headline = "The design meets its brief" if design.passed else "The design misses a requirement"
        page.verdict(headline, checks, "good" if design.passed else "bad")
    page.items(design.warnings, warning=True)
    if (curve := internals(design).load_curve) is not None:
        steps = [step for name in _HEADLINES for step in design.steps if step.name == name]
        page.table([_words(step) for step in steps], [[step.result for step in steps]])
        caption = f"The least gap as the worst case ({curve.case}) comes on, at standstill."
        page.figure(_curve_figure(curve, design), caption)
    for section, steps_of_it in groupby(design.steps, lambda step: step.section):
        steps = list(steps_of_it)
        page.heading(section)
        if all(step.is_given for step in steps):
            page.table(["quantity", "symbol", "value"], ([_words(s), s.symbol, s.result] for s in steps), numeric=[2])
        else:
            page.table(["quantity", "formula", "numbers", "result"], _rows(steps), numeric=[3])
    return page.html()


def _rows(steps: list[Step]) -> Iterator[list[str]]:
    for step in steps:
        if step.formula:
            yield [_words(step), _typeset(f"{step.symbol} = {step.formula}"), _typeset(step.numbers), step.result]
        else:
            yield [_words(step), step.symbol, step.note or "given", step.result]


def _words(step: Step) -> str:
    return step.name.replace("_", " ").replace(".", ": ")


def _typeset(formula: str) -> str:
    for plain, nice in ((" * ", " · "), (" - ", " − "), ("^2", "²"), ("^3", "³"), ("^4", "⁴")):
        formula = formula.replace(plain, nice)
    return re.sub(r"(?<=\d) (?=[A-Za-z%])", "\N{NO-BREAK SPACE}", formula)


def _curve_figure(curve: LoadCurve, design: Design) -> Figure:
    figure, [axes] = new_figure(size=(8.0, 3.2))
    axes.plot([100 * share for share in curve.shares], [GAP.shown(gap) for gap in curve.gaps], label="least gap")
    allowed = GAP.shown(design["gap"] - design["allowed_displacement"])
    axes.axhline(allowed, color=BAD, linestyle="--", linewidth=1, label="allowed")
    axes.axvline(100, color=INK, linestyle=":", linewidth=1)
    axes.set(xlabel="share of the loads [%]", ylabel=axis_label("gap", GAP), xlim=(0, 150), ylim=(0, None))
    axes.legend(frameon=False, loc="lower left")
    return figure
