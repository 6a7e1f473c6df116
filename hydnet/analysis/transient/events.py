"""What happened in a run, and what each touchdown cost."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import chain

import numpy as np

from hydnet.analysis.integration.chunks import ChunkScan
from hydnet.analysis.integration.trace import Trace
from hydnet.analysis.integration.trajectory import Trajectory
from hydnet.analysis.state.films import FIGURES, film_kernel, governing_pocket
from hydnet.analysis.transient.energy import EnergyEntry
from hydnet.kernels.kernel import Kernel
from hydnet.network.system import System


@dataclass(frozen=True)
class Occurrence:
    """An event as it took place. `details` holds SI values, such as the `speed` at a touchdown."""

    time: float
    kind: str
    part: str
    text: str = ""
    details: Mapping[str, float] = field(default_factory=dict)
    pocket: str = ""
    number: int | None = None
    """Of the scenario's event that it belongs to, counted from 1."""


@dataclass(frozen=True)
class Contact:
    """A bearing that was on its seat at some time: the highest mean pressure on a pocket's lands, and its wear."""

    bearing: str
    seat_pressure: float
    max_seat_pressure: float
    rubbing_energy: float


def threshold_kernel(system: System) -> Kernel:
    return system.kernel("thresholds", lambda: (threshold.margin for threshold in system.ledger.thresholds))


def crossed_thresholds(system: System, trajectory: Trajectory) -> list[Occurrence]:
    """Touchdowns, lift-offs and whatever else the parts watch for."""
    thresholds = system.ledger.thresholds
    margins = trajectory.read(threshold_kernel(system))
    found = []
    for index, threshold in enumerate(thresholds):
        signals = list(threshold.details.values())
        margin = Trace.of_column(margins, index)
        for _, place in margin.positive_spans():
            if place < trajectory.end or margin.samples[-1] <= 0:
                values = trajectory.read(system.signals(signals)).at(place).tolist() if signals else []
                text = ", ".join(f"at {system.signal_kind(s).format(v)}" for s, v in zip(signals, values, strict=True))
                details = dict(zip(threshold.details, values, strict=True))
                time, pocket = trajectory.time_at(place), ""
                if threshold.pocket_of:
                    pocket = governing_pocket(system, threshold.pocket_of, partial(trajectory.values_at, place))
                found.append(Occurrence(time, threshold.kind, threshold.part, text, details, pocket))
    return found


def seat_loads(system: System, trajectory: Trajectory) -> list[tuple[int, float, float]]:
    """For each film that touches: its index, its highest seat pressure, and what is allowed at that time."""
    readings = trajectory.read(film_kernel(system))
    figures = {name: readings.table[:, place :: len(FIGURES)] for place, name in enumerate(FIGURES)}
    loads = []
    for index in np.flatnonzero((figures["thinnest"] <= figures["contact_gap"]).any(axis=0)).tolist():
        peak, place = Trace.of_column(readings, index * len(FIGURES) + FIGURES.index("seat_pressure"), -1.0).least()
        loads.append((index, abs(peak), float(figures["max_seat_pressure"][round(place), index])))
    return loads


def contacts(system: System, scan: ChunkScan, energy: list[EnergyEntry]) -> list[Contact]:
    worst: dict[str, Contact] = {}
    for index, peak, allowed in sorted(chain.from_iterable(scan.of(seat_loads))):
        bearing = system.ledger.films[index].bearing
        if bearing not in worst or peak > worst[bearing].seat_pressure:
            rubbing = sum(entry.energy for entry in energy if (entry.part, entry.label) == (bearing, "rubbing"))
            worst[bearing] = Contact(bearing, peak, allowed, rubbing)
    return list(worst.values())
