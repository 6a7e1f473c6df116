"""Warnings for laws that leave their range, one for each cause however many pockets share it."""

from collections import defaultdict

import numpy as np

from hydnet.analysis.trajectory import Trajectory
from hydnet.network.kernel import Array, Kernel
from hydnet.network.system import System
from hydnet.units import TIME

_MOST_NAMED = 4


def limit_kernel(system: System) -> Kernel:
    """The excess and the value of each limit in turn."""
    return system.kernel("limits", lambda: (x for limit in system.ledger.limits for x in (limit.excess, limit.value)))


def breaches(system: System, trajectory: Trajectory) -> tuple[Array, Array]:
    """The rows of the limit kernel at which a limit is first, furthest and last exceeded, and their times."""
    table = trajectory.read(limit_kernel(system)).table
    excess = table[:, 0::2][:, (table[:, 0::2] > 0).any(axis=0)]
    first, last = (excess > 0).argmax(axis=0), len(table) - 1 - (excess[::-1] > 0).argmax(axis=0)
    rows = sorted({*first, *excess.argmax(axis=0), *last})
    return table[rows], trajectory.times[rows]


def limit_warnings(system: System, table: Array, times: Array | None = None) -> list[str]:
    """From rows of the limit kernel: one for a steady state, or one for each of `times`."""
    excess, values = table[:, 0::2], table[:, 1::2]
    causes = defaultdict(list)
    for index in np.flatnonzero((excess > 0).any(axis=0)):
        causes[system.ledger.limits[index].text].append(index)

    warnings = []
    for text, indices in causes.items():
        limits = [system.ledger.limits[index] for index in indices]
        row, worst = np.unravel_index(np.argmax(excess[:, indices]), (len(table), len(indices)))
        names = ", ".join(limit.part for limit in limits[:_MOST_NAMED])
        if len(limits) > _MOST_NAMED:
            names += f" and {len(limits) - _MOST_NAMED} more"
        warning = f"{names}: " + text.replace("{}", limits[worst].kind.format(values[row, indices[worst]], 3))
        if times is not None:
            during = times[(excess[:, indices] > 0).any(axis=1)]
            warning += f" (between {TIME.format(during[0], 3)} and {TIME.format(during[-1], 3)})"
        warnings.append(warning)
    return warnings
