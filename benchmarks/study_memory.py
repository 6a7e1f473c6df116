"""Whether a long study keeps its memory flat: the resident size of this process and its workers as the runs go by.

    python benchmarks/study_memory.py [RUNS] [JOBS]

It sweeps the accumulator of the tutorial's supply loss, with the runs stored as `--out` stores them. It reads /proc,
so it needs Linux. Exits with 1 if memory grows by more than 5 % from the first fifth of the runs to the end.
"""

import multiprocessing
import os
import sys
import tempfile
from pathlib import Path

import hydnet
from hydnet.files.run_store import RunStore
from hydnet.studies.kinds.sweep import SweepStudy

SCENARIO = Path(__file__).resolve().parent.parent / "scenarios" / "supply_loss.toml"
READINGS = 10
MOST_GROWTH = 0.05


def resident_megabytes(pid: int | None) -> float:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def main(runs: int = 1000, jobs: int | None = None) -> int:
    study = SweepStudy(
        scenarios=[hydnet.load_scenario(SCENARIO)], vary={"accumulator.volume": f"0.3 l to 3 l in {runs}"}
    )
    totals: list[float] = []

    def read(share: float) -> None:
        if share * READINGS >= len(totals) + 1:
            own = resident_megabytes(os.getpid())
            workers = sum(resident_megabytes(worker.pid) for worker in multiprocessing.active_children())
            totals.append(own + workers)
            print(f"{round(share * runs):6}  {own:12.1f}  {workers:12.1f}", flush=True)

    print("  runs  process [MB]  workers [MB]")
    with tempfile.TemporaryDirectory() as folder, RunStore(Path(folder, "runs.sqlite")) as store:
        study.run(jobs=jobs, store=store, progress=read)
    growth = totals[-1] / totals[READINGS // 5 - 1] - 1
    print(f"growth after the first fifth: {100 * growth:.1f} %")
    return int(growth > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
