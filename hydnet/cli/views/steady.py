from hydnet.analysis.energy import power_lines
from hydnet.analysis.steady import OperatingPoint
from hydnet.cli.terminal import print_table, print_warnings, say
from hydnet.parts.base.ledger import Account
from hydnet.report.wording import figure
from hydnet.units import POWER, TEMPERATURE, VISCOSITY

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
    "temperature_rise": "temperature rise [K]",
}


def show_point(point: OperatingPoint) -> None:
    ledger = point._system.ledger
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
            others.setdefault(owner, []).append(f"{key} {figure(point[name], signal.kind)} {signal.kind.unit}".strip())
    print_table(["part or node", "state"], ([owner, ", ".join(states)] for owner, states in others.items()))

    lines, kernel = power_lines(point._system)
    powers = list(zip(lines, point._evaluate(kernel).tolist(), strict=True))
    pumping = sum(power for line, power in powers if line[1:] == ("pumping", Account.SUPPLIED))
    friction = sum(point[f"{bearing}.friction_power"] for bearing in bearings)
    say()
    say(f"Pump power {POWER.format(pumping)}, friction power {POWER.format(friction)}")
    print_warnings(point.warnings)


def _print_signals(point: OperatingPoint, title: str, owners: list[str], columns: dict[str, str]) -> None:
    def cell(name: str) -> str:
        return figure(point[name], point._system.signal_kind(name)) if name in point else ""

    columns = {key: heading for key, heading in columns.items() if any(f"{owner}.{key}" in point for owner in owners)}
    rows = ([owner, *(cell(f"{owner}.{key}") for key in columns)] for owner in owners)
    print_table([title, *columns.values()], rows, numeric=range(1, len(columns) + 1))
