"""Comparisons and fits: their tables, plot and report."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from hydnet.facade import internals
from hydnet.fitting.comparison import Comparison
from hydnet.fitting.estimation import Fit
from hydnet.fitting.experiment import TimedRun
from hydnet.laws.maths import Array
from hydnet.report.figures import COLOURS, MUTED, axis_label, new_figure, plain
from hydnet.report.fitting.wording import error_rows, estimate_rows, headline
from hydnet.report.inputs import add_inputs
from hydnet.report.page import Page

_MOST_PANELS = 10
_MOST_DOTS = 400


def plot_comparison(comparison: Comparison) -> Figure:
    setup, names = internals(comparison), list(comparison.errors)[:_MOST_PANELS]
    size = (10.0, 0.9 + 1.9 * len(names))
    figure, panels = new_figure(len(names), 2, size, sharex=True, width_ratios=(3, 2))
    label, places, is_curve = _abscissa(comparison)
    order = np.argsort(places, kind="stable")
    dots = {"marker": "o", "markersize": 3.5, "linestyle": "none"} if len(places) <= _MOST_DOTS else {"linewidth": 0.6}
    line = {"linewidth": 1.5} if is_curve else {"marker": "x", "linestyle": "none"}
    for name, both, difference in zip(names, panels[0::2], panels[1::2], strict=True):
        kind = setup.measured[name].kind
        measured, simulated = (kind.shown(side[name][order]) for side in (comparison.measured, comparison.simulated))
        both.plot(places[order], measured, color=COLOURS[1], label="measured", **dots)
        curve = places[order], simulated
        if isinstance(setup, TimedRun) and len(places) <= _MOST_DOTS:
            curve = setup.result.time, kind.shown(setup.result[name])
        both.plot(*curve, color=COLOURS[0], label="simulated", **line)
        both.set_ylabel(axis_label(name, kind), fontsize=9.5)
        both.ticklabel_format(axis="y", useOffset=False)
        difference.axhline(0, color=MUTED, linewidth=0.8)
        difference.plot(places[order], simulated - measured, color=COLOURS[2], **dots)
        difference.set_ylabel(axis_label("error", kind), fontsize=9.5)
    panels[0].legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False, fontsize=9, borderaxespad=0.2)
    panels[1].set_title("simulated less measured", loc="left", fontsize=9)
    for axes in panels[-2:]:
        axes.set_xlabel(label)
    figure.align_ylabels()
    return figure


def _abscissa(comparison: Comparison) -> tuple[str, Array, bool]:
    """The time, or else the setting that takes most values; and whether the signals hang on that alone."""
    setup = internals(comparison)
    if setup.is_timed:
        return "time [s]", setup.places, True
    levels = {name: len(set(each.values)) for name, each in setup.inputs.items() if np.ptp(each.values)}
    if not levels:
        return plain("line of the table"), setup.places, False
    name = max(levels, key=levels.__getitem__)
    reading = setup.inputs[name]
    return axis_label(name, reading.kind), reading.kind.shown(reading.values), len(levels) == 1


def comparison_report(comparison: Comparison) -> str:
    model = internals(comparison).model
    page = Page("Comparison with measurements", model.title or Path(model.file).name)
    page.verdict(headline(comparison), [], "neutral")
    page.items(comparison.warnings, warning=True)
    _add_comparison(page, comparison)
    add_inputs(page, model)
    return page.html()


def fit_report(fit: Fit) -> str:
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
    return page.html()


def _add_comparison(page: Page, comparison: Comparison) -> None:
    page.heading("Errors")
    page.table(*error_rows(comparison), numeric=range(2, 8))
    caption = "An error that scatters evenly about zero is noise. One with a shape is something that the model lacks."
    more = f" The first {_MOST_PANELS} signals are drawn." if len(comparison.errors) > _MOST_PANELS else ""
    page.figure(plot_comparison(comparison), caption + more)
