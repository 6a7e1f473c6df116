"""A log laid over a run, or a table over the steady states."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from hydnet.facade import Facade, internals
from hydnet.fitting.experiment import Experiment, Reading, experiment
from hydnet.laws.maths import Array
from hydnet.network.model import Model
from hydnet.scenario.log import Log
from hydnet.scenario.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


def compare(
    subject: Scenario | Model,
    log: Log,
    *,
    columns: Mapping[str, str] | None = None,
    zero: Sequence[str] = (),
    time: str | None = None,
    start: float | str | None = None,
) -> "Comparison":
    """Hold a scenario against a log over time, or a model against a table of steady points.

    `columns` gives the column of each signal, unless the columns are named as the signals are. The sensors of the
    signals in `zero` have an unknown zero. `time` names the column of the time, and the run begins at its `start`.
    """
    return Comparison(experiment(subject, log, columns, zero, time, start), {})


@dataclass(frozen=True)
class SignalError:
    """Simulated less measured, in SI. `at` is the time of the `largest` error, or its line in a table.

    `zero` is what was taken off the readings of a sensor whose zero is unknown.
    """

    column: str
    samples: int
    mean: float
    rms: float
    largest: float
    at: float
    zero: float


class Comparison(Facade[Experiment]):
    """`measured`, `simulated` and `errors` are by signal, and in SI."""

    def __init__(self, setup: Experiment, changes: Mapping[str, float]) -> None:
        self.__wrapped__, self.warnings = setup, list(setup.warnings)
        self.simulated = setup.predict(changes, self.warnings)
        self.measured: dict[str, Array] = {}
        self.errors: dict[str, SignalError] = {}
        for name, reading in setup.measured.items():
            zero = sensor_zero(reading, self.simulated[name])
            self.measured[name] = reading.values - zero
            errors = self.simulated[name] - self.measured[name]
            worst = int(np.nanargmax(np.abs(errors)))
            self.errors[name] = SignalError(
                column=reading.column,
                samples=int(np.sum(~np.isnan(errors))),
                mean=float(np.nanmean(errors)),
                rms=float(np.sqrt(np.nanmean(errors**2))),
                largest=float(errors[worst]),
                at=float(setup.places[worst]),
                zero=zero,
            )

    def __repr__(self) -> str:
        return f"<Comparison of {', '.join(self.errors)}>"

    def summary(self) -> dict[str, Any]:
        """What `hydnet compare --json` prints."""
        return {"signals": {name: asdict(error) for name, error in self.errors.items()}, "warnings": self.warnings}

    def to_frame(self) -> "pd.DataFrame":
        """One row a sample, and for each signal the columns `measured` and `simulated`."""
        import pandas as pd

        sides = {"measured": self.measured, "simulated": self.simulated}
        columns = {(name, side): values[name] for name in self.errors for side, values in sides.items()}
        setup = internals(self)
        return pd.DataFrame(columns, pd.Index(setup.places, name="time" if setup.is_timed else "line"))

    def plot(self) -> "Figure":
        """Each signal as measured and as simulated, with the difference beside it."""
        from hydnet.report.showing import comparison_figure

        return comparison_figure(self)


def sensor_zero(reading: Reading, simulated: Array) -> float:
    """What the sensor reads at a true zero, as best the samples tell."""
    return float(np.nanmean(reading.values - simulated)) if reading.zeroed else 0.0
