"""Whatever is in the cache, a command gives what it gives without one."""

import os
import subprocess
import sys

import pytest

import hydnet
from hydnet import cache
from hydnet.network import assembly
from hydnet.network.stored_ledger import packed, unpacked
from hydnet.parts import Capillary, Restrictor
from tests.circuits import between, circuit, source
from tests.support import CASES, ROOT, case, command


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(cache.FOLDER, str(tmp_path / "cache"))
    return tmp_path / "cache"


def afresh(*settings):
    """As a new process would, which has assembled nothing."""
    assembly._systems.clear()
    outcome = command("run --json", CASES / "supply_loss.toml", *(f"--set={each}" for each in settings))
    assert not outcome.err
    return outcome.json


def without_cache(monkeypatch, *settings):
    with monkeypatch.context() as patch:
        patch.setenv(cache.FOLDER, cache.OFF)
        return afresh(*settings)


def test_a_full_cache_gives_the_same_bits_and_writes_no_equations(folder, monkeypatch):
    expected = without_cache(monkeypatch)
    assert [afresh(), afresh()] == [expected, expected]
    monkeypatch.setattr("hydnet.network.system.write_ledger", None)
    assert afresh() == expected


@pytest.mark.parametrize("setting", ["pad.gap=33 um", "laws=full", "gravity=none", "pad.restrictor.length=5 mm"])
def test_a_changed_model_meets_no_stale_entry(folder, monkeypatch, setting):
    def steady(*more):
        assembly._systems.clear()
        outcome = command("steady --json", CASES / "pump_unit.toml", *more)
        return outcome.out + outcome.err

    unchanged, _ = steady(), steady()
    changed = steady("--set", setting)
    monkeypatch.setenv(cache.FOLDER, cache.OFF)
    assert changed == steady("--set", setting) != unchanged


@pytest.mark.parametrize(
    "spoil", [lambda old: old[: len(old) // 2], lambda old: old[:-9] + bytes([old[-9] ^ 1]) + old[-8:], lambda _: b""]
)
def test_a_damaged_cache_does_no_harm(folder, spoil):
    expected, _ = afresh(), afresh()
    for entry in folder.iterdir():
        entry.write_bytes(spoil(entry.read_bytes()))
    assert afresh() == expected


def test_a_folder_that_cannot_be_written_does_no_harm(folder, monkeypatch):
    folder.write_text("a file is in the way")
    assert afresh() == without_cache(monkeypatch)


def test_an_entry_under_another_name_is_not_used(folder):
    cache.keep("one", 1)
    cache._path("one").rename(cache._path("other"))
    assert cache.recall("other") is None


def test_any_edit_of_hydnet_itself_renews_all_entries(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "__file__", str(tmp_path / "cache.py"))
    digests = set()
    for text in ("flow = 1", "flow = 2"):
        (tmp_path / "law.py").write_text(text)
        digests.add(cache.source_digest.__wrapped__())
    assert len(digests) == 2


def test_a_model_with_a_part_of_ones_own_is_not_kept(folder, monkeypatch):
    model = case("round_pad")
    assembly._systems.clear()
    entries = set(folder.glob("*"))
    with monkeypatch.context() as patch:
        patch.setattr(Capillary, "__module__", "my_parts")
        assembly.assemble(model)
    assert set(folder.glob("*")) == entries
    assembly.assemble(model)
    assert set(folder.glob("*")) > entries


def test_the_library_writes_no_file_unasked(tmp_path):
    settings = {key: value for key, value in os.environ.items() if key != cache.FOLDER}
    settings |= dict.fromkeys(("XDG_CACHE_HOME", "LOCALAPPDATA", "HOME"), str(tmp_path))
    program = "import hydnet, sys; hydnet.steady(hydnet.load_model(sys.argv[1]))"
    subprocess.run([sys.executable, "-c", program, CASES / "round_pad.toml"], env=settings, check=True)
    assert not list(tmp_path.rglob("*.hydnet"))


@pytest.mark.parametrize(
    "line",
    [
        "freq --bearing pad --at '10 Hz' single_pad",
        "curves --bearing pad single_pad",
        "freq --input cut.fz --output table.z --at '10 Hz' single_pad",
        "freq --bearing track --at '10 Hz' vertical_lathe_table",
        "steady cross_slide",
        "equations single_pad",
    ],
)
def test_each_analysis_finds_all_that_it_needs_in_the_cache(folder, line):
    words, _, model = line.rpartition(" ")
    found = []
    for _ in range(3):
        assembly._systems.clear()
        found.append(command(f"{words} --json", ROOT / "models" / f"{model}.toml").json)
    assert found[0] == found[1] == found[2]


def test_a_stored_ledger_has_the_very_kinds_of_the_program():
    ledger = assembly.assemble(case("round_pad")).ledger
    assert all(a.kind is b.kind for a, b in zip(ledger.states, unpacked(packed(ledger)).states, strict=True))


def test_what_a_controller_reaches_is_in_the_key():
    """A flow regulator passes its setting: the pocket that is set apart, although at first it was not."""
    ring = case("trust/levelled_ring", {"cut.fz": "-100 kN"})
    hydnet.steady(ring)
    point = hydnet.steady(ring.with_changes({"ring.2.restrictor.flow": "0.01 l/min"}))
    assert point["ring.2.flow"] == pytest.approx(0.01 / 60e3, rel=0.03)


def test_whether_a_key_was_given_is_in_the_key():
    assumed = hydnet.load_model(ROOT / "models" / "opposed_thrust.toml")
    bearings = [name for name, part in assumed.parts.items() if hasattr(part, "metal_conductance")]
    given = assumed.with_changes({f"{name}.metal_conductance": 200.0 for name in bearings})
    for model in (given, assumed, given):
        texts = [limit.text for limit in assembly.assemble(model).ledger.limits]
        assert any("metal_conductance" in text for text in texts) == (model is assumed)


def test_equations_cannot_see_how_a_part_was_written(own_part_types):
    seen = []

    class Spy(Capillary):
        def flow_at(self, eq, inlet, outlet, oil):
            seen.append((self.given(), self.source, self.as_written is self))
            return super().flow_at(eq, inlet, outlet, oil)

    assembly.assemble(case("round_pad", {"pad.restrictor.type": "spy", "pad.restrictor.source": "a data sheet"}))
    assert seen == [({"type": Spy}, "", True)]


def test_an_edit_to_a_helper_of_ones_own_part_is_noticed(own_part_types):
    """In a resumed study, and in the same program. The flow is 10 bar over the resistance that the helper gives."""
    helpers = {"resistance": lambda: 1e11}

    class Helped(Restrictor):
        def flow_at(self, eq, inlet, outlet, oil):
            return (inlet - outlet) / helpers["resistance"]()

    model, store = circuit(supply=source("line", 10), valve=between("helped", "line", "tank")), {}

    def flow():
        study = hydnet.SweepStudy(model=model, vary={"supply.pressure": [10e5]}, show=["valve.flow"])
        found = study.run(store=store, jobs=1)
        return found.resumed, pytest.approx(found.summary()["rows"][0]["valve.flow"])

    assert [flow(), flow()] == [(0, 1e-5), (1, 1e-5)]
    helpers["resistance"] = lambda: 2e11
    assert flow() == (0, 0.5e-5)
