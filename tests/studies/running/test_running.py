"""The same rows on any back end, through deaths and interruptions."""

import gc
import json
import os
import sqlite3
import subprocess
import sys
import time
import tracemalloc
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

import joblib
import pytest

import hydnet
from hydnet.analysis.steady.equilibrium import steady_state
from hydnet.files.run_store import RunStore
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.studies.kinds.size import SizeStudy
from hydnet.studies.kinds.sweep import SweepStudy
from hydnet.studies.running import cores
from hydnet.units import Resistance
from tests.studies.machines import hold_a_minute
from tests.support import CASES, ROOT, case, command

needs_two_cores = pytest.mark.skipif(joblib.cpu_count() < 2, reason="one core has no workers")


def sweep(count=12, model=None):
    """Its first runs cannot float."""
    vary = {"supply.pressure": f"2 bar to 40 bar in {count}"}
    return SweepStudy(model=model or case("round_pad"), vary=vary, require=["pad.gap > 30 um"])


def rows(findings):
    return findings.summary()["rows"]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


@pytest.fixture
def workers_at_once(monkeypatch):
    """Has this process wait for its workers, so that they surely take part. Lists the back end for each job sent."""
    start, submit, handed = cores.Cores._start, cores.Cores._submit, []

    def start_and_wait(self, job):
        start(self, job)
        for future in self._starting:
            future.result()

    monkeypatch.setattr(cores, "_WORTH_WORKERS", -1.0)
    monkeypatch.setattr(cores.Cores, "_start", start_and_wait)
    monkeypatch.setattr(cores.Cores, "_submit", lambda self, job: handed.append(self) or submit(self, job))
    return handed


@needs_two_cores
@pytest.mark.usefixtures("own_part_types")
def test_workers_give_the_same_rows_with_a_part_of_the_users_own_although_one_is_killed(workers_at_once):
    class Felt(Restrictor):
        resistance: Resistance

        def flow_at(self, eq, inlet, outlet, oil):
            return (inlet - outlet) / self.resistance

    killed = []

    def kill_once(share):
        if share > 0.5 and not killed:
            killed.extend(workers_at_once[0]._executor._processes.values())
            killed[0].terminate()

    study = sweep(60, case("round_pad", {"pad.restrictor": {"type": "felt", "resistance": 1e12}}))
    found = study.run(jobs=2, progress=kill_once)
    assert killed and len(workers_at_once) > 5
    assert rows(found) == rows(study.run(jobs=1))
    assert {row["passed"] for row in rows(found)} == {True, False}


def test_a_fault_in_one_run_is_a_row_and_never_a_pass(monkeypatch):
    monkeypatch.setattr(
        "hydnet.studies.cases.case.steady_state", lambda m: steady_state(m) if m["supply.pressure"] < 39e5 else 1 / 0
    )
    *_, before, last = rows(sweep().run(jobs=1))
    assert (before["passed"], last["passed"], last["error"]) == (True, False, "ZeroDivisionError: division by zero")


class TestResuming:
    def test_an_interrupted_study_goes_on_where_it_was(self, tmp_path):
        def interrupt(share):
            if share >= 5 / 12:
                raise KeyboardInterrupt

        with RunStore(tmp_path / "runs.sqlite") as store, pytest.raises(KeyboardInterrupt):
            sweep().run(jobs=1, store=store, progress=interrupt)
        with RunStore(tmp_path / "runs.sqlite") as store:
            found = sweep().run(jobs=1, store=store)
        assert (found.resumed, found.runs) == (5, 7)
        assert rows(found) == rows(sweep().run(jobs=1))

    @pytest.mark.parametrize("change", [{"table.mass": "2001 kg"}, {"events.1.at": "2 s"}, {"checks.1.after": "1 s"}])
    def test_no_run_is_taken_over_once_an_input_has_changed(self, change):
        store = {}
        for changes, resumed in (({}, 0), ({}, 1), (change, 0)):
            study = SweepStudy(scenarios=[hold_a_minute(changes)], vary={"accumulator.volume": ["1 l"]})
            assert study.run(jobs=1, store=store).resumed == resumed

    def test_a_search_resumes_in_another_process(self, tmp_path):
        line = ["size", CASES / "hold_a_minute.toml", "--smallest", "accumulator.volume", "--between", "0.2 l", "0.3 l"]
        line += ["--jobs", "1", "--json", "--out", tmp_path]
        first = command("", *line).json
        script = (
            "import sys, hydnet, hydnet.files.run_store as r, hydnet.studies.kinds.size as s\n"
            "study = s.SizeStudy(scenarios=[hydnet.load_scenario(sys.argv[1])], smallest='accumulator.volume',"
            " between=['0.2 l', '0.3 l'])\n"
            "found = study.run(store=r.RunStore(sys.argv[2]))\n"
            "print([found.runs, found.resumed, found.value])"
        )
        arguments = [sys.executable, "-c", script, line[1], tmp_path / "runs.sqlite"]
        printed = subprocess.run(arguments, capture_output=True, text=True, check=True, cwd=ROOT).stdout
        assert json.loads(printed) == [0, first["runs"], first["value"]]

    def test_a_file_that_is_no_store_is_left_alone(self, tmp_path):
        (tmp_path / "text").write_text("not a database, but long enough to be told from an empty one" * 3)
        with closing(sqlite3.connect(tmp_path / "other")) as database:
            database.execute("CREATE TABLE accounts (name)")
        for path in list(tmp_path.iterdir()):
            before = path.read_bytes()
            with pytest.raises(hydnet.InputError, match="cannot keep the runs"):
                sweep().run(jobs=1, store=RunStore(path))
            assert path.read_bytes() == before


