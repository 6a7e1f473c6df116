import re
from base64 import b64decode
from datetime import date

import pytest

import hydnet
from hydnet.report.charts.chart import Bars, Curve
from hydnet.report.studies.plots import findings_chart
from hydnet.report.studies.report import study_report
from tests.support import CASES, ROOT, case, command, run

PAD = ROOT / "models/single_pad.toml"


def pictures(html):
    return [b64decode(each).decode() for each in re.findall(r'base64,([^"]+)"', html)]


@pytest.mark.parametrize(
    ("line", "file"),
    [
        ("steady", PAD),
        ("run", ROOT / "scenarios/supply_loss.toml"),
        ("freq --input cut.fz --output cut.z", PAD),
        ("curves --bearing pad", PAD),
        ("size --smallest accumulator.volume --between '0.1 l' '2 l' --jobs 1", ROOT / "scenarios/supply_loss.toml"),
    ],
)
def test_every_report_has_its_date_version_files_and_drawings(line, file, tmp_path):
    day = date.today()
    assert command(f"{line} --set 'pad.gap=31 um' --out", tmp_path, file).status == 0
    html = (tmp_path / "report.html").read_text("utf-8")
    assert f"{day}" in html or f"{date.today()}" in html
    assert all(text in html for text in (f"hydnet {hydnet.__version__}", file.name, PAD.name, "pad.gap = 31 µm"))
    assert not re.search(r"\d (um|degC)\b", html.partition("<body")[2])
    drawn = "".join(pictures(html))
    assert "recess_diameter 70 mm" in drawn
    assert "capillary" in drawn


def test_the_sheet_of_a_brief_has_its_drawing(tmp_path):
    assert command("design --out", tmp_path, ROOT / "models/briefs/pad.toml").status == 0
    assert "recess_depth" in "".join(pictures((tmp_path / "report.html").read_text("utf-8")))


def test_a_sizing_report_plots_the_governing_run():
    scenario = hydnet.load_scenario(ROOT / "scenarios/supply_loss.toml")
    corners = {"hot": {"set": {"oil.temperature": "50 degC"}}}
    study = hydnet.SizeStudy(
        scenarios=[scenario], smallest="accumulator.volume", between=["0.1 l", "5 l"], corners=corners
    )
    blocks = study_report(study.run(jobs=1)).blocks
    assert any("supply_loss (hot)" in block.get("text", "") for block in blocks)
    [stored] = (p for b in blocks if b["sort"] == "chart" for p in b["chart"].panels if "stored oil" in p.y.label)
    oil, limit = (mark for mark in stored.marks if isinstance(mark, Curve))
    assert limit.y[0] < oil.y[-1] < 1.05 * limit.y[0]


def test_a_tolerance_report_has_the_distribution_of_each_check_and_metric():
    keys = {"within": {"pad.gap": "3 um"}, "require": ["pad.gap > 5 um", "pad.flow < 9 l/min"], "show": ["table.z"]}
    chart = findings_chart(hydnet.ToleranceStudy(model=case("round_pad"), samples=16, **keys).run(jobs=1))
    counts = [sum(sum(m.sizes) for m in panel.marks if isinstance(m, Bars)) for panel in chart.panels]
    assert counts[:1] + counts[2:] == [16] * 4
    assert chart.panels[-1].x.label == "table.z [um]"


def test_a_sweep_of_many_lines_names_the_tightest_and_bands_the_rest():
    corners = {"load": {"each": {"cut.fz": [f"-{load} N" for load in range(100, 1300, 100)]}}}
    keys = {"vary": {"supply.pressure": ["40 bar", "50 bar"]}, "require": ["pad.gap > 5 um"], "corners": corners}
    panel = findings_chart(hydnet.SweepStudy(model=case("round_pad"), **keys).run(jobs=1)).panels[0]
    labels = [mark.label for mark in panel.marks if getattr(mark, "label", "")]
    assert "-1200 N" in labels[0]
    assert labels[-1] == "the other 5"


def test_models_and_results_show_themselves_in_a_notebook():
    model = hydnet.load_model(CASES / "round_pad.toml").with_changes({"title": "<b>pad</b>"})
    result = run(model, 0.1, checks=[{"require": "pad.gap > 1 um"}])
    sweep = hydnet.SweepStudy(model=model, vary={"pad.gap": ["30 um", "31 um"]}, show=["pad.flow"]).run(jobs=1)
    assert "&lt;b&gt;pad" in model._repr_html_()
    assert "The least gap is" in hydnet.steady(model)._repr_html_()
    assert "PASS: 1 of 1" in result._repr_html_()
    assert all(pictures(each._repr_html_()) for each in (model, result, sweep))
