"""What a comparison and a fit leave on disk."""

import os
from pathlib import Path

import numpy as np
import tomli_w

from hydnet.facade import internals
from hydnet.files.output import csv_text
from hydnet.files.toml import FORMAT
from hydnet.fitting.comparison import Comparison
from hydnet.fitting.estimation import Fit
from hydnet.tables.nesting import nested


def comparison_csv(comparison: Comparison) -> str:
    """One row a sample, in the usual units. A gap in the log stays an empty cell."""
    setup = internals(comparison)
    columns = {"time [s]" if setup.is_timed else "line": setup.places}
    columns |= {f"{name} [{each.kind.unit or 1}]": each.kind.shown(each.values) for name, each in setup.inputs.items()}
    for name, reading in setup.measured.items():
        for side, values in (("measured", comparison.measured), ("simulated", comparison.simulated)):
            columns[f"{name} {side} [{reading.kind.unit or 1}]"] = reading.kind.shown(values[name])
    rows = np.column_stack(list(columns.values())).tolist()
    return csv_text(list(columns), (["" if np.isnan(value) else value for value in row] for row in rows))


def fitted_toml(fit: Fit, folder: Path) -> str:
    """A model file for `folder` that extends the one fitted with the estimates."""
    base = Path(fit.model.file).resolve()
    if base.anchor == folder.resolve().anchor:
        base = Path(os.path.relpath(base, folder.resolve()))
    values = {
        name: internals(fit.model).parameter(name).kind.format(each.value, 6) for name, each in fit.estimates.items()
    }
    return tomli_w.dumps({"format": FORMAT, "extends": base.as_posix()} | nested(values))
