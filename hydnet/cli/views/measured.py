from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hydnet.cli.terminal import print_json, print_table, print_warnings, print_written, say
from hydnet.files.measured import comparison_csv, fitted_toml
from hydnet.files.output import json_text, write_files
from hydnet.report.measured_wording import error_rows, estimate_rows, headline
from hydnet.studies.measured.comparison import Comparison
from hydnet.studies.measured.fitting import Fit


def deliver_comparison(comparison: Comparison, out: Path | None, as_json: bool) -> None:
    if not as_json:
        say(headline(comparison), "bold")
        print_table(*error_rows(comparison), numeric=range(2, 8))
        print_warnings(comparison.warnings)
    files = {}
    if out is not None:
        from hydnet.report.measured import comparison_report

        files = {"comparison.csv": comparison_csv(comparison), "report.html": comparison_report(comparison)}
    _finish(comparison.summary(), files, out, as_json)


def deliver_fit(fit: Fit, out: Path | None, as_json: bool) -> None:
    if not as_json:
        say(headline(fit.comparison, fit), "bold")
        print_table(*estimate_rows(fit), numeric=(1, 2, 3, 4))
        print_table(*error_rows(fit.comparison), numeric=range(2, 8))
        print_warnings(fit.warnings)
    files = {}
    if out is not None:
        from hydnet.report.measured import fit_report

        files = {
            "fitted.toml": fitted_toml(fit, out),
            "comparison.csv": comparison_csv(fit.comparison),
            "report.html": fit_report(fit),
        }
    _finish(fit.summary(), files, out, as_json)


def _finish(summary: dict[str, Any], files: Mapping[str, str], out: Path | None, as_json: bool) -> None:
    written = [] if out is None else write_files(out, {**files, "summary.json": json_text(summary)})
    if as_json:
        print_json(summary)
    elif written:
        print_written(written)
