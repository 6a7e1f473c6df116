"""A run's signals as a table for spreadsheets."""

import numpy as np

from hydnet.analysis.transient.result import Result
from hydnet.facade import internals
from hydnet.files.output import csv_text


def signals_csv(result: Result) -> str:
    """One row a sample, in the usual units, which the header names. Times rise strictly, to the nanosecond."""
    kinds = {name: internals(result).solution.system.signal_kind(name) for name in result.signals}
    header = ["time [s]", *(f"{name} [{kind.unit or '1'}]" for name, kind in kinds.items())]
    times = np.array([float(f"{time:.10g}") for time in np.round(result.time, 9)])
    table = np.column_stack([times, *(kind.shown(result[name]) for name, kind in kinds.items())])
    return csv_text(header, (row.tolist() for row in table[np.diff(times, append=np.inf) > 0]))
