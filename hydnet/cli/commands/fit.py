from typing import Annotated, Any

import typer

from hydnet.cli.fitting import (
    Columns,
    LogFile,
    Start,
    Subject,
    Zeroed,
    log_from,
    matching,
    subject_from,
    with_log_flags,
)
from hydnet.cli.options import Json, Out, Settings, Strict
from hydnet.errors import SolveError

Varied = Annotated[list[str], typer.Option("--vary", metavar="NAME", help="A parameter to estimate. Repeatable.")]


@with_log_flags
def command(
    file: Subject,
    log: LogFile,
    vary: Varied,
    columns: Columns = None,
    zero: Zeroed = None,
    start: Start = None,
    out: Out = None,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
    *,
    log_keys: dict[str, Any],
) -> None:
    """Estimate parameters from measurements, with confidence intervals."""
    from hydnet.cli.delivery import Delivery
    from hydnet.cli.terminal import progress_bar
    from hydnet.cli.views.fitting import deliver_comparison
    from hydnet.fitting.estimation import fit

    subject = subject_from(file, settings)
    data = log_from(log, log_keys, subject)
    with progress_bar("Fitting") as progress:
        found = fit(subject, data, vary, progress=progress, **matching(columns, zero, log_keys.get("time"), start))
    deliver_comparison(found.comparison, found, Delivery(out, as_json, strict and found.converged))
    if not found.converged:
        raise SolveError("the fit did not settle; start it nearer with --set, or vary fewer parameters")
