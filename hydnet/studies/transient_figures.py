"""Single numbers from a run in time, by name: `line.pressure.min`, or `touchdown` for when that first happens."""

from hydnet.analysis.result import Result
from hydnet.errors import InputError, suggest
from hydnet.network.system import System
from hydnet.units import TIME, Kind

_AT_WORST = "at_worst"
_READINGS = ("initial", "final", "min", "max", _AT_WORST)
_TRIGGERED = "triggered"


def transient_kind(system: System, name: str) -> Kind:
    events = {_TRIGGERED, *(threshold.kind for threshold in system.ledger.thresholds)}
    if name in events:
        return TIME
    signal, _, reading = name.rpartition(".")
    if name in system.signals_in_time:
        endings = ", ".join(f".{each}" for each in _READINGS)
        raise InputError.at("", f"'{name}' changes in time; say which of its values you mean by adding {endings}")
    if reading not in _READINGS:
        known = [*events, *(f"{signal}.{each}" for signal in system.signals_in_time for each in _READINGS)]
        raise InputError.at("", f"a scenario has no figure '{name}'; {suggest(name, known)}")
    return system.signal_kind(signal, in_time=True)


def transient_figure(result: Result, name: str) -> float | None:
    """None for an event that never happens. `at_worst` is when the tightest check comes nearest its limit."""
    signal, _, reading = name.rpartition(".")
    if not signal:
        return next((event.time for event in result.events if event.kind == name), None)
    if reading == _AT_WORST:
        applied = [(each.margin, each.time) for each in result.checks if each.time is not None]
        return result.at(min(applied)[1])[signal] if applied else None
    return result.extremes(signal)[reading]
