"""What a program that has hydnet inside may count on."""

import os
import pickle
import subprocess
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest

import hydnet
from tests.support import CASES, ROOT, case

THREADS = """
import sys, warnings
from concurrent.futures import ThreadPoolExecutor
import hydnet

def work(number):
    name = ["load_step", "start_up", "coast", "supply_loss"][number % 4]
    scenario = hydnet.load_scenario(f"{sys.argv[1]}/{name}.toml")
    method = ["auto", "Radau"][number % 8 // 4]
    return hydnet.simulate(scenario.with_changes({"solver.method": method})).summary()

hydnet.simulate, hydnet.load_scenario
import hydnet.laws.film_field, pint, chemicals  # Libraries add filters of their own as they are imported.
filters = list(warnings.filters)
sys.setswitchinterval(1e-4)
with ThreadPoolExecutor(8) as pool:
    together = list(pool.map(work, range(16)))
assert warnings.filters == filters
assert together == list(map(work, range(8))) * 2
"""


@pytest.fixture(scope="module")
def scenario():
    return hydnet.load_scenario(ROOT / "scenarios/supply_loss.toml")


def test_results_and_points_come_back_whole_from_another_process(scenario, monkeypatch):
    monkeypatch.setenv("PYTHONHASHSEED", "7")
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        failing = pool.submit(hydnet.simulate, scenario.with_changes({"solver.max_steps": 40}))
        result, point = pool.submit(hydnet.simulate, scenario), pool.submit(hydnet.steady, scenario.model)
        with pytest.raises(hydnet.SolveError, match="40 steps") as caught:
            failing.result()
        assert result.result().summary() == hydnet.simulate(scenario).summary()
        assert dict(point.result()) == dict(hydnet.steady(scenario.model))
    assert caught.value.partial.time[-1] == pytest.approx(caught.value.time)
    assert not caught.value.partial.passed


def test_a_result_can_be_pickled_after_use_and_so_can_a_moment_of_it(scenario):
    result = hydnet.simulate(scenario)
    summary, moment = result.summary(), result.at("30 s")
    assert pickle.loads(pickle.dumps(result)).summary() == summary
    assert dict(pickle.loads(pickle.dumps(moment))) == dict(moment)
    assert np.array_equal(pickle.loads(pickle.dumps(result))["pad.gap"], result["pad.gap"])


def test_findings_and_input_errors_can_be_pickled():
    findings = hydnet.SweepStudy(model=case("round_pad"), vary={"pad.gap": ["30 um", "31 um"]}).run(jobs=1)
    assert pickle.loads(pickle.dumps(findings)).summary() == findings.summary()
    assert str(pickle.loads(pickle.dumps(hydnet.InputError.at("key", "fix", "file")))) == "file: key: fix"


def test_threads_from_a_cold_start_give_the_results_of_one_and_leave_the_filters():
    done = subprocess.run(
        [sys.executable, "-c", THREADS, CASES], capture_output=True, text=True, env=os.environ, timeout=300
    )
    assert (done.returncode, done.stderr) == (0, "")


def test_a_run_never_touches_the_warning_filters(scenario, monkeypatch):
    hydnet.simulate(scenario).summary()
    monkeypatch.setattr(warnings, "catch_warnings", None)
    assert hydnet.simulate(scenario).passed
