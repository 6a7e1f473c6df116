"""Where the energy and the oil of a run went."""

from dataclasses import dataclass

import numpy as np

from hydnet.analysis.integration.chunks import ChunkScan
from hydnet.analysis.integration.trajectory import Trajectory
from hydnet.analysis.state.machine_state import power_lines
from hydnet.kernels.kernel import Kernel
from hydnet.laws.maths import Array
from hydnet.network.system import System
from hydnet.parts.base.ledger import TANK, Account

_LEAST_ENERGY, _LEAST_OIL = 1.0, 1e-6


@dataclass(frozen=True)
class EnergyEntry:
    """Joules that a part `supplied`, `lost` or `stored`, as `account` says. A store that gave energy is negative."""

    part: str
    label: str
    account: str
    energy: float


@dataclass(frozen=True)
class Balance:
    """What is unaccounted for, as a share of all that moved. All are measures of the solver's error.

    Where less moved than a joule or a millilitre, it is a share of that. `heat` is 0 where no heat is followed.
    """

    energy: float
    oil: float
    heat: float = 0.0


def works(system: System, trajectory: Trajectory) -> Array:
    return _integrals(trajectory, power_lines(system)[1])


def boundary_volumes(system: System, trajectory: Trajectory) -> Array:
    return _integrals(trajectory, boundary_kernel(system))


def heat_kernel(system: System) -> Kernel:
    return system.kernel("heat", lambda: system.ledger.heat_flows)


def heats(system: System, trajectory: Trajectory) -> Array:
    return _integrals(trajectory, heat_kernel(system))


def energy_entries(system: System, scan: ChunkScan) -> list[EnergyEntry]:
    net, _ = np.sum(scan.of(works), axis=0)
    stores = _gains(scan.trajectory, system.kernel("energies", system.ledger.energies.values))
    lines = power_lines(system)[0] + [(part, label, Account.STORED) for part, label in system.ledger.energies]
    amounts = zip(lines, np.concatenate([net, stores]).tolist(), strict=True)
    return [EnergyEntry(part, label, account.value, energy) for (part, label, account), energy in amounts if energy]


def balance(system: System, scan: ChunkScan, entries: list[EnergyEntry]) -> Balance:
    signed = [entry.energy if entry.account == Account.SUPPLIED.value else -entry.energy for entry in entries]
    _, work_moved = np.sum(scan.of(works), axis=(0, 2))
    oil_in, oil_moved = np.sum(scan.of(boundary_volumes), axis=(0, 2))
    [compressed] = _gains(scan.trajectory, system.kernel("oil in nodes", lambda: [system.ledger.oil_in_nodes]))
    return Balance(
        energy=_share(sum(signed), max(sum(map(abs, signed)), work_moved) / 2, least=_LEAST_ENERGY),
        oil=_share(oil_in - compressed, (oil_moved + abs(compressed)) / 2, least=_LEAST_OIL),
        heat=_missing_heat(system, scan) if system.ledger.follows_heat else 0.0,
    )


def _missing_heat(system: System, scan: ChunkScan) -> float:
    flows, _ = np.sum(scan.of(heats), axis=0)
    [stored] = _gains(scan.trajectory, system.kernel("heat in oil", lambda: [system.ledger.heat_in_oil]))
    return _share(flows.sum() - stored, (np.abs(flows).sum() + abs(stored)) / 2, least=_LEAST_ENERGY)


def boundary_kernel(system: System) -> Kernel:
    """The flows into the nodes: from the sources, from the tank, and from the parts' own stores."""
    flows = system.ledger.flows
    inward = [flow.rate for flow in flows if flow.inlet == TANK]
    outward = [-flow.rate for flow in flows if flow.outlet in (TANK, None)]
    return system.kernel(
        "boundary", lambda: [*system.ledger.hold_flows.values(), *inward, *outward, *system.ledger.swept_oil.values()]
    )


def _integrals(trajectory: Trajectory, kernel: Kernel) -> Array:
    """Two rows: over time of each value, and of its size."""
    table = trajectory.read(kernel).table
    return np.array([trajectory.weights @ table, trajectory.weights @ np.abs(table)])


def _gains(trajectory: Trajectory, kernel: Kernel) -> Array:
    """Summed segment by segment, since what jumps with a parameter came from no part."""
    readings = trajectory.read(kernel)
    ends = zip(trajectory.firsts[:-1], trajectory.firsts[1:] - 1, strict=True)
    return np.sum([readings.at(last) - readings.at(first) for first, last in ends], axis=0)


def _share(missing: float, moved: float, least: float) -> float:
    return float(abs(missing) / max(moved, least))
