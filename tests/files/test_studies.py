"""Study files and the commands, as a user meets them."""

import csv
import shutil

import pytest

import hydnet
from hydnet.files.studies import load_study
from hydnet.report.studies.wording import text_of
from hydnet.studies.kinds import STUDY_TYPES
from hydnet.tables.fields import known_keys
from tests.studies.machines import gap_at, passes
from tests.support import CASES, ROOT, command

PAD = 'model = "round_pad.toml"\nrequire = ["pad.gap > 30 um"]\n'
HOLD = 'scenarios = ["hold_a_minute.toml"]\n'
SIZE = f'study = "size"\n{HOLD}smallest = "accumulator.volume"\n'
RANGE = 'between = ["0.1 l", "1 l"]\n'


@pytest.fixture
def study(tmp_path, monkeypatch):
    shutil.copytree(CASES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(text, options=""):
        (tmp_path / "study.toml").write_text(f"format = 1\n{text}")
        return command(f"study study.toml --jobs 1 {options}")

    return run


def test_a_sweep_writes_its_table_plot_and_report_with_the_users_text_as_text(study, tmp_path):
    text = f'study = "sweep"\ntitle = "<b>"\n{PAD}vary.supply.pressure = "2 bar; 30 bar"\n'
    outcome = study(text + '[corners."=$x^$"]\nshift.supply.pressure = "-10 %"', "--out out")
    assert outcome.status == 1
    assert "Of 4 runs, 2 pass, 2 gave no result." in outcome.out
    with (tmp_path / "out" / "runs.csv").open() as file:
        *_, row = csv.DictReader(file)
    assert (row["supply.pressure [bar]"], row["corner"]) == ("30", "'=$x^$")
    assert float(row["table.min_gap [um]"]) == pytest.approx(1e6 * gap_at(27e5), rel=1e-4)
    assert "<h1>&lt;b&gt;</h1>" in (tmp_path / "out" / "report.html").read_text()
    assert (tmp_path / "out" / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_set_reaches_the_model_and_json_writes_no_file(study, tmp_path):
    before = set(tmp_path.iterdir())
    outcome = study(f'study = "sweep"\n{PAD}vary.pad.gap = ["40 um"]', "--json --set 'supply.pressure=50 bar'")
    assert outcome.json["rows"][0]["table.min_gap"] == pytest.approx(gap_at(50e5), rel=1e-4)
    assert set(tmp_path.iterdir()) - before == {tmp_path / "study.toml"}


PUMP = 'study = "pump"\nmodel = "pump_unit.toml"\n'
TOLD = {
    f'study = "accumulator"\n{HOLD}sizes = ["0.32 l"]\nprecharge = ["15 bar"]': "Choose 0.32 l, precharged to 15 bar.",
    f'study = "accumulator"\n{HOLD}sizes = ["0.01 l"]\nprecharge = ["15 bar"]': "FAIL: no accumulator",
    f'{PUMP}set_pressure = ["30 bar"]': "a relief setting of 30 bar",
    f'{PUMP}require = ["pad.gap > 1 mm"]': "FAIL: no pump",
    f'{PUMP}set_pressure = ["3 bar"]': "FAIL: no pump",
    f'study = "optimum"\n{PAD}maximise = "pad.gap"\nfree.supply.pressure = ["1 bar", "30 bar"]': "= 30 bar",
    f'study = "optimum"\n{PAD}minimise = "power"\nfree.supply.pressure = ["1 bar", "2 bar"]': "FAIL: no design",
    f'study = "tolerance"\n{PAD}samples = 16\nwithin.supply.pressure = "90 %"': "of 16 samples",
    f'study = "sweep"\n{PAD}vary.supply.pressure = "2 bar; 30 bar"\nvary.pad.shape = "circular"': "1 pass",
}


@pytest.mark.parametrize(("text", "headline"), TOLD.items(), ids=TOLD.values())
def test_each_outcome_is_told_and_drawn(study, tmp_path, text, headline):
    (tmp_path / "study.toml").write_text(f"format = 1\n{text}")
    findings = load_study("study.toml").run(jobs=1)
    assert headline in text_of(findings).headline
    assert findings.summary()["passed"] == findings.passed
    assert len(findings.to_frame()) == findings.runs
    assert findings.plot().axes[0].has_data()


REFUSED = {
    'study = "sise"': "study: unknown study 'sise'; did you mean 'size'?",
    PAD: "study: is missing",
    f"{SIZE}betwen = []": "betwen: unknown key; did you mean 'between'?",
    f"{SIZE}between = [1, 2]": "accumulator.volume: '1' needs a unit",
    f'{SIZE}between = ["1 l"]': "give its two bounds",
    f'{SIZE}between = ["1 l", "1000 ml"]': "are the same",
    f"{SIZE.replace('.volume', '.volum')}{RANGE}": "did you mean 'volume'?",
    f"{SIZE.replace('hold_a_minute', 'supply_loss')}{RANGE}": "supply_loss has no checks",
    f"{SIZE.replace('hold_a_minute', 'nowhere')}{RANGE}": "scenarios: there is no file",
    f'{SIZE}{RANGE}corners.a.set.accumulator.volume = "1 l"': "a corner cannot set it",
    f'{SIZE}{RANGE}corners.a.shift.oil.temperature = "5 %"': "oil.temperature: a share of a temperature",
    f'{SIZE}{RANGE}corners.a.shift.pad.gap = "-1 mm"': "corners.a.shift.pad.gap: must be above 0",
    f'{SIZE}{RANGE}require = ["stable"]': "require: it is about a steady state",
    f'study = "sweep"\n{PAD}vary.pad.gap = "1 um to 2 um"': "write a range like",
    f'study = "sweep"\n{PAD}vary.pad.gap = "20 um to 30 um in 999999999999"': "a study may have 200,000",
    f'study = "sweep"\n{PAD}vary.pad.gap = ["9 um"]\nshow = ["cut.z.stifness"]': "did you mean 'cut.z.stiffness'?",
    f'study = "sweep"\n{HOLD}vary.pad.gap = ["9 um"]\nshow = ["pad.gap"]': "say which of its values",
    f"{SIZE}{RANGE}corners.a.each = {{a = {[1] * 99}, b = {[1] * 99}}}": "9,801 corners",
    f'study = "tolerance"\n{PAD}within."pad.*.gap" = "1 um"': "matches no parameter",
    f'study = "tolerance"\n{PAD}within.cut.fz = "5 %"': "give it with a unit",
    f'study = "tolerance"\n{PAD}within.pad.gap = "1 um"\nsamples = 1000000000': "samples: that makes 1,000,000,000",
    f'study = "pump"\n{PAD}': "the model has no pump",
    'study = "regulator"\nmodel = "round_pad.toml"\nrequire = ["stabel"]': "require.1: 'stabel' is no condition",
}


@pytest.mark.parametrize(("text", "message"), REFUSED.items(), ids=REFUSED.values())
def test_bad_input_is_refused_before_anything_runs(study, tmp_path, text, message):
    outcome = study(text, "--out out")
    assert (outcome.status, outcome.out) == (2, "")
    assert "study.toml: " in outcome.err and message in outcome.err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("path", sorted((ROOT / "scenarios" / "studies").glob("*.toml")), ids=lambda path: path.name)
def test_the_shipped_studies_answer_as_the_walk_through_says(path):
    page = (ROOT / "docs" / "sizing.md").read_text("utf-8")
    quoted = page.partition(f"hydnet study scenarios/studies/{path.name}")[2].split("```")[2].removeprefix("text")
    outcome = command("study", path)
    assert outcome.status == 0
    assert outcome.out.split("\n\n")[0].split() == quoted.split()


def test_the_reference_lists_every_key():
    page = (ROOT / "docs" / "studies.md").read_text("utf-8")
    assert [key for study in STUDY_TYPES.values() for key in known_keys(study) if f"`{key}`" not in page] == []


def test_the_spindles_accumulator_of_the_walk_through_passes_and_fails_two_percent_below():
    least = 10.2e-3
    assert "The least volume that passes is 10.2 l." in (ROOT / "docs" / "sizing.md").read_text("utf-8")
    thirsty = {
        "oil.temperature": "45 degC",
        "parameters": {"supply_sensitivity": 0, "journal_gap": "38 um", "thrust_gap": "27 um"},
        "accumulator.precharge": 0.9 * 28e5,
    }
    scenario = hydnet.load_scenario(ROOT / "scenarios" / "emergency_stop.toml").with_changes(thirsty)
    assert passes(scenario, {"accumulator.volume": least})
    assert not passes(scenario, {"accumulator.volume": 0.98 * least})
