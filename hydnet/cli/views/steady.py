from hydnet.analysis.steady.comparison import Comparison, compare_laws
from hydnet.analysis.steady.figures import FIGURES
from hydnet.analysis.steady.operating_point import OperatingPoint
from hydnet.cli.terminal import print_table, print_warnings, say
from hydnet.errors import listed
from hydnet.facade import internals
from hydnet.parts.base.ledger import Account
from hydnet.report.text import number_text
from hydnet.units import POWER, TEMPERATURE, VISCOSITY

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


def show_point(point: OperatingPoint) -> None:
    ledger = internals(point).system.ledger
    say(point.model.title or point.model.file, "bold")
    say(f"Oil at {TEMPERATURE.format(point['oil.temperature'])}: {VISCOSITY.format(point['oil.viscosity'])}")

    pockets = [film.pocket for film in ledger.films]
    bearings = list(dict.fromkeys(film.bearing for film in ledger.films))
    _print_signals(point, "pocket", pockets, _POCKET)
    _print_signals(point, "bearing", bearings, _BEARING)
    others: dict[str, list[str]] = {}
    for name, signal in ledger.signals.items():
        owner, _, key = name.rpartition(".")
        if owner not in (*pockets, *bearings, "oil") and (point[name] or key in ("flow", "pressure")):
            others.setdefault(owner, []).append(
                f"{key} {number_text(point[name], signal.kind)} {signal.kind.unit}".strip()
            )
    print_table(["part or node", "state"], ([owner, ", ".join(states)] for owner, states in others.items()))

    pumping = internals(point).power(Account.SUPPLIED, "pumping")
    friction = sum(point[f"{bearing}.friction_power"] for bearing in bearings)
    say()
    say(f"Pump power {POWER.format(pumping)}, friction power {POWER.format(friction)}")
    if assumed := internals(point.model).assumed:
        say(f"Assumed, not known: {listed(assumed, _MOST_ASSUMED)}")
    _print_comparison(compare_laws(internals(point)))
    print_warnings(point.warnings)


def _print_comparison(comparison: Comparison) -> None:
    if comparison.note:
        say(f"But {comparison.note}")
    if not comparison.differences:
        return
    say()
    say("Where the handbook's laws differ from the full ones")
    rows = (
        [
            each.bearing,
            f"{_FIGURE_NAMES[each.figure]} [{FIGURES[each.figure].unit}]",
            *(number_text(value, FIGURES[each.figure]) for value in (each.full, each.handbook)),
            "; ".join(f"{cause} {100 * share:+.0f} %" for cause, share in each.causes.items()),
        ]
        for each in comparison.differences
    )
    print_table(
        ["bearing", "figure", "full", "handbook", "what changes the handbook's figure"], rows, numeric=range(2, 4)
    )


def _print_signals(point: OperatingPoint, title: str, owners: list[str], columns: dict[str, str]) -> None:
    def cell(name: str) -> str:
        return number_text(point[name], internals(point).system.signal_kind(name)) if name in point else ""

    columns = {key: heading for key, heading in columns.items() if any(f"{owner}.{key}" in point for owner in owners)}
    rows = ([owner, *(cell(f"{owner}.{key}") for key in columns)] for owner in owners)
    print_table([title, *columns.values()], rows, numeric=range(1, len(columns) + 1))
