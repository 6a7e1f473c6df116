"""A study says all that its runs say."""

import pytest
from scipy.optimize import brentq

import hydnet
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.steady.equilibrium import steady_state
from tests.support import CASES, ROOT, case, command

WARM = case("verdicts/soft_pad", {"oil.temperature": "50 degC"})
FLOATS = ["table.min_gap > 15 um"]


def largest_stable_volume():
    def damping(volume):
        return Stability(steady_state(WARM.with_changes({"pad.dead_volume": volume}))).least_damping_ratio

    return brentq(damping, 0, 1e-3, xtol=1e-12)


def test_an_unstable_state_is_no_size():
    found = hydnet.SizeStudy(model=WARM, require=FLOATS, largest="pad.dead_volume", between=[0, 1e-3]).run(jobs=1)
    assert found.value == pytest.approx(largest_stable_volume(), rel=3e-3)
    assert found.governing["require"] == "stable"


def test_an_unstable_state_is_no_optimum():
    keys = {"free": {"pad.dead_volume": [0, 1e-3]}, "maximise": "pad.dead_volume"}
    found = hydnet.OptimumStudy(model=WARM, require=FLOATS, **keys).run(jobs=1)
    assert 0.98 < found.objective / largest_stable_volume() <= 1


def test_each_row_has_its_warnings_and_the_study_counts_them():
    vary = {"oil.temperature": ["20 degC", "45 degC", "50 degC"]}
    found = hydnet.SweepStudy(model=case("verdicts/soft_pad"), vary=vary).run(jobs=1)
    rows = found.summary()["rows"]
    assert [(row["passed"], "unstable" in "".join(row["warnings"])) for row in rows] == [
        (None, False),
        *[(False, True)] * 2,
    ]
    assert any(text.startswith("in 2 of 3 runs: this operating point is unstable") for text in found.warnings)


def test_a_row_names_its_unproven_checks_and_its_pocket():
    stop = hydnet.load_scenario(CASES / "verdicts" / "stop.toml")
    [row] = hydnet.SweepStudy(scenarios=[stop], vary={"duration": ["2 s"]}).run(jobs=1).summary()["rows"]
    assert row["unproven"] == ["spindle.speed < 1 rpm"]
    assert row["pocket"].startswith(("front.", "rear.", "thrust_"))


def test_a_shift_reaches_a_key_that_the_study_has_set_apart():
    def gaps(shift):
        keys = {"vary": {"front.2.gap": ["30 um"]}, "show": ["front.2.gap"], "corners": {"worn": {"shift": shift}}}
        return hydnet.SweepStudy(model=case("verdicts/spindle"), **keys).run(jobs=1).to_frame()["front.2.gap (result)"]

    named = gaps({"parameters.journal_gap": "+3 um"})
    assert named.tolist() == pytest.approx(gaps({"front.gap": "+3 um", "rear.gap": "+3 um"}).tolist())
    assert 2e-6 < named[1] - named[0] < 3e-6  # The shaft moves a little towards the pocket.


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"corners": {"worn": {"set": {"parameters.journal_gap": "45 um"}}}}, "does not reach front.gap"),
        ({"corners": {"dry": {"shift": {"front.dry_friction": "+10 %"}}}}, "front.dry_friction has no effect"),
        ({"set": {"rear.dry_friction": 0.3}}, "rear.dry_friction has no effect"),
        ({"show": ["oil.viscosity"]}, "front.gap changes nothing"),
    ],
)
def test_a_change_that_does_not_do_what_it_says(keys, words):
    study = hydnet.SweepStudy(model=case("verdicts/spindle"), vary={"front.gap": ["30 um", "35 um"]}, **keys)
    assert any(words in warning for warning in study.run(jobs=1).warnings)


def pump_study(**keys):
    study = hydnet.load_study(CASES / "wheel_spindle" / "pump_study.toml")
    return hydnet.PumpStudy(**study.given() | keys).run(jobs=1)


def test_a_study_that_its_own_reserve_blocks_says_so_and_passes_with_less():
    outcome = command("study --jobs 1", CASES / "wheel_spindle" / "pump_study.toml")
    assert outcome.status == 1
    assert "reserve of 20 % is the cause" in outcome.out
    assert pump_study(reserve=0.05).passed


@pytest.mark.parametrize(
    ("keys", "words"), [({"sizes": ["2 cm^3/rev"]}, "no pump on offer"), ({"motors": ["100 W"]}, "no motor on offer")]
)
def test_it_names_no_size_beyond_those_on_offer(keys, words):
    found = pump_study(reserve=0.05, **keys)
    assert (found.passed, found.design, found.motor_power) == (False, None, None)
    assert words in found.summary()["blocker"]


@pytest.mark.parametrize(("start", "words"), [(0.0, "it is zero"), (-1e3, "the change to cut.fz is overruled")])
def test_a_corner_whose_shift_does_not_reach_the_load_says_so(start, words):
    events = [{"at": 0.1, "set": {"cut.fz": -5e3}}] if start else []
    scenario = hydnet.Scenario(
        model=case("round_pad", {"cut.fz": start}), duration=1, events=events, checks=[{"require": "pad.gap > 20 um"}]
    )
    corners = {"heavy": {"shift": {"cut.fz": "+50 %"}}}
    study = hydnet.SweepStudy(scenarios=[scenario], vary={"supply.pressure": ["30 bar"]}, corners=corners)
    assert any(words in warning for warning in study.run(jobs=1).warnings)


def test_a_reserve_that_takes_the_setting_beyond_its_bounds_says_so():
    model = hydnet.load_model(ROOT / "models" / "single_pad.toml")
    found = hydnet.PumpStudy(model=model, require=["pad.gap > 20 um"], set_pressure=["20 bar", "28 bar"]).run(jobs=1)
    assert any("above the 28 bar of set_pressure" in warning for warning in found.warnings)


@pytest.mark.parametrize(
    ("keys", "chosen"), [({}, (0.5e-3, 0.45e-3)), ({"effective_volumes": [0.34e-3, 0.49e-3]}, (0.5e-3, 0.49e-3))]
)
def test_a_size_on_offer_counts_with_the_gas_that_it_holds(keys, chosen):
    """It takes 0.394 l, so the nominal 0.4 l would just do."""
    scenario = hydnet.load_scenario(ROOT / "scenarios" / "supply_loss.toml")
    precharge = [scenario.model["accumulator.precharge"]]
    found = hydnet.AccumulatorStudy(scenarios=[scenario], sizes=[0.4e-3, 0.5e-3], precharge=precharge, **keys).run(
        jobs=1
    )
    assert (found.nominal_volume, found.design["accumulator.volume"]) == pytest.approx(chosen)
    assert found.is_volume_assumed == (not keys)
