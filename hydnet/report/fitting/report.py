"""Comparisons and fits: their tables, plot and report."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from hydnet.facade import internals
from hydnet.fitting.comparison import Comparison
from hydnet.fitting.estimation import Fit
from hydnet.fitting.experiment import TimedRun
from hydnet.laws.maths import Array
from hydnet.report.charts.chart import Axis, Chart, Curve, Mark, Panel, Rule
from hydnet.report.colours import COLOURS
from hydnet.report.fitting.wording import error_rows, estimate_rows, headline
from hydnet.report.inputs import add_inputs
from hydnet.report.page import Page
from hydnet.units import difference_of

_MOST_PANELS = 10
_MOST_DOTS = 400


def comparison_chart(comparison: Comparison) -> Chart:
    setup, (across, places, is_curve) = internals(comparison), _abscissa(comparison)
    order, panels = np.argsort(places, kind="stable"), list[Panel]()
    is_sparse = len(places) <= _MOST_DOTS
    dots = (
        Curve(places[order], (), dashes="none", symbol="circle") if is_sparse else Curve(places[order], (), width=0.6)
    )
    for name in list(comparison.errors)[:_MOST_PANELS]:
        kind = setup.measured[name].kind
        measured, simulated = (kind.shown(side[name][order]) for side in (comparison.measured, comparison.simulated))
        curve = Curve(places[order], simulated, "simulated")
        if isinstance(setup, TimedRun) and is_sparse:
            curve = replace(curve, x=setup.result.time, y=kind.shown(setup.result[name]))
        # Columns that were logged at different times each have gaps, which would break a line at every sample.
        dots = replace(dots, x=places[order][known := ~np.isnan(measured)])
        both: list[Mark] = [replace(dots, y=measured[known], label="measured", colour=COLOURS[1])]
        both.append(curve if is_curve else replace(curve, dashes="none", symbol="cross"))
        error: list[Mark] = [Rule("y", 0), replace(dots, y=(simulated - measured)[known], colour=COLOURS[2])]
        panels += [
            Panel(across, Axis.of(name, kind), both),
            Panel(across, Axis.of("error", difference_of(kind)), error),
        ]
    panels[1].title = "simulated less measured"
    return Chart(panels, (10.0, 1.2 + 0.95 * len(panels)), columns=2, shares_x=True, legend="below")


def _abscissa(comparison: Comparison) -> tuple[Axis, Array, bool]:
    """The time, or else the setting that takes most values; and whether the signals hang on that alone."""
    setup = internals(comparison)
    if setup.is_timed:
        return Axis("time [s]"), setup.places, True
    levels = {name: len(set(each.values)) for name, each in setup.inputs.items() if np.ptp(each.values)}
    if not levels:
        return Axis("line of the table"), setup.places, False
    name = max(levels, key=levels.__getitem__)
    reading = setup.inputs[name]
    return Axis.of(name, reading.kind), reading.kind.shown(reading.values), len(levels) == 1


def comparison_report(comparison: Comparison) -> Page:
    model = internals(comparison).model
    page = Page("Comparison with measurements", model.title or Path(model.file).name)
    page.verdict(headline(comparison), [], "neutral")
    page.items(comparison.warnings, warning=True)
    _add_comparison(page, comparison)
    add_inputs(page, model)
    return page


def fit_report(fit: Fit) -> Page:
    page = Page("Fit to measurements", fit.model.title or Path(fit.model.file).name)
    page.verdict(headline(fit.comparison, fit), [], "neutral" if fit.converged else "bad")
    page.table(*estimate_rows(fit), numeric=(1, 2, 3, 4))
    page.items(fit.warnings, warning=True)
    page.text(
        "The intervals cover the scatter of the readings alone. They take the model, its other values and the "
        "sensors' calibration to be right."
    )
    if len(fit.estimates) > 1:
        page.heading("Correlation of the estimates", minor=True)
        rows = ([name, *(f"{value:.3f}" for value in row.values())] for name, row in fit.correlation.items())
        page.table(["", *fit.estimates], rows, numeric=range(1, len(fit.estimates) + 1))
    _add_comparison(page, fit.comparison)
    add_inputs(page, fit.model)
    return page


def _add_comparison(page: Page, comparison: Comparison) -> None:
    page.files += filter(None, [internals(comparison).log.file])
    page.heading("Errors")
    page.table(*error_rows(comparison), numeric=range(2, 8))
    caption = "An error that scatters evenly about zero is noise. One with a shape is something that the model lacks."
    more = f" The first {_MOST_PANELS} signals are drawn." if len(comparison.errors) > _MOST_PANELS else ""
    page.chart(comparison_chart(comparison), caption + more)
