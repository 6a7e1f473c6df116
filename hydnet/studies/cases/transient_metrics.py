"""Single numbers from a run in time, by name: `line.pressure.min`, or `touchdown` for when that first happens."""

from hydnet.analysis.transient.result import Result
from hydnet.errors import InputError, suggest
from hydnet.facade import internals
from hydnet.network.system import System
from hydnet.units import TIME, Kind

_READINGS = ("initial", "final", "min", "max")
_AT_CHECK = "at_check_"
_TRIGGERED = "triggered"


def at_check(signal: str, number: int) -> str:
    """The name of a signal's value when the check of this number, counted from 1, is at its worst."""
    return f"{signal}.{_AT_CHECK}{number}"


def transient_kind(system: System, checks: int, name: str) -> Kind:
    events = {
        _TRIGGERED,
        *["switched_on", "switched_off"] * bool(system.ledger.logic),
        *["standstill"] * any(body.axis for body in system.ledger.bodies.values()),
        *(threshold.kind for threshold in system.ledger.thresholds),
    }
    if name in events:
        return TIME
    if name in system.signals_in_time:
        endings = ", ".join(f".{each}" for each in _READINGS)
        raise InputError.at("", f"'{name}' changes in time; say which of its values you mean by adding {endings}")
    signal, _, reading = name.rpartition(".")
    if reading not in (*_READINGS, *(f"{_AT_CHECK}{number + 1}" for number in range(checks))):
        known = [*events, *(f"{signal}.{each}" for signal in system.signals_in_time for each in _READINGS)]
        raise InputError.at("", f"a scenario has no metric '{name}'; {suggest(name, known)}")
    return system.signal_kind(signal, in_time=True)


def transient_metric(result: Result, name: str) -> float | None:
    """None for an event that never happens, or a check that never applies."""
    signal, _, reading = name.rpartition(".")
    if not signal:
        return next((event.time for event in result.events if event.kind == name), None)
    # The result's own readings are of all signals, which costs more than the few that a study wants.
    readings = internals(result).solution.read([signal])
    if reading in ("min", "max"):
        sign = 1.0 if reading == "min" else -1.0
        return sign * internals(result).solution.trace([signal], lambda values: sign * values[..., 0]).least()[0]
    if reading in ("initial", "final"):
        return float(readings.at(0.0 if reading == "initial" else readings.trajectory.end)[0])
    time = result.checks[int(reading.removeprefix(_AT_CHECK)) - 1].time
    return None if time is None else float(readings.at(readings.trajectory.place_of(time))[0])
