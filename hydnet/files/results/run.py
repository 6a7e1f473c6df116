"""A run's signals as a table for spreadsheets."""

from math import ceil

import numpy as np

from hydnet.analysis.transient.result import Result
from hydnet.facade import internals
from hydnet.files.output import csv_of_numbers

MOST_ROWS = 1_000_000
"""What a spreadsheet holds."""


def thinning(result: Result) -> int:
    """Of how many samples one is written."""
    return ceil(internals(result).solution.trajectory.samples / MOST_ROWS)


def signals_csv(result: Result) -> str:
    """One row a sample, in the usual units, which the header names. Times rise strictly, to the nanosecond."""
    solution, every = internals(result).solution, thinning(result)
    kinds = {name: solution.system.signal_kind(name) for name in result.signals}
    header = ["time [s]", *(f"{name} [{kind.unit or '1'}]" for name, kind in kinds.items())]
    kernel, chunks = solution.system.signals(result.signals), solution.trajectory.chunks()
    table = np.concatenate(
        [np.column_stack([each.times[::every], each.read(kernel).table[::every]]) for each in chunks]
    )
    table[:, 0] = [float(f"{time:.10g}") for time in np.round(np.maximum.accumulate(table[:, 0]), 9).tolist()]
    for column, kind in enumerate(kinds.values(), 1):
        table[:, column] = kind.shown(table[:, column])
    return csv_of_numbers(header, table[np.diff(table[:, 0], append=np.inf) > 0])
