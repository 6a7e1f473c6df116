"""Responses, modes, bearing coefficients and characteristic curves as CSV, in SI."""

from collections.abc import Sequence
from math import tau

import numpy as np

from hydnet.analysis.bearing.coefficient_tables import Coefficients
from hydnet.analysis.bearing.curves import CharacteristicCurves
from hydnet.analysis.linear.campbell import Campbell
from hydnet.analysis.linear.transfer import Transfer
from hydnet.analysis.stability.modes import Mode
from hydnet.files.output import csv_text, json_text
from hydnet.parts.base.geometry import AXES, Vector

_MODE = ["frequency [Hz]", "damped frequency [Hz]", "damping ratio", "whirl", "motion"]
_ROSS_TERMS = ("xx", "xy", "yx", "yy", "zz")
_ROSS_COLUMNS = [symbol + term for symbol in "kc" for term in _ROSS_TERMS]


def response_csv(transfer: Transfer) -> str:
    frequencies, gains = transfer.frequency_response
    unit = f"({transfer.output_kind.si or '1'})/({transfer.input_kind.si or '1'})"
    header = ["frequency [Hz]", *(f"{name} [{unit}]" for name in ("real", "imag", "magnitude")), "phase [deg]"]
    return csv_text(header, np.column_stack([frequencies, gains.real, gains.imag, abs(gains), transfer.phase]).tolist())


def modes_csv(modes: Sequence[Mode]) -> str:
    return csv_text(_MODE, map(_mode_row, modes))


def campbell_csv(campbell: Campbell) -> str:
    rows = ([speed, *_mode_row(mode)] for speed, stability in campbell.speeds.items() for mode in stability.modes)
    return csv_text(["speed [rad/s]", *_MODE], rows)


def coefficients_csv(table: Sequence[Coefficients]) -> str:
    terms = [force + motion for force, motion, _, _ in table[0].entries()]
    header = ["frequency [Hz]", "speed [rad/s]", *(symbol + term for symbol in "kc" for term in terms)]
    rows = (
        [each.frequency, each.speed, *each.stiffness.ravel().tolist(), *each.damping.ravel().tolist()] for each in table
    )
    return csv_text(header, rows)


def ross_csv(table: Sequence[Coefficients], axis: Vector) -> str:
    """The columns are arguments of the BearingElement of ROSS 2, which calls the rotor's speed `frequency`."""
    return csv_text(["frequency", *_ROSS_COLUMNS], ([abs(each.speed), *_ross_values(each, axis)] for each in table))


def ross3_json(table: Sequence[Sequence[Coefficients]], axis: Vector) -> str:
    """The keys are arguments of the BearingElement of ROSS 3: a row for each speed, a column for each frequency."""
    values = np.array([[_ross_values(each, axis) for each in row] for row in table])
    axes = {"speed": [abs(row[0].speed) for row in table], "frequency": [tau * each.frequency for each in table[0]]}
    return json_text(axes | {name: values[..., place].tolist() for place, name in enumerate(_ROSS_COLUMNS)})


def _ross_values(found: Coefficients, axis: Vector) -> list[float]:
    """In the axes of ROSS, whose rotor lies along z and turns from x towards y."""
    along = "xyz".index(next(name for name in AXES if AXES[name] == axis))
    names = dict(zip("zxy", ("xyz" * 2)[along : along + 3], strict=False))
    summary = found.summary()
    # A rotor that turns backwards is its own mirror image turning forwards.
    signs = [-1.0 if found.speed < 0 and term[0] != term[1] else 1.0 for term in _ROSS_TERMS]
    terms = [names[term[0]] + names[term[1]] for term in _ROSS_TERMS]
    return [
        sign * summary[matrix].get(term, 0.0) + 0.0
        for matrix in ("stiffness", "damping")
        for sign, term in zip(signs, terms, strict=True)
    ]


def curves_csv(characteristic: CharacteristicCurves) -> str:
    rows = (
        [curve.restrictor, *row]
        for curve in characteristic.curves
        for row in np.column_stack([curve.load, curve.gap, curve.flow, curve.stiffness]).tolist()
    )
    return csv_text(["restrictor", "load [N]", "gap [m]", "flow [m^3/s]", "stiffness [N/m]"], rows)


def _mode_row(mode: Mode) -> list[object]:
    return [mode.frequency, mode.damped_frequency, mode.damping_ratio, mode.whirl or "", mode.motion]
