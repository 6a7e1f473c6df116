"""Bode, Nyquist, pole and Campbell plots, and a bearing's coefficients and characteristic curves."""

from collections.abc import Sequence
from math import isfinite, tau
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hydnet.analysis.bearing.coefficient_tables import Coefficients
from hydnet.analysis.bearing.curves import CharacteristicCurves
from hydnet.analysis.linear.campbell import RESONANT_BELOW, Campbell
from hydnet.analysis.linear.transfer import Transfer
from hydnet.analysis.stability.stability import Stability
from hydnet.parts.base.geometry import AXES
from hydnet.report.figures import BAD, COLOURS, INK, MUTED, axis_label, legend_beside, new_figure, plain
from hydnet.report.linear.wording import curve_name, gain_unit
from hydnet.units import DAMPING, FLOW, FREQUENCY, GAP, SHAFT_SPEED, STIFFNESS

_ORBITS = {"forward": ("forward orbit", "^"), "backward": ("backward orbit", "v"), None: ("no orbit", ".")}


def plot_bode(transfer: Transfer) -> Figure:
    (frequencies, gains), (factor, unit) = transfer.frequency_response, gain_unit(transfer)
    figure, (size, phase) = new_figure(2, size=(9.0, 5.6), sharex=True, height_ratios=(3, 2))
    size.semilogx(frequencies, abs(gains) * factor)
    if gains.all():
        size.set_yscale("log")
    where, peak = transfer.peak
    if frequencies[0] < where < frequencies[-1]:
        size.plot(where, peak * factor, "o", color=INK, markersize=3.5)
        text = f"largest, at {FREQUENCY.format(where)}"
        size.annotate(text, (where, peak * factor), (-4, 5), textcoords="offset points", ha="right", fontsize=8.5)
        size.margins(y=0.1)
    size.set(title=plain(f"{transfer.output} over {transfer.input}"), ylabel=plain(f"response [{unit}]"))
    phase.semilogx(frequencies, transfer.phase)
    phase.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 1.5, 3, 4.5, 9, 10]))
    phase.set(xlabel="frequency [Hz]", ylabel="phase [deg]", xlim=frequencies[[0, -1]])
    return figure


def plot_nyquist(transfer: Transfer) -> Figure:
    (frequencies, gains), (factor, unit) = transfer.frequency_response, gain_unit(transfer)
    figure, [axes] = new_figure(size=(6.5, 5.0))
    shown = gains * factor
    axes.axhline(0, color=MUTED, linewidth=0.8)
    axes.axvline(0, color=MUTED, linewidth=0.8)
    axes.plot(shown.real, shown.imag)
    marked: list[complex] = []
    where, peak = transfer.peak
    for frequency in [where] * isfinite(peak) + [1.0, 10.0, 100.0, 1000.0, 30.0, 300.0, 3000.0]:
        gain = complex(transfer.at([frequency])[0] * factor)
        if frequency <= frequencies[-1] and all(abs(gain - other) > 0.12 * abs(shown).max() for other in marked):
            marked.append(gain)
            axes.plot(gain.real, gain.imag, "o", color=INK, markersize=3.5)
            text = FREQUENCY.format(frequency, 3)
            axes.annotate(text, (gain.real, gain.imag), (5, 5), textcoords="offset points", fontsize=8.5)
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.12)
    axes.set(xlabel=plain(f"real [{unit}]"), ylabel=plain(f"imaginary [{unit}]"))
    axes.set_title(plain(f"{transfer.output} over {transfer.input}"))
    return figure


def plot_poles(stability: Stability) -> Figure:
    figure, [axes] = new_figure(size=(9.0, 4.2))
    poles = stability.poles[stability.poles.imag >= 0]
    # Slow and fast poles lie many decades apart.
    axes.set_xscale("symlog", linthresh=1.0)
    axes.set_yscale("symlog", linthresh=1.0)
    right, top = (5 * max(values.max(initial=0.0), 1.0) for values in (poles.real, poles.imag / tau))
    axes.axvspan(0, right, color=BAD, alpha=0.07, linewidth=0)
    axes.axvline(0, color=MUTED, linewidth=0.8)
    for chosen, colour in ((poles[poles.real <= 0], COLOURS[0]), (poles[poles.real > 0], BAD)):
        axes.plot(chosen.real, chosen.imag / tau, "x", color=colour, markeredgewidth=1.5)
    axes.set(xlabel="rate of growth [1/s]", ylabel="frequency [Hz]", ylim=(-0.3, top))
    axes.set_xlim(5 * min(poles.real.min(initial=0.0), -1.0), right)
    return figure


