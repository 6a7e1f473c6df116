from hydnet.cli.measured import Columns, LogFile, Sheet, Start, Subject, TimeColumn, Zeroed, matching, subject_from
from hydnet.cli.options import Json, Out, Settings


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
) -> None:
    """Lay measurements over a run, and give the error of each signal."""
    from hydnet.cli.views.measured import deliver_comparison
    from hydnet.files.logs import load_log
    from hydnet.studies.measured.comparison import compare

    found = compare(subject_from(file, settings), load_log(log, sheet), **matching(columns, zero, time, start))
    deliver_comparison(found, out, as_json)
