"""Bode, Nyquist, pole and Campbell plots, and a bearing's coefficients and characteristic curves."""

from collections import Counter
from collections.abc import Sequence
from itertools import cycle
from math import isfinite, tau

import numpy as np

from hydnet.analysis.bearing.coefficient_tables import Coefficients
from hydnet.analysis.bearing.curves import CharacteristicCurves
from hydnet.analysis.linear.campbell import RESONANT_BELOW, Campbell
from hydnet.analysis.linear.transfer import Transfer
from hydnet.analysis.stability.stability import Stability
from hydnet.parts.base.geometry import AXES
from hydnet.report.charts.chart import Axis, Chart, Curve, Mark, Note, Panel, Rule, Shade
from hydnet.report.colours import BAD, COLOURS, INK, MUTED
from hydnet.report.linear.wording import curve_name, gain_unit
from hydnet.units import DAMPING, FLOW, FREQUENCY, GAP, SHAFT_SPEED, STIFFNESS

_ORBITS = {
    "forward": ("forward orbit", COLOURS[0]),
    "backward": ("backward orbit", COLOURS[1]),
    None: ("no orbit", COLOURS[2]),
}
_OVERDAMPED = 0.95


def bode_chart(transfer: Transfer) -> Chart:
    (frequencies, gains), (factor, unit) = transfer.frequency_response, gain_unit(transfer)
    across = Axis("frequency [Hz]", "log", (frequencies[0], frequencies[-1]))
    size: list[Mark] = [Curve(frequencies, abs(gains) * factor)]
    where, peak = transfer.peak
    if frequencies[0] < where < frequencies[-1]:
        size += _named_point(where, peak * factor, f"largest, at {FREQUENCY.format(where)}", is_left=True)
    response = Axis(f"response [{unit}]", "log" if gains.all() else "linear")
    panels = [
        Panel(across, response, size, f"{transfer.output} over {transfer.input}", height=1.5),
        Panel(across, Axis("phase [deg]"), [Curve(frequencies, transfer.phase)]),
    ]
    return Chart(panels, (9.0, 5.6), shares_x=True)


def nyquist_chart(transfer: Transfer) -> Chart:
    (frequencies, gains), (factor, unit) = transfer.frequency_response, gain_unit(transfer)
    shown = gains * factor
    marks: list[Mark] = [Rule("x", 0), Rule("y", 0), Curve(shown.real, shown.imag)]
    marked: list[complex] = []
    where, peak = transfer.peak
    for frequency in [where] * isfinite(peak) + [1.0, 10.0, 100.0, 1000.0, 30.0, 300.0, 3000.0]:
        gain = complex(transfer.at([frequency])[0] * factor)
        if frequency <= frequencies[-1] and all(abs(gain - other) > 0.12 * abs(shown).max() for other in marked):
            marked.append(gain)
            marks += _named_point(gain.real, gain.imag, FREQUENCY.format(frequency, 3))
    title = f"{transfer.output} over {transfer.input}"
    return Chart(
        [Panel(Axis(f"real [{unit}]"), Axis(f"imaginary [{unit}]"), marks, title, has_equal_scales=True)], (6.5, 5.0)
    )


def _named_point(x: float, y: float, text: str, is_left: bool = False) -> list[Mark]:
    return [Curve([x], [y], colour=INK, symbol="circle"), Note(x, y, text, "left" if is_left else "right")]


def pole_chart(stability: Stability) -> Chart:
    poles = stability.poles[stability.poles.imag >= 0]
    right, top = (5 * max(values.max(initial=0.0), 1.0) for values in (poles.real, poles.imag / tau))
    marks: list[Mark] = [Shade("x", 0, 1, BAD), Rule("x", 0)]
    for chosen, colour in ((poles[poles.real <= 0], COLOURS[0]), (poles[poles.real > 0], BAD)):
        marks.append(Curve(chosen.real, chosen.imag / tau, colour=colour, dashes="none", symbol="cross"))
    # Slow and fast poles lie many decades apart.
    growth = Axis("rate of growth [1/s]", "symlog", (5 * min(poles.real.min(initial=0.0), -1.0), right))
    return Chart([Panel(growth, Axis("frequency [Hz]", "symlog", (-0.3, top)), marks)], (9.0, 4.2))