def plot_coefficients(table: Sequence[Coefficients], over_speed: bool = False) -> Figure:
    """Direct terms solid and cross terms dashed; shifts in one row, and tilts in the next."""
    table = [each for each in table if over_speed or each.frequency]
    motions = table[0].motions
    along = [SHAFT_SPEED.shown(abs(each.speed)) if over_speed else each.frequency for each in table]
    groups = [
        ([place for place, name in enumerate(motions) if (name in AXES) == is_shift], units)
        for is_shift, units in ((True, ("N/um", "N*s/mm")), (False, ("N*m/urad", "N*m*s/mrad")))
    ]
    groups = [group for group in groups if group[0]]
    figure, panels = new_figure(len(groups), 2, size=(9.5, 0.5 + 2.8 * len(groups)), sharex=True)
    for (places, units), pair in zip(groups, zip(panels[0::2], panels[1::2], strict=True), strict=True):
        for axes, name, kind, unit in zip(pair, ("stiffness", "damping"), (STIFFNESS, DAMPING), units, strict=True):
            values = kind.shown(np.array([getattr(each, name) for each in table]))
            terms = [(row, row) for row in places] + [(row, col) for row in places for col in places if row != col]
            for order, (row, column) in enumerate(terms):
                # The first is drawn broad, since the second often lies right on it.
                style: dict[str, Any] = {
                    "linestyle": "-" if row == column else "--",
                    "linewidth": 1.4 if order else 3.0,
                }
                axes.plot(along, values[:, row, column], label=motions[row] + motions[column], **style)
            axes.set(ylabel=f"{name} [{unit}]", xscale="linear" if over_speed else "log")
        legend_beside(pair[1])
    for axes in panels[-2:]:
        axes.set_xlabel("speed [rpm]" if over_speed else "frequency [Hz]")
    return figure


def plot_campbell(campbell: Campbell) -> Figure:
    figure, (above, below) = new_figure(2, size=(9.5, 7.0), sharex=True, height_ratios=(3, 2))
    top_speed = max(*campbell.speeds, 1.0)
    modes = [(speed, mode) for speed, stability in campbell.speeds.items() for mode in stability.modes]
    # Overdamped modes and those far above the speed would crowd out what matters.
    lowest = min((m.damped_frequency for s, m in modes if m.damping_ratio < RESONANT_BELOW and not s), default=0.0)
    ceiling = max(1.5 * top_speed / tau, 1.3 * lowest)
    modes = [(s, m) for s, m in modes if m.damped_frequency < ceiling and m.damping_ratio < 0.95]
    for (whirl, (label, marker)), colour in zip(_ORBITS.items(), COLOURS, strict=False):
        if rows := [(SHAFT_SPEED.shown(s), m.damped_frequency, m.damping_ratio) for s, m in modes if m.whirl == whirl]:
            speeds, frequencies, ratios = np.array(rows).T
            above.plot(speeds, frequencies, marker, color=colour, markersize=4, label=label)
            below.plot(speeds, ratios, marker, color=colour, markersize=4)

    ends = np.array([0.0, top_speed])
    above.plot(SHAFT_SPEED.shown(ends), ends / tau, color=MUTED, linewidth=1, label="synchronous")
    above.plot(SHAFT_SPEED.shown(ends), ends / tau / 2, "--", color=MUTED, linewidth=1, label="half of that")
    for axes in (above, below):
        if 0 < campbell.working_speed <= top_speed:
            axes.axvline(SHAFT_SPEED.shown(campbell.working_speed), color=INK, linestyle=":", label="working speed")
        if campbell.onset:
            label = f"unstable from {SHAFT_SPEED.format(campbell.onset.speed)}"
            axes.axvline(SHAFT_SPEED.shown(campbell.onset.speed), color=BAD, label=label)
    below.axhline(0, color=MUTED, linewidth=0.8)
    above.set(ylabel="damped frequency [Hz]", ylim=(0, ceiling))
    below.set(xlabel=axis_label(f"speed of {campbell.body}", SHAFT_SPEED), ylabel="damping ratio")
    legend_beside(above)
    return figure


def plot_curves(found: CharacteristicCurves) -> Figure:
    figure, panels = new_figure(3, size=(9.0, 8.0), sharex=True)
    shown = (("gap", "least gap", GAP), ("flow", "flow", FLOW), ("stiffness", "stiffness", STIFFNESS))
    for axes, (key, title, kind) in zip(panels, shown, strict=True):
        for curve in found.curves:
            ending: dict[str, Any] = {"marker": "o", "markevery": [-1], "markersize": 4} if curve.touches else {}
            axes.plot(
                curve.load / 1e3, kind.shown(getattr(curve, key)), label=plain(curve_name(found, curve)), **ending
            )
        axes.axvline(found.design_load / 1e3, color=MUTED, linestyle=":", label="design point")
        axes.set_ylabel(axis_label(title, kind))
        axes.set_ylim(bottom=min(axes.dataLim.ymin, 0.0))
    panels[-1].set_xlabel(plain(f"load on {found.bearing} [kN]"))
    legend_beside(panels[0])
    return figure
