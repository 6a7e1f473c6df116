"""Warnings for laws that leave their range, one for each cause however many pockets share it."""

from collections import defaultdict

import numpy as np

from hydnet.errors import Unproven, listed
from hydnet.kernels.kernel import Kernel
from hydnet.laws.maths import Array
from hydnet.network.system import System
from hydnet.units import TIME

_MOST_NAMED = 4


def limit_kernel(system: System) -> Kernel:
    """The excess and the value of each limit in turn."""
    return system.kernel("limits", lambda: (x for limit in system.ledger.limits for x in (limit.excess, limit.value)))


def range_kernel(system: System) -> Kernel:
    """The same for the ranges of laws alone. That a load is not carried is no effect of it."""
    limits = [limit for limit in system.ledger.limits if not limit.voids_a_pass]
    return system.kernel("ranges", lambda: (x for limit in limits for x in (limit.excess, limit.value)))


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
        names = listed((limit.part for limit in limits), _MOST_NAMED)
        warning = f"{names}: " + text.replace("{}", limits[worst].kind.format(values[row, indices[worst]], 3))
        if times is not None:
            during = times[(excess[:, indices] > 0).any(axis=1)]
            warning += f" (between {TIME.format(during[0], 3)} and {TIME.format(during[-1], 3)})"
        warnings.append(Unproven(warning) if limits[worst].voids_a_pass else warning)
    return warnings
