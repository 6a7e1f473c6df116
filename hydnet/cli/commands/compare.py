from typing import Any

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


@with_log_flags
def command(
    file: Subject,
    log: LogFile,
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
    """Lay measurements over a run, and give the error of each signal."""
    from hydnet.cli.delivery import Delivery
    from hydnet.cli.views.fitting import deliver_comparison
    from hydnet.fitting.comparison import compare

    subject = subject_from(file, settings)
    found = compare(subject, log_from(log, log_keys, subject), **matching(columns, zero, log_keys.get("time"), start))
    deliver_comparison(found, None, Delivery(out, as_json, strict))
