"""The least-squares search, in which each parameter counts in its own typical size."""

from collections.abc import Callable, Mapping
from contextlib import suppress

import numpy as np
from scipy.optimize import least_squares

from hydnet.errors import InputError, SolveError
from hydnet.fitting.comparison import sensor_zero
from hydnet.fitting.experiment import Experiment
from hydnet.fitting.uncertainty import Block, noise_levels
from hydnet.laws.maths import Array
from hydnet.tables.parameters import Parameter

_STEP = 3e-3
"""Of a parameter's size, for derivatives: far above the solver's error, and small enough to be nearly straight."""
_RESOLUTION = 1e-6
"""Of a signal's size. The model is not solved more finely, so no data count as less noisy than this."""
_MOST_TRIALS = 40
_MOST_REWEIGHTINGS = 5


class LeastSquares:
    """Weighs each signal by its own noise, which it takes from the errors that remain, and so fits several times."""

    def __init__(
        self, setup: Experiment, parameters: Mapping[str, Parameter], progress: Callable[[float], None]
    ) -> None:
        self._setup, self._names, self._progress = setup, list(parameters), progress
        self.sizes = np.array([abs(p.value) or p.kind.usual_size for p in parameters.values()])
        self.bounds = np.array([p.bounds for p in parameters.values()]).T / self.sizes
        self.place = np.array([p.value for p in parameters.values()]) / self.sizes
        self.converged = False
        self.roughness = 0.0
        """The error of the derivatives, as a share of them."""
        self._runs: dict[bytes, list[Array] | None] = {}

        first = setup.predict({})
        self.signal_sizes = [
            float(np.max(np.abs(first[name]) if reading.zeroed else np.nan_to_num(np.abs(reading.values))))
            or reading.kind.usual_size
            for name, reading in setup.measured.items()
        ]
        self._runs[self.place.tobytes()] = errors = self._errors_of(first)
        self.levels = np.array([max(float(np.sqrt(np.mean(each**2))), _RESOLUTION) for each in errors])
        self._counts = [len(each) for each in errors]

    def changes(self, place: Array) -> dict[str, float]:
        return dict(zip(self._names, (place * self.sizes).tolist(), strict=True))

    def complete(self) -> tuple[list[Block], Array]:
        """Moves `place` to the optimum. Returns each signal's block there, and the degrees of freedom of its noise."""
        for _ in range(_MOST_REWEIGHTINGS):
            self._descend(1 / np.repeat(self.levels, self._counts))
            levels, _ = noise_levels(self._blocks(both_ways=False), self.levels, _RESOLUTION)
            is_settled = np.ptp(np.log(levels / self.levels)) < 0.1
            self.levels = levels
            if is_settled:
                break
        blocks = self._blocks(both_ways=True)
        self.levels, freedom = noise_levels(blocks, self.levels, _RESOLUTION)
        return blocks, freedom

    def _descend(self, weights: Array) -> None:
        """The search counts from 1, since SciPy takes the first step's length from the start's."""
        shift = self.place - 1

        def weighted_errors(moved: Array) -> Array:
            errors = self._errors(moved + shift)
            return np.full(len(weights), np.nan) if errors is None else weights * np.concatenate(errors)

        with np.errstate(all="ignore"):
            found = least_squares(
                weighted_errors,
                np.ones(len(shift)),
                lambda moved: weights[:, None] * self._jacobian(moved + shift, both_ways=False),
                self.bounds - shift,
                ftol=1e-3 / len(weights),  # A thousandth of what one standard deviation of a parameter costs.
                xtol=1e-6,
                max_nfev=_MOST_TRIALS,
            )
        self.place, self.converged = found.x + shift, found.status > 0

    def _blocks(self, both_ways: bool) -> list[Block]:
        errors = self._errors(self.place) or []
        slopes = np.split(self._jacobian(self.place, both_ways), np.cumsum(self._counts)[:-1])
        zeroed = [reading.zeroed for reading in self._setup.measured.values()]
        return [Block(errors[n], slopes[n], zeroed[n], self._setup.is_timed) for n in range(len(errors))]

    def _jacobian(self, place: Array, both_ways: bool) -> Array:
        """Beside a bound, or a value at which the model has no solution, the other side serves.

        Where the two sides disagree, the change is only the solver's error, and the parameter has no effect.
        """
        centre, columns = np.concatenate(self._errors(place) or []), []
        for index, name in enumerate(self._names):
            step = _STEP * max(abs(place[index]), 0.1)
            sides: list[Array] = []
            for sign in (1, -1):
                if both_ways or not sides:
                    errors = self._errors(place + sign * step * np.eye(len(place))[index])
                    sides += [] if errors is None else [sign * (np.concatenate(errors) - centre)]
            if not sides:
                raise SolveError(f"the fit is stuck: the model has no solution on either side of this {name}")
            change = np.mean(sides, axis=0)
            size, disagreement = np.linalg.norm(change), np.linalg.norm(sides[0] - change)
            is_real = size > max(_RESOLUTION / 10 * np.sqrt(len(change)), 2 * disagreement)
            columns.append(change / step * is_real)
            if is_real:
                self.roughness = max(self.roughness, float(disagreement / size))
        return np.column_stack(columns)

    def _errors(self, place: Array) -> list[Array] | None:
        """None where the model is refused or has no solution; the search then takes a shorter step."""
        key = place.tobytes()
        if key not in self._runs:
            self._runs[key] = None
            with suppress(InputError, SolveError):
                self._runs[key] = self._errors_of(self._setup.predict(self.changes(place)))
            self._progress(1 - 0.5 ** (len(self._runs) / (4 * len(place) + 4)))
        return self._runs[key]

    def _errors_of(self, simulated: Mapping[str, Array]) -> list[Array]:
        errors = (
            (simulated[name] - reading.values + sensor_zero(reading, simulated[name])) / size
            for (name, reading), size in zip(self._setup.measured.items(), self.signal_sizes, strict=True)
        )
        return [each[~np.isnan(each)] for each in errors]
