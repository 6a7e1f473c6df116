import hydnet
from tests.support import ROOT, command

BRIEFS = ROOT / "models" / "briefs"


def test_json_is_in_si_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = command("design --json --set 'power=90 kW'", BRIEFS / "belt_drive.toml")
    assert outcome.status == 0
    assert outcome.json.keys() == {"passed", "values", "checks", "warnings"}
    assert round(outcome.json["values"]["pull"]) == 3531  # Twice Kukač's 1765.7 N
    assert list(tmp_path.iterdir()) == []


def test_formulas_show_the_numbers():
    assert "F = P / v = 45000 W / (25.49 m/s) = 1766 N" in command("design --formulas", BRIEFS / "belt_drive.toml").out


def test_out_writes_a_model_that_runs_and_keeps_the_title_as_text(tmp_path):
    title = 'a "b" <script>\n[c] $d'
    brief = tmp_path / "brief.toml"
    text = (BRIEFS / "pad.toml").read_text("utf-8").replace("loads.workpiece", 'loads."břemeno"')
    brief.write_text(text.replace('"One pad of a heavy table"', f"'''{title}'''"), "utf-8")
    assert command("design --out", tmp_path / "out", brief).status == 0
    assert hydnet.load_model(tmp_path / "out" / "model.toml").title == title
    assert command("run", tmp_path / "out" / "supply_loss.toml").status == 0
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "<script>" not in page
    assert "W = m · g" in page


def test_a_check_that_fails_exits_1():
    outcome = command("design --set material=turcite", BRIEFS / "round_guide.toml")
    assert outcome.status == 1
    assert "FAIL  peak_pressure" in outcome.out


def test_an_impossible_brief_exits_2_and_writes_nothing(tmp_path):
    outcome = command("design --set 'stiffness=9000 N/um' --out", tmp_path / "out", BRIEFS / "pad.toml")
    assert outcome.status == 2
    assert "pad.toml: stiffness: cannot be met" in outcome.err
    assert not (tmp_path / "out").exists()


def test_all_faults_of_a_brief_are_told_at_once(tmp_path):
    brief = tmp_path / "brief.toml"
    text = (BRIEFS / "pad.toml").read_text("utf-8")
    brief.write_text(text.replace("stiffness =", "stifness =").replace('"30 um"', "30"), "utf-8")
    outcome = command("design", brief)
    assert outcome.status == 2
    assert "stifness: unknown key; did you mean 'stiffness'?" in outcome.err
    assert "gap: '30' needs a unit" in outcome.err


def test_a_model_is_not_a_brief():
    outcome = command("design", ROOT / "models" / "grinding_spindle.toml")
    assert outcome.status == 2
    assert "design: is missing" in outcome.err
