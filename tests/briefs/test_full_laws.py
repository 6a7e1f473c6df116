"""A design by the full laws, held against its own model."""

from functools import cache

import pytest

import hydnet
from hydnet.briefs import KINDS
from hydnet.files.briefs import design_files
from tests.support import ROOT

BEARINGS = ("pad", "opposed_pair", "guideway", "ring_table", "journal")


@cache
def brief(kind):
    return hydnet.load_brief(ROOT / "models" / "briefs" / f"{kind}.toml")


@cache
def design(kind):
    return brief(kind).work_out()


@pytest.mark.parametrize("kind", KINDS)
def test_a_shipped_brief_is_met_without_a_warning(kind):
    assert (design(kind).passed, design(kind).warnings) == (True, [])


@pytest.mark.parametrize("kind", BEARINGS)
def test_its_scenarios_pass(kind, tmp_path):
    for file, text in design_files(design(kind)).items():
        (tmp_path / file).write_text(text, "utf-8")
    for scenario in ("start_up", "supply_loss", "loads"):
        assert hydnet.simulate(hydnet.load_scenario(tmp_path / f"{scenario}.toml")).passed, scenario


@pytest.mark.parametrize("bore", ["unset", "1 mm"])
@pytest.mark.parametrize("ratio", [0.5, 0.8])
def test_the_pocket_gets_the_pressure_and_the_gap_that_the_sheet_promises(bore, ratio):
    """On thin oil, where much of a short capillary's drop is its entrance loss."""
    keys = {"oil.grade": "ISO VG 10", "supply_pressure": "40 bar", "recess_ratio": ratio, "restrictor.diameter": bore}
    sheet = brief("pad").with_changes(keys | {"pad.length": "300 mm", "allowed_displacement": "20 um"}).work_out()
    point = hydnet.steady(sheet.model)
    assert point["pad.pressure"] == pytest.approx(sheet["pad.pressure"], rel=0.003)
    assert point["pad.gap"] == pytest.approx(30e-6, rel=0.003)


def test_a_journal_is_designed_again_for_the_stiffness_that_its_heat_takes():
    warm, cold = design("journal"), brief("journal").with_changes({"oil.film_heating": False}).work_out()
    assert warm["stiffness"] > cold["stiffness"]
    assert warm["simulated_stiffness"] > 0.98 * brief("journal").stiffness
    assert any("film_heating" in warning for warning in cold.warnings)


def test_a_bladder_counts_with_nine_tenths_of_its_size():
    sheet = design("accumulator")
    assert sheet["effective_volume"] == pytest.approx(0.9 * sheet["volume"])
    assert sheet["effective_volume"] >= sheet["fast.volume"]