def coefficient_chart(table: Sequence[Coefficients], over_speed: bool = False) -> Chart:
    """Direct terms solid and cross terms dashed; shifts in one row, and tilts in the next."""
    table = [each for each in table if over_speed or each.frequency]
    motions = table[0].motions
    along = [SHAFT_SPEED.shown(abs(each.speed)) if over_speed else each.frequency for each in table]
    across = Axis("speed [rpm]") if over_speed else Axis("frequency [Hz]", "log")
    panels = []
    for is_shift, units in ((True, ("N/um", "N*s/mm")), (False, ("N*m/urad", "N*m*s/mrad"))):
        places = [place for place, name in enumerate(motions) if (name in AXES) == is_shift]
        terms = [(row, row) for row in places] + [(row, col) for row in places for col in places if row != col]
        for name, kind, unit in (
            zip(("stiffness", "damping"), (STIFFNESS, DAMPING), units, strict=True) if terms else ()
        ):
            values = kind.shown(np.array([getattr(each, name) for each in table]))
            panels.append(Panel(across, Axis(f"{name} [{unit}]")))
            for order, ((row, column), colour) in enumerate(zip(terms, cycle(COLOURS), strict=False)):
                label = (motions[row] + motions[column]) * (name == "damping")
                # The first is drawn broad, since the second often lies right on it.
                curve = Curve(
                    along,
                    values[:, row, column],
                    label,
                    colour,
                    "solid" if row == column else "dashed",
                    1.4 if order else 3.0,
                )
                panels[-1].marks.append(curve)
    return Chart(panels, (9.5, 0.5 + 1.4 * len(panels)), columns=2, shares_x=True)


def campbell_chart(campbell: Campbell) -> Chart:
    top_speed = max(*campbell.speeds, 1.0)
    # Overdamped modes and those far above the speed would crowd out what matters.
    at_rest = campbell.speeds[0.0].modes if 0.0 in campbell.speeds else []
    lowest = min((mode.damped_frequency for mode in at_rest if mode.damping_ratio < RESONANT_BELOW), default=0.0)
    ceiling = max(1.5 * top_speed / tau, 1.3 * lowest)
    across = Axis.of(f"speed of {campbell.body}", SHAFT_SPEED)
    above = Panel(across, Axis("damped frequency [Hz]", limits=(0, ceiling)), height=1.5)
    below = Panel(across, Axis("damping ratio"), [Rule("y", 0)])

    named = set()
    for branch in campbell.branches:
        speeds, frequencies, ratios = np.array([(s, m.damped_frequency, m.damping_ratio) for s, m in branch]).T
        if not (is_shown := (frequencies < ceiling) & (ratios < _OVERDAMPED)).any():
            continue
        [(whirl, _)] = Counter(mode.whirl for _, mode in branch).most_common(1)
        (label, colour), speeds = _ORBITS[whirl], np.where(is_shown, SHAFT_SPEED.shown(speeds), np.nan)
        is_lone = is_shown.sum() == 1
        above.marks.append(
            Curve(speeds, frequencies, label * (label not in named), colour, symbol="dot" if is_lone else "")
        )
        below.marks.append(
            Curve(speeds, np.where(is_shown, ratios, np.nan), "", colour, symbol="dot" if is_lone else "")
        )
        named.add(label)

    ends = np.array([0.0, top_speed])
    above.marks.append(Curve(SHAFT_SPEED.shown(ends), ends / tau, "synchronous", MUTED, width=1))
    above.marks.append(Curve(SHAFT_SPEED.shown(ends), ends / tau / 2, "half of that", MUTED, "dashed", 1))
    if len(critical := np.array([each.speed for each in campbell.critical_speeds])):
        above.marks.append(
            Curve(SHAFT_SPEED.shown(critical), critical / tau, "critical speed", INK, "none", symbol="circle")
        )
    for panel, is_named in ((above, True), (below, False)):
        if 0 < campbell.working_speed <= top_speed:
            panel.marks.append(
                Rule("x", SHAFT_SPEED.shown(campbell.working_speed), "working speed" * is_named, INK, "dotted")
            )
        if onset := campbell.onset:
            label = f"unstable from {SHAFT_SPEED.format(onset.speed)}"
            panel.marks.append(Rule("x", SHAFT_SPEED.shown(onset.speed), label * is_named, BAD))
    return Chart([above, below], (9.5, 7.0), shares_x=True)


def curves_chart(found: CharacteristicCurves) -> Chart:
    panels: list[Panel] = []
    for key, title, kind in (("gap", "least gap", GAP), ("flow", "flow", FLOW), ("stiffness", "stiffness", STIFFNESS)):
        marks: list[Mark] = []
        for curve, colour in zip(found.curves, cycle(COLOURS), strict=False):
            loads, values = curve.load / 1e3, kind.shown(getattr(curve, key))
            marks.append(Curve(loads, values, curve_name(found, curve) * (not panels), colour))
            marks += [Curve(loads[-1:], values[-1:], colour=colour, symbol="circle")] * curve.touches
        marks.append(Rule("x", found.design_load / 1e3, "design point" * (not panels), dashes="dotted"))
        least = min(0.0, *(np.nanmin(kind.shown(getattr(curve, key)), initial=0.0) for curve in found.curves))
        panels.append(Panel(Axis(f"load on {found.bearing} [kN]"), Axis.of(title, kind, limits=(least, None)), marks))
    return Chart(panels, (9.0, 8.0), shares_x=True)
