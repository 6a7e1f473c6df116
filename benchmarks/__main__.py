"""The table of docs/performance.md: python -m benchmarks [ROW...]"""

import os
import sys
from dataclasses import astuple

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from benchmarks import commands, cores, live_edit, release, rivals, scaling
from benchmarks.timing import Row

ROWS = [
    rivals.plain_floats,
    rivals.plain_floats_and_start,
    rivals.ngspice,
    release.readme_command,
    release.bending_spindle,
    commands.whole_run,
    commands.help_text,
    live_edit.live_edit,
    release.busy_circuits,
    release.ten_minutes,
    scaling.more_events,
    scaling.more_columns,
    scaling.many_pockets,
    scaling.longer_run,
    scaling.longer_log,
    cores.two_cores,
]
VERDICTS = {True: "met", False: "**missed**", None: ""}

print("| Work | hydnet | Against | Ratio | Target | |\n|---|---|---|---|---|---|")
for measure in ROWS:
    if measure.__name__ in sys.argv[1:] or len(sys.argv) == 1:
        found = measure()
        for *cells, met in map(astuple, [found] if isinstance(found, Row) else found):
            print("| " + " | ".join([*cells, VERDICTS[met if met is None else bool(met)]]) + " |", flush=True)
