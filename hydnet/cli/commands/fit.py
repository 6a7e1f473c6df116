from typing import Annotated

import typer

from hydnet.cli.fitting import Columns, LogFile, Sheet, Start, Subject, TimeColumn, Zeroed, matching, subject_from
from hydnet.cli.options import Json, Out, Settings, Strict
from hydnet.errors import SolveError

Varied = Annotated[list[str], typer.Option("--vary", metavar="NAME", help="A parameter to estimate. Repeatable.")]


def command(
    file: Subject,
    log: LogFile,
    vary: Varied,
    columns: Columns = None,
    zero: Zeroed = None,
    time: TimeColumn = None,
    start: Start = None,
    sheet: Sheet = None,
    out: Out = None,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Estimate parameters from measurements, with confidence intervals."""
    from hydnet.cli.delivery import Delivery
    from hydnet.cli.terminal import progress_bar
    from hydnet.cli.views.fitting import deliver_comparison
    from hydnet.files.logs import load_log
    from hydnet.fitting.estimation import fit

    subject, data = subject_from(file, settings), load_log(log, sheet)
    with progress_bar("Fitting") as progress:
        found = fit(subject, data, vary, progress=progress, **matching(columns, zero, time, start))
    deliver_comparison(found.comparison, found, Delivery(out, as_json, strict and found.converged))
    if not found.converged:
        raise SolveError("the fit did not settle; start it nearer with --set, or vary fewer parameters")