def test_a_run_leaves_nothing_behind_but_its_row():
    held = []

    def note(share):
        if round(share * 12) in (4, 12):
            gc.collect()
            held.append(tracemalloc.get_traced_memory()[0])

    vary = {"accumulator.volume": "1 l to 2 l in 12"}
    study = SweepStudy(scenarios=[hold_a_minute({"duration": "1.01 s"})], vary=vary)
    tracemalloc.start()
    try:
        study.run(jobs=1, progress=note)
    finally:
        tracemalloc.stop()
    assert (held[1] - held[0]) / 8 < 4000


@contextmanager
def started(folder, *arguments):
    environment = os.environ | {"PYTHONPATH": str(ROOT), "DASK_TEMPORARY_DIRECTORY": str(folder)}
    line = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
    line += ["--dashboard-address", "127.0.0.1:0"]
    process = subprocess.Popen(line, cwd=folder, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def test_a_dask_cluster_gives_the_same_rows_without_the_files_although_a_worker_is_killed(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    path = tmp_path / "pad.toml"
    path.write_bytes((CASES / "round_pad.toml").read_bytes())
    study = sweep(60, hydnet.load_model(path))
    path.unlink()

    with ExitStack() as stack:
        contact = tmp_path / "scheduler.json"
        scheduler = stack.enter_context(started(tmp_path, "scheduler", "--port", "0", "--scheduler-file", contact))
        wait_for(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        workers = [
            stack.enter_context(started(tmp_path, "worker", address, "--nthreads", "1", "--no-nanny")) for _ in "12"
        ]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)

        found = study.run(cluster=address, progress=lambda share: share > 0.3 and workers[0].kill())
        assert workers[0].wait() != 0 and workers[1].poll() is None
        assert rows(found) == rows(study.run(jobs=1))

        search = SizeStudy(scenarios=[hold_a_minute()], smallest="accumulator.volume", between=["0.2 l", "0.3 l"])
        assert search.run(cluster=address).summary() == search.run(jobs=1).summary()

        monkeypatch.setattr("hydnet.studies.running.cluster.__version__", "99")
        with pytest.raises(hydnet.InputError, match="install hydnet 99"):
            study.run(cluster=address)

        monkeypatch.setattr("hydnet.studies.running.cluster.WITHOUT_WORKERS", 0.1)
        workers[1].kill()
        with pytest.raises(hydnet.SolveError, match="no worker"):
            study.run(cluster=address)

        scheduler.kill()
        scheduler.wait()
        monkeypatch.setattr("hydnet.studies.running.cluster.CONNECTING", 0.2)
        with pytest.raises(hydnet.InputError, match="no scheduler answers"):
            study.run(cluster=address)


@needs_two_cores
@pytest.mark.skipif(sys.platform != "linux", reason="it looks for the worker under /proc")
def test_a_worker_ends_when_its_study_is_killed():
    script = (
        "import time, hydnet, hydnet.studies.running.cores as c, hydnet.studies.running.job as j\n"
        "from tests.support import case\n"
        "from hydnet.studies.cases.case import SteadyCase\n"
        "cores = c.Cores(2, 1000)\n"
        "cores._start(j.Job(j.PackedCase(SteadyCase(case('round_pad'))), None))\n"
        "cores._starting[0].result()\n"
        "cores._executor.submit(time.sleep, 1000)\n"
        "print(*cores._executor._processes, flush=True)\n"
        "time.sleep(1000)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=ROOT
    ) as study:
        status = Path(f"/proc/{int(study.stdout.readline())}/stat")
        assert status.exists()
        study.kill()

    def has_ended():
        with suppress(OSError):
            return status.read_text().split()[2] == "Z"
        return True

    assert wait_for(has_ended)


def test_a_worker_of_another_version_is_named_before_it_unpacks_anything():
    from hydnet.studies.running.cluster import _on_worker

    with pytest.raises(ImportError, match=f"it has hydnet {hydnet.__version__}, and this computer has 99"):
        _on_worker()("99", b"what only that version could unpack")


@pytest.mark.parametrize(
    "damage", ["{", "[]", "null", "{}", '{"checks": [7], "values": {}, "warnings": [], "error": ""}']
)
def test_a_damaged_row_of_the_store_is_run_again(tmp_path, damage):
    with RunStore(tmp_path / "runs.sqlite") as store:
        expected = rows(sweep(3).run(jobs=1, store=store))
    with closing(sqlite3.connect(tmp_path / "runs.sqlite")) as database, database:
        database.execute("UPDATE runs SET outcome = ? WHERE rowid = 3", [damage])
    with RunStore(tmp_path / "runs.sqlite") as store:
        found = sweep(3).run(jobs=1, store=store)
    assert (found.resumed, found.runs, rows(found)) == (2, 1, expected)


def test_a_damaged_store_is_refused(tmp_path):
    path = tmp_path / "runs.sqlite"
    with RunStore(path) as store:
        sweep(3).run(jobs=1, store=store)
    path.write_bytes(path.read_bytes()[:-4096] + bytes(4096))
    with RunStore(path) as store, pytest.raises(hydnet.InputError, match="delete it"):
        sweep(3).run(jobs=1, store=store)
