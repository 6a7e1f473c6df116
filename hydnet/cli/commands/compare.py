from hydnet.cli.fitting import Columns, LogFile, Sheet, Start, Subject, TimeColumn, Zeroed, matching, subject_from
from hydnet.cli.options import Json, Out, Settings, Strict


def command(
    file: Subject,
    log: LogFile,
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
    """Lay measurements over a run, and give the error of each signal."""
    from hydnet.cli.delivery import Delivery
    from hydnet.cli.views.fitting import deliver_comparison
    from hydnet.files.logs import load_log
    from hydnet.fitting.comparison import compare

    found = compare(subject_from(file, settings), load_log(log, sheet), **matching(columns, zero, time, start))
    deliver_comparison(found, None, Delivery(out, as_json, strict))
