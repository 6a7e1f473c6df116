"""Stability, responses and bearing coefficients in words and table rows, the same in the terminal and in reports."""

from collections.abc import Sequence
from math import degrees, isfinite
from pathlib import Path

import numpy as np

from hydnet.analysis.bearing.coefficient_tables import Coefficients
from hydnet.analysis.bearing.curves import CharacteristicCurve, CharacteristicCurves
from hydnet.analysis.linear.campbell import Campbell
from hydnet.analysis.linear.transfer import Transfer
from hydnet.analysis.stability.modes import Mode
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.state.machine_state import MachineState
from hydnet.parts.base.geometry import AXES, unit_vector
from hydnet.parts.base.part import PART_TYPES
from hydnet.report.text import Rows, number_text
from hydnet.tables.parameters import entries
from hydnet.units import DAMPING, FORCE, FREQUENCY, NUMBER, SHAFT_SPEED, STIFFNESS

MATRIX_NOTE = (
    "Rows are forces in N and moments in N*m, and columns are shifts and tilts, at the bearing's centre. "
    "Stiffness is per um or urad, and damping per mm/s or mrad/s."
)
_MOST_MODES = 16


def machine_name(point: MachineState) -> str:
    return point.model.title or Path(point.model.file).name


def stability_verdict(stability: Stability) -> tuple[str, list[str]]:
    if not stability.stable:
        causes = " and ".join(dict.fromkeys(cause.name for cause in stability.causes))
        return f"UNSTABLE: {causes}." if causes else "UNSTABLE.", stability.reasons
    if not stability.modes:
        return "STABLE: nothing oscillates.", stability.branch_note
    mode = stability.modes[0]
    least = f"the least damping ratio is {mode.damping_ratio:.3g}, at {FREQUENCY.format(mode.frequency)}"
    return f"STABLE: {least}.", stability.branch_note


def listed_modes(modes: list[Mode], most: int = _MOST_MODES) -> list[Mode]:
    """By frequency: the lowest ones, and in any case the first, which is the least damped."""
    lowest = sorted(modes[1:], key=lambda mode: mode.frequency)[: most - 1]
    return sorted([*modes[:1], *lowest], key=lambda mode: mode.frequency)


def mode_rows(stability: Stability) -> Rows:
    rows = [
        [number_text(mode.frequency, FREQUENCY), f"{mode.damping_ratio:.4f}", mode.whirl or "", mode.motion]
        for mode in listed_modes(stability.modes)
    ]
    if len(stability.modes) > _MOST_MODES:
        rows.append(["", "", "", f"and {len(stability.modes) - _MOST_MODES} more, which the JSON summary lists"])
    return ["mode [Hz]", "damping ratio", "orbit", "what moves"], rows


def gain_unit(transfer: Transfer) -> tuple[float, str]:
    """The factor from SI to the usual units of output over input, and their name."""
    (above, top), (below, bottom) = _units(transfer)
    return below / above, f"{top}/{bottom}"


def transfer_lines(transfer: Transfer) -> list[str]:
    factor, unit = gain_unit(transfer)
    frequency, peak = transfer.peak
    formal = (
        [] if transfer.stability.stable else ["These figures are formal: an unstable machine never settles to them."]
    )
    if not isfinite(transfer.static_gain):
        return [f"Under a steady change of {transfer.input}, {transfer.output} drifts without end.", *formal]
    if not peak:
        return [f"{transfer.output} does not respond to small changes of {transfer.input}."]
    where = FREQUENCY.format(frequency)
    if not transfer.is_compliance:
        static = f"Static response {NUMBER.format(transfer.static_gain * factor)} {unit}"
        return [static, f"Largest response {NUMBER.format(peak * factor)} {unit}, at {where}", *formal]

    (_, top), (_, bottom) = _units(transfer)

    def stiffness(value: float) -> str:
        return f"{NUMBER.format(value / factor)} {bottom}/{top}" if isfinite(value) else "infinite"

    lines = [f"Static stiffness {stiffness(transfer.static_stiffness)}"]
    if (mounts := transfer.mount_share) is not None:
        shaft = transfer.shaft_share
        shares = [f"{transfer.film_share:.0%} is films", *([f"{shaft:.0%} shaft"] if shaft else [])]
        lines.append(f"Of the compliance, {', '.join(shares)} and {mounts:.0%} mounts")
    elif (share := transfer.shaft_share) is not None:
        rigid = stiffness(transfer.static_stiffness / (1 - share) if share != 1 else np.inf)
        lines.append(
            f"Of the compliance, {share:.0%} is shaft and {1 - share:.0%} bearings; a rigid shaft would give {rigid}"
        )
    return [*lines, f"Least dynamic stiffness {stiffness(transfer.least_dynamic_stiffness)}, at {where}", *formal]


