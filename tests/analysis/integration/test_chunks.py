"""A long run is summed up in chunks. The same run read in one piece is the reference."""

import numpy as np
import pytest

import hydnet
from hydnet.analysis.integration import trajectory
from hydnet.facade import internals
from hydnet.parts import Inlet, Part
from hydnet.units import Number
from tests.support import CASES, ROOT, case, events_of, run


def nearly(tree):
    if isinstance(tree, dict):
        return {key: nearly(branch) for key, branch in tree.items()}
    if isinstance(tree, list):
        return list(map(nearly, tree))
    return pytest.approx(tree, rel=1e-6, abs=1e-9) if isinstance(tree, float) else tree


@pytest.mark.parametrize("steps", [13, 50])
@pytest.mark.parametrize(
    "file",
    [CASES / "supply_loss.toml", CASES / "warm_up.toml", ROOT / "scenarios" / "lift_table.toml"],
    ids=lambda file: file.stem,
)
def test_a_summary_does_not_depend_on_the_length_of_the_chapters(file, steps, monkeypatch):
    scenario = hydnet.load_scenario(file)
    whole = hydnet.simulate(scenario).summary()
    monkeypatch.setattr(trajectory, "STEPS_PER_CHUNK", steps)
    parted = hydnet.simulate(scenario).summary()

    for name, extremes in whole.pop("signals").items():
        size = max(map(abs, extremes.values()))
        assert parted["signals"].pop(name) == pytest.approx(extremes, abs=1e-6 * size), name
    assert parted.pop("signals") == {}
    # A store that has gained next to nothing is listed or not, as rounding has it.
    for summary in (whole, parted):
        summary["energy"] = [entry for entry in summary["energy"] if abs(entry["energy"]) > 1e-20]
    assert parted == nearly(whole)


def test_chapters_are_short_and_cover_the_run_once(monkeypatch):
    monkeypatch.setattr(trajectory, "STEPS_PER_CHUNK", 10)
    whole = internals(hydnet.simulate(hydnet.load_scenario(CASES / "supply_loss.toml"))).solution.trajectory
    chunks = list(whole.chunks())
    assert len(chunks) > 5
    assert max(chunk.samples for chunk in chunks) <= 2 * 31
    assert np.array_equal(np.unique(np.concatenate([chunk.times for chunk in chunks])), np.unique(whole.times))
    assert sum(chunk.weights.sum() for chunk in chunks) == pytest.approx(whole.times[-1], rel=1e-12)


@pytest.mark.usefixtures("own_part_types")
@pytest.mark.parametrize("steps", range(1, 9))
def test_a_margin_that_ends_a_chapter_at_zero_is_reported_once(steps, monkeypatch):
    class Lamp(Part):
        """Goes out when its level reaches zero."""

        inlet: Inlet
        level: Number = 1.0

        def equations(self, eq):
            eq.event("out", self.level)

    monkeypatch.setattr(trajectory, "STEPS_PER_CHUNK", steps)
    fading = {"at": 0.25, "over": 0.25, "set": {"lamp.level": 0}}
    result = run(case("round_pad", {"lamp": Lamp(inlet="line")}), "1 s", events=[fading])
    assert [event.time for event in events_of(result, "out")] == [0.5]
