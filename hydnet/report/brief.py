"""The calculation sheet of a design, as a page."""

import re
from collections.abc import Iterator
from itertools import groupby

from hydnet.briefs.brief import Brief, Design, LoadCurve
from hydnet.design.sheet import Step
from hydnet.facade import internals
from hydnet.report.charts.chart import Axis, Chart, Curve, Mark, Panel, Rule
from hydnet.report.colours import BAD, INK
from hydnet.report.machine import add_machine
from hydnet.report.page import Page
from hydnet.units import GAP

_HEADLINES = ("supply_pressure", "flow", "stiffness", "vertical.stiffness", "pump_power", "friction_power")


def design_report(brief: Brief, design: Design) -> Page:
    page = Page(design.title, f"Calculation sheet. {brief.source}".strip(), list(filter(None, [brief.file])))
    checks = [f"{'Met' if check.passed else 'NOT met'}: {check.require}" for check in design.checks]
    if checks:
        headline = "The design meets its brief" if design.passed else "The design misses a requirement"
        page.verdict(headline, checks, "good" if design.passed else "bad")
    page.items(design.warnings, warning=True)
    if (curve := internals(design).load_curve) is not None:
        steps = [step for name in _HEADLINES for step in design.steps if step.name == name]
        page.table([_words(step) for step in steps], [[step.result for step in steps]])
        caption = f"The least gap as the worst case ({curve.case}) comes on, at standstill."
        page.chart(_load_chart(curve, design), caption)
    for section, steps_of_it in groupby(design.steps, lambda step: step.section):
        steps = list(steps_of_it)
        page.heading(section)
        if all(step.is_given for step in steps):
            page.table(["quantity", "symbol", "value"], ([_words(s), s.symbol, s.result] for s in steps), numeric=[2])
        else:
            page.table(["quantity", "formula", "numbers", "result"], _rows(steps), numeric=[3])
    if (model := design.model) is not None:
        add_machine(page, model)
    return page


def _rows(steps: list[Step]) -> Iterator[list[str]]:
    for step in steps:
        if step.formula:
            yield [_words(step), _typeset(f"{step.symbol} = {step.formula}"), _typeset(step.numbers), step.result]
        else:
            yield [_words(step), step.symbol, step.note or "given", step.result]


def _words(step: Step) -> str:
    """Without a name that only repeats the one before it, as in journals.journal.gap."""
    names = step.name.replace("_", " ").split(".")
    return ": ".join(name for name, before in zip(names, ["", *names], strict=False) if f"{name}s" != before)


def _typeset(formula: str) -> str:
    for plain, nice in ((" * ", " · "), (" - ", " − "), ("^2", "²"), ("^3", "³"), ("^4", "⁴")):
        formula = formula.replace(plain, nice)
    return re.sub(r"(?<=\d) (?=[A-Za-z%])", "\N{NO-BREAK SPACE}", formula)


def _load_chart(curve: LoadCurve, design: Design) -> Chart:
    marks: list[Mark] = [
        Curve([100 * share for share in curve.shares], [GAP.shown(gap) for gap in curve.gaps], "least gap"),
        Rule("y", GAP.shown(design["gap"] - design["allowed_displacement"]), "allowed", BAD, "dashed"),
        Rule("x", 100, colour=INK, dashes="dotted"),
    ]
    return Chart(
        [Panel(Axis("share of the loads [%]", limits=(0, 150)), Axis.of("gap", GAP, limits=(0, None)), marks)],
        (8.0, 3.2),
    )
