"""Sweeps and tolerances."""

import numpy as np
import pytest
from scipy import stats

import hydnet
from hydnet.studies.cases.variation import Deviation, Variation
from hydnet.studies.kinds.sweep import SweepStudy
from hydnet.studies.kinds.tolerance import ToleranceStudy
from tests.studies.machines import CAPILLARY, gap_at, hold_a_minute, stiffness_at, supply_for
from tests.support import ROOT, case


class TestSweep:
    def test_steady_and_linear_figures_over_a_grid_are_those_of_the_closed_form(self):
        vary = {"supply.pressure": "20 bar to 80 bar in 3 log", "pad.restrictor.length": ["300 mm", "0,6 m"]}
        study = SweepStudy(model=case("round_pad"), vary=vary, show=["pad.gap", "cut.z.stiffness"])
        table = study.run(jobs=1).to_frame()
        supply, length = table["supply.pressure"], table["pad.restrictor.length"]
        assert supply.tolist() == pytest.approx([20e5, 20e5, 40e5, 40e5, 80e5, 80e5])
        gaps = gap_at(supply, CAPILLARY * 0.3 / length)
        assert table["pad.gap"].tolist() == pytest.approx(gaps.tolist(), rel=1e-4)
        assert table["cut.z.stiffness"].tolist() == pytest.approx(stiffness_at(supply, gaps).tolist(), rel=1e-3)

    def test_figures_in_time_are_those_of_a_single_run(self):
        show = [
            "line.pressure.min",
            "line.pressure.max",
            "pad.gap.final",
            "line.pressure.at_check_1",
            "accumulator_empty",
        ]
        study = SweepStudy(scenarios=[hold_a_minute()], vary={"accumulator.volume": "0.1 l; 1 l"}, show=show)
        small, large = study.run(jobs=1).summary()["rows"]
        result = hydnet.simulate(hold_a_minute({"accumulator.volume": "0.1 l"}))
        pressure = result.extremes("line.pressure")
        expected = [
            pressure["min"],
            pressure["max"],
            result["pad.gap"][-1],
            result.at(result.checks[0].time)["line.pressure"],
        ]
        expected += [event.time for event in result.events if event.kind == "accumulator_empty"]
        assert [small[name] for name in show] == pytest.approx(expected)
        assert (small["passed"], large["passed"], large["accumulator_empty"]) == (False, True, None)

    def test_a_run_that_fails_is_a_row_with_its_reason(self):
        vary = {
            "supply.pressure": ["2 bar", "30 bar"],
            "pad.gap": ["40 um", "4 um"],
            "pad.contact_gap": ["3 um", "5 um"],
        }
        found = SweepStudy(model=case("round_pad"), vary=vary).run(jobs=1)
        rows = found.summary()["rows"]
        assert not found.passed
        assert (rows[0]["passed"], "overloaded" in rows[0]["error"]) == (False, True)
        assert (rows[4]["passed"], rows[4]["error"]) == (None, "")
        assert "must be above contact_gap" in rows[7]["error"]

    def test_values_that_are_no_quantities_and_corners_in_all_combinations(self):
        model = case("round_pad", {"oil.viscosity": "unset", "oil.grade": "ISO VG 46"})
        corners = {"site": {"each": {"oil.temperature": ["20 degC", "40 degC"], "supply.pressure": [20e5, 30e5]}}}
        keys = {"vary": {"oil.grade": "ISO VG 22; ISO VG 68"}, "show": ["oil.viscosity"], "corners": corners}
        table = SweepStudy(model=model, **keys).run(jobs=1).to_frame()
        assert len(table) == 2 * 5
        nominal = table[table.corner == "nominal"]
        assert nominal["oil.viscosity"].tolist() == pytest.approx([22e-6 * 870, 68e-6 * 870], rel=1e-3)


class TestTolerances:
    def study(self, **keys):
        return ToleranceStudy(**{"model": case("round_pad"), "require": ["pad.gap > 38 um"], "samples": 64} | keys)

    @pytest.mark.parametrize("distribution", ["uniform", "normal"])
    def test_the_share_that_passes_is_that_of_the_distribution(self, distribution):
        found = self.study(within={"supply.pressure": "±6 bar"}, distribution=distribution).run(jobs=1)
        below = (30e5 - supply_for(38e-6)) / 6e5
        expected = (1 + below) / 2 if distribution == "uniform" else stats.norm.cdf(3 * below)
        assert found.share == pytest.approx(expected, abs=1 / 64)
        passing = round(64 * found.share)
        beta = stats.beta.ppf([0.025, 0.975], [passing, passing + 1], [65 - passing, 64 - passing])
        assert found.interval == pytest.approx(beta)
        assert not found.passed
        assert found.failures == {"pad.gap > 38 um": 64 - passing}

    def test_the_ranking_shares_out_the_variance_as_the_power_law_does(self):
        # The gap goes with bore^(4/3) and length^(-1/3), and not at all with the recess's depth.
        within = {"pad.recess_depth": "10 %", "pad.restrictor.length": "2 %", "pad.restrictor.diameter": "1 %"}
        found = self.study(within=within).run(jobs=1)
        assert [each.name for each in found.ranking] == list(within)[::-1]
        assert [each.share for each in found.ranking] == pytest.approx([0.8, 0.2, 0.0], abs=0.02)
        assert found.ranking[0].slope == pytest.approx(4 / 3 * 0.01 * gap_at(30e5) / 38e-6, rel=0.02)

    def test_the_seed_decides_the_samples(self):
        one, again, other = (self.study(within={"pad.gap": "1 um"}, samples=5, seed=seed) for seed in (1, 1, 2))
        assert np.array_equal(one._draw(), again._draw())
        assert not np.array_equal(one._draw(), other._draw())

    def test_each_pocket_deviates_on_its_own_on_top_of_what_they_share(self):
        spindle = hydnet.load_model(ROOT / "models" / "grinding_spindle.toml")
        within = {"front.*.gap": "1 um", "parameters.journal_gap": "10 %"}
        study = ToleranceStudy(model=spindle, require=["spindle.min_gap > 20 um"], within=within)
        assert [each.name for each in study._tolerances][:4] == [f"front.{number}.gap" for number in (1, 2, 3, 4)]
        deviations = tuple(map(Deviation.times, study._tolerances, [0.0, 1.0, -1.0, 0.0, 1.0]))
        model = Variation(deviations=deviations).applied(study._cases[0]).model
        gaps = [model[f"{pocket}.gap"] for pocket in ("front.1", "front.2", "front.3", "rear.1")]
        assert gaps == pytest.approx([38.5e-6, 39.5e-6, 37.5e-6, 38.5e-6])
