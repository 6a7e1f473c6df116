"""A comparison or a fit in words and table rows, the same in the terminal and in the report."""

from math import floor, isfinite, log10
from pathlib import Path

from hydnet.facade import internals
from hydnet.fitting.comparison import Comparison
from hydnet.fitting.estimation import Fit
from hydnet.report.text import Rows
from hydnet.units import TIME, Kind


def headline(comparison: Comparison, fit: Fit | None = None) -> str:
    setup = internals(comparison)
    samples = f"{len(setup.places)} {'samples' if setup.is_timed else 'steady points'}"
    data = f"{samples} of {Path(setup.log.file).name or 'the log'}"
    data += f", with {', '.join(setup.inputs)} set by each" if setup.inputs else ""
    if fit is None:
        return f"Compared with {data}."
    return f"Fitted to {data}." if fit.converged else f"NOT SETTLED: the fit to {data}."


def error_rows(comparison: Comparison) -> Rows:
    rows = []
    for name, error in comparison.errors.items():
        reading = internals(comparison).measured[name]
        sizes = (_difference(value, reading.kind) for value in (error.mean, error.rms, error.largest))
        at = TIME.format(error.at) if internals(comparison).is_timed else f"line {error.at:.0f}"
        zero = _difference(error.zero, reading.kind, 5) if reading.zeroed else ""
        rows.append([name, error.column, str(error.samples), *sizes, at, zero, reading.kind.unit])
    header = ["signal", "column", "samples", "mean error", "rms error", "largest", "at", "zero", "unit"]
    if not any(row[-2] for row in rows):
        header[-2] = ""
    return header, rows


def estimate_rows(fit: Fit) -> Rows:
    rows = []
    for name, estimate in fit.estimates.items():
        kind = internals(fit.model).parameter(name).kind
        value, low, high, start = map(kind.shown, (estimate.value, estimate.low, estimate.high, estimate.start))
        if isfinite(estimate.standard_error) and high > low:
            decimals = max(1 - floor(log10((high - low) / 2)), 0)
            texts = [f"{each:.{decimals}f}" for each in (value, low, high)]
        else:
            texts = [f"{value:.4g}", "unknown", "unknown"]
        rows.append([name, *texts, f"{start:.6g}", kind.unit])
    return ["parameter", "estimate", "95 % from", "to", "start", "unit"], rows


def _difference(value: float, kind: Kind, digits: int = 3) -> str:
    return f"{float(f'{round(value / kind.usual_size, 10) + 0.0:.{digits}g}'):g}"