def response_rows(transfer: Transfer, at: Sequence[float]) -> Rows:
    factor, unit = gain_unit(transfer)
    rows = [
        [number_text(frequency, FREQUENCY), NUMBER.format(abs(gain) * factor), f"{degrees(np.angle(gain)):.1f}"]
        for frequency, gain in zip(at, transfer.at(at), strict=True)
    ]
    return ["frequency [Hz]", f"response [{unit}]", "phase [deg]"], rows


def matrix_rows(found: Coefficients) -> list[Rows]:
    def table(title: str, shown: np.ndarray) -> Rows:
        floor = 1e-7 * np.abs(shown).max()
        rows = [[NUMBER.format(value if abs(value) > floor else 0.0) for value in row] for row in shown]
        header = [f"{title} at {FREQUENCY.format(found.frequency)}", *found.motions]
        return header, [[name, *row] for name, row in zip(found.motions, rows, strict=True)]

    return [table("stiffness", STIFFNESS.shown(found.stiffness)), table("damping", DAMPING.shown(found.damping))]


def speed_rows(table: Sequence[Coefficients]) -> Rows:
    """The terms between shifts, for a synchronous vibration."""

    def cells(found: Coefficients) -> dict[str, str]:
        shifts = [entry for entry in found.entries() if entry[0] in AXES and entry[1] in AXES]
        stiffness = {f"k{row}{column}": number_text(value, STIFFNESS) for row, column, value, _ in shifts}
        damping = {f"c{row}{column}": number_text(value, DAMPING) for row, column, _, value in shifts}
        return {"speed [rpm]": number_text(found.speed, SHAFT_SPEED, 6)} | stiffness | damping

    rows = [cells(found) for found in table]
    return list(rows[0]) if rows else [], [list(row.values()) for row in rows]


def campbell_verdict(campbell: Campbell) -> tuple[str, list[str]]:
    if (onset := campbell.onset) is None:
        return f"STABLE up to {SHAFT_SPEED.format(max(campbell.speeds))}.", []
    reasons = [cause.sentence for cause in onset.causes]
    if not onset.speed:
        return "UNSTABLE at standstill.", reasons
    if campbell.working_speed:
        times = onset.speed / campbell.working_speed
        reasons.insert(
            0, f"That is {times:.3g} times the working speed of {SHAFT_SPEED.format(campbell.working_speed)}."
        )
    return f"Instability sets in at {SHAFT_SPEED.format(onset.speed)}, at {FREQUENCY.format(onset.frequency)}.", reasons


def critical_rows(campbell: Campbell) -> Rows:
    rows = [
        [number_text(each.speed, SHAFT_SPEED, 3), f"{each.damping_ratio:.3f}", each.whirl or "", each.motion]
        for each in campbell.critical_speeds
    ]
    return ["critical speed [rpm]", "damping ratio", "orbit", "what moves"], rows


def curves_line(found: CharacteristicCurves) -> str:
    signed_axes = (sign + name for name in AXES for sign in "+-")
    way = next((name for name in signed_axes if unit_vector(name) == found.direction), None)
    way = way or f"[{', '.join(NUMBER.format(x, 3) for x in found.direction)}]"
    return (
        f"{found.bearing}, pushed along {way} at standstill. Its design point is at {FORCE.format(found.design_load)}."
    )


def curves_rows(found: CharacteristicCurves) -> Rows:
    rows = [
        [
            curve_name(found, curve),
            number_text(curve.design_stiffness, STIFFNESS),
            "" if curve.touchdown_load is None else number_text(curve.touchdown_load, FORCE),
            _keys(curve),
        ]
        for curve in found.curves
    ]
    return ["restrictor", "design stiffness [N/um]", "touches at [N]", "sizes"], rows


def curve_name(found: CharacteristicCurves, curve: CharacteristicCurve) -> str:
    return curve.restrictor + (" (its own)" if curve is found.curves[0] and len(found.curves) > 1 else "")


def _keys(curve: CharacteristicCurve) -> str:
    if not curve.keys:
        return ""
    restrictor = PART_TYPES[curve.restrictor].model_construct(**curve.keys)
    values = dict(entries(restrictor))
    return ", ".join(f"{key} {values[key].kind.format(value, 3)}" for key, value in curve.keys.items())


def _units(transfer: Transfer) -> list[tuple[float, str]]:
    """Size and name of the usual unit of the output, and of the input."""
    kinds = (transfer.output_kind, transfer.input_kind)
    names = [f"({kind.unit})" if "/" in kind.unit else kind.unit.replace("degC", "K") or "1" for kind in kinds]
    return [(kind.usual_size if kind.unit else 1.0, name) for kind, name in zip(kinds, names, strict=True)]
