"""A rigid body at rest on fed pockets: the balance that the handbooks solve by iteration, for many loads at once."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hydnet.design.feeds import Feed

Array: TypeAlias = NDArray[Any]

_LONGEST_STEP = 0.25
_THINNEST, _THICKEST = 0.02, 3.0
"""A body that takes a gap beyond these shares of the nominal one has found no balance."""


@dataclass(frozen=True)
class Pockets:
    """Pockets and the lands over which they leak. The last axis of `pushes` and `opens` runs over the free motions.

    A pocket pushes with its area times its pressure along its row of `pushes`. A land's gap opens by its row of
    `opens` per unit of each motion. Its row of `drains` has 1 for the pocket before it, and -1 for any behind it.
    """

    areas: Array
    pushes: Array
    coefficients: Array
    opens: Array
    drains: Array

    @classmethod
    def lumped(cls, areas: Any, coefficients: Any, pushes: Any) -> "Pockets":
        """Pockets that each have one gap, and drain to the tank."""
        rows = np.array(pushes, float)
        each = np.ones(len(rows))
        return cls(each * areas, rows, each * coefficients, rows, np.eye(len(rows)))


@dataclass(frozen=True)
class Support:
    """Pockets whose restrictors give the `nominal` pressures on the `rated` supply, with all gaps at `gap`.

    Motions, loads and pressures have one row a case.
    """

    pockets: Pockets
    feed: Feed
    gap: float
    nominal: Array
    rated: float

    def pressures(self, motions: Any, supply: float | None = None) -> Array:
        return self._pressures_and_slopes(np.atleast_2d(motions), supply or self.rated)[0]

    def reaction(self, motions: Any) -> Array:
        """The force and moment with which the pockets push."""
        return self.pressures(motions) * self.pockets.areas @ self.pockets.pushes

    def relative_flows(self, pressures: Array, supply: float | None = None) -> Array:
        """Each pocket's flow over its nominal flow."""
        return self.feed.relative_flow(pressures, supply or self.rated, self.nominal, self.rated)

    def motions(self, loads: Any, supply: float | None = None) -> Array | None:
        """Where the body comes to rest under each load, or None if one of them is too much for it."""
        loads, pockets = np.atleast_2d(loads), self.pockets
        motions, previous = np.zeros(loads.shape), np.zeros((len(loads), len(pockets.opens)))
        reach = np.full(len(loads), _LONGEST_STEP * self.gap)
        forces = pockets.pushes.T * pockets.areas
        for _ in range(200):
            pressures, slopes = self._pressures_and_slopes(motions, supply or self.rated)
            excess = pressures @ forces.T + loads
            step = -(np.linalg.pinv(forces @ slopes, rcond=1e-14) @ excess[..., None])[..., 0]
            opening = step @ pockets.opens.T
            size = np.abs(opening).max(axis=1)
            if size.max() < 1e-7 * self.gap:
                balanced = np.abs(excess) <= 1e-4 * (np.abs(forces) @ self.nominal)
                return motions + step if balanced.all() else None
            # A step back means that the last one overshot.
            reach = np.where((opening * previous).sum(axis=1) < 0, reach / 2, np.minimum(1.2 * reach, reach.max()))
            thinnest = self.gap + (motions @ pockets.opens.T).min(axis=1)
            allowed = np.minimum(reach, thinnest / 2)
            motions, previous = motions + step * (allowed / np.maximum(size, allowed))[:, None], opening
            gaps = 1 + motions @ pockets.opens.T / self.gap
            if gaps.min() < _THINNEST or gaps.max() > _THICKEST:
                break
        return None

    def _pressures_and_slopes(self, motions: Array, supply: float) -> tuple[Array, Array]:
        """The pressures, and their slopes by the motions. Newton's method comes down on them from the supply."""
        pockets, drains = self.pockets, self.pockets.drains
        gaps = 1 + motions @ pockets.opens.T / self.gap
        films = (drains.T * (pockets.coefficients * gaps**3)[:, None, :]) @ drains
        nominal_flows = (pockets.coefficients * (drains @ self.nominal)) @ drains
        pressures, increment = np.full((len(motions), len(self.nominal)), supply), 1e-9 * self.nominal
        for _ in range(100):
            flows = nominal_flows * self.relative_flows(pressures, supply)
            gains = (flows - nominal_flows * self.relative_flows(pressures - increment, supply)) / increment
            conductances = films - gains[..., None] * np.eye(len(self.nominal))
            step = np.linalg.solve(conductances, flows[..., None] - films @ pressures[..., None])[..., 0]
            pressures = pressures + step
            if np.all(np.abs(step) < increment / 10):
                break
        leaks = 3 * pockets.coefficients * gaps**2 / self.gap * (pressures @ drains.T)
        return pressures, -np.linalg.solve(conductances, (drains.T * leaks[:, None, :]) @ pockets.opens)
