"""A steady state in words and table rows, the same in the terminal and in the report."""

from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.comparison import Comparison
from hydnet.analysis.steady.figures import FIGURES
from hydnet.errors import listed
from hydnet.facade import internals
from hydnet.parts.base.ledger import Account
from hydnet.report.text import Rows, number_text
from hydnet.units import POWER, TEMPERATURE, VISCOSITY

COMPARISON = "Where the handbook's laws differ from the full ones"

_MOST_ASSUMED = 8
_POCKET = {
    "gap": "gap [um]",
    "pressure": "pressure [bar]",
    "flow": "flow [l/min]",
    "force": "load [N]",
    "temperature": "temperature [degC]",
}
_BEARING = {
    "min_gap": "least gap [um]",
    "flow": "flow [l/min]",
    "friction_power": "friction power [W]",
    "temperature_rise": "temperature rise, at most [K]",
}
_FIGURE_NAMES = {
    "min_gap": "least gap",
    "pressure": "highest pressure",
    "flow": "flow",
    "stiffness": "stiffness",
    "friction_power": "friction power",
}


def oil_line(point: MachineState) -> str:
    return f"Oil at {TEMPERATURE.format(point['oil.temperature'])}: {VISCOSITY.format(point['oil.viscosity'])}"


def pocket_rows(point: MachineState) -> Rows:
    return _signal_rows(point, "pocket", [film.pocket for film in point.system.ledger.films], _POCKET)


def bearing_rows(point: MachineState) -> Rows:
    return _signal_rows(point, "bearing", _bearings(point), _BEARING)


def other_rows(point: MachineState) -> Rows:
    listed_apart = {*(film.pocket for film in point.system.ledger.films), *_bearings(point), "oil"}
    others: dict[str, list[str]] = {}
    for name, signal in point.system.ledger.signals.items():
        owner, _, key = name.rpartition(".")
        if owner not in listed_apart and (point[name] or key in ("flow", "pressure")):
            others.setdefault(owner, []).append(
                f"{key} {number_text(point[name], signal.kind)} {signal.kind.unit}".strip()
            )
    return ["part or node", "state"], [[owner, ", ".join(states)] for owner, states in others.items()]


def power_line(point: MachineState) -> str:
    pumping = point.power(Account.SUPPLIED, "pumping")
    friction = sum(point[f"{bearing}.friction_power"] for bearing in _bearings(point))
    return f"Pump power {POWER.format(pumping)}, friction power {POWER.format(friction)}"


def assumed_line(point: MachineState) -> str:
    assumed = internals(point.model).assumed
    return f"Assumed, not known: {listed(assumed, _MOST_ASSUMED)}" if assumed else ""


def comparison_rows(comparison: Comparison) -> Rows:
    rows = [
        [
            each.bearing,
            f"{_FIGURE_NAMES[each.figure]} [{FIGURES[each.figure].unit}]",
            *(number_text(value, FIGURES[each.figure]) for value in (each.full, each.handbook)),
            "; ".join(f"{cause} {100 * share:+.0f} %" for cause, share in each.causes.items()),
        ]
        for each in comparison.differences
    ]
    return ["bearing", "figure", "full", "handbook", "what changes the handbook's figure"], rows


def _bearings(point: MachineState) -> list[str]:
    return list(dict.fromkeys(film.bearing for film in point.system.ledger.films))


def _signal_rows(point: MachineState, title: str, owners: list[str], columns: dict[str, str]) -> Rows:
    def cell(name: str) -> str:
        return number_text(point[name], point.system.signal_kind(name)) if name in point.signals else ""

    keys = [key for key in columns if any(f"{owner}.{key}" in point.signals for owner in owners)]
    return [title, *(columns[key] for key in keys)], [
        [owner, *(cell(f"{owner}.{key}") for key in keys)] for owner in owners
    ]
