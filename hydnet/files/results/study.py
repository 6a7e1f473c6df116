"""A study's runs as a table for spreadsheets."""

from typing import Any

from hydnet.files.output import csv_text
from hydnet.studies.findings import Findings


def runs_csv(findings: Findings) -> str:
    """One row a run, in the usual units, which the header names."""
    columns, rows = findings.table()
    header = [name if kind is None else f"{name} [{kind.unit or '1'}]" for name, kind in columns]
    scales = [None if kind is None else kind.conversion(kind.unit) for _, kind in columns]
    return csv_text(header, (list(map(_shown, row, scales)) for row in rows))


def _shown(value: Any, scale: tuple[float, float] | None) -> Any:
    if isinstance(value, list):
        return " | ".join(value)
    return value if value is None or scale is None else (value - scale[1]) / scale[0]
