import json
import logging
import warnings
from itertools import combinations

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib import font_manager

import hydnet
from hydnet.analysis.linear.campbell import campbell
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.transient.outline import outline
from hydnet.facade import internals
from hydnet.report.charts.chart import Axis, Band, Chart, Curve, Flag, Panel
from hydnet.report.charts.figures import figure_of, png
from hydnet.report.charts.fonts import families_for
from hydnet.report.charts.plotly import plotly_figure
from hydnet.report.charts.thinning import bends
from hydnet.report.linear.plots import campbell_chart
from hydnet.report.linear.wording import mode_rows
from hydnet.report.run.bundles import bundles
from hydnet.report.run.plots import run_chart
from hydnet.report.text import typeset
from tests.support import CASES, ROOT, case, run


@pytest.fixture(scope="module")
def result():
    return hydnet.simulate(hydnet.load_scenario(CASES / "hold_a_minute.toml"))


@pytest.fixture(scope="module")
def crash():
    scenario = hydnet.load_scenario(ROOT / "scenarios/emergency_stop.toml")
    return hydnet.simulate(scenario.with_changes({"accumulator.volume": "0.1 l"}))


def marks(panel, sort):
    return [mark for mark in panel.marks if isinstance(mark, sort)]


def test_the_usual_plot_shows_the_story_and_touches_no_global_state(result):
    before = dict(mpl.rcParams.copy())
    figure = result.plot()
    png(figure)
    labels = [axes.get_ylabel() for axes in figure.axes]
    assert labels == ["pressure [bar]", "least gap [µm]", "flow [l/min]", "stored oil [l]"]
    [limit] = (line for line in figure.axes[1].lines if line.get_label().startswith("limit of"))
    assert limit.get_ydata() == pytest.approx([28, 28])
    assert dict(mpl.rcParams.copy()) == before


def test_the_pad_that_fails_among_twelve_is_drawn_and_named():
    result = hydnet.simulate(hydnet.load_scenario(CASES / "twelve_outlets/scraped_pad.toml"))
    [gaps] = (panel for panel in run_chart(result).panels if "least gap" in panel.y.label)
    (governing, limit), [band] = marks(gaps, Curve), marks(gaps, Band)
    assert governing.label == "pad7.min_gap, and 11 more"
    assert governing.y.min() == pytest.approx(1e6 * result.checks[0].worst, rel=1e-4)
    assert governing.y.min() < limit.y[0]
    assert band.high.max() == pytest.approx(1e6 * max(result[f"pad{n}.min_gap"].max() for n in range(1, 13)))


@pytest.mark.parametrize("seed", range(20))
def test_no_curve_is_lost_and_the_lowest_and_the_checked_are_drawn(seed):
    random = np.random.default_rng(seed)
    stems = ["pad", "ring.", "a", "b", "c", "d", "e", "f", "g", "h", "i"]
    names = list({f"{random.choice(stems)}{random.integers(12)}.min_gap": 0 for _ in range(random.integers(1, 60))})
    values, checked = {name: random.normal(size=5) for name in names}, {names[-1]}
    found = bundles(names, values, checked, by_least=True)
    assert sorted(name for each in found for name in (each.name, *each.others)) == sorted(names)
    assert {min(names, key=lambda name: values[name].min()), *checked} <= {each.name for each in found}
    assert len(found) <= 9


def test_every_event_says_what_it_is_and_no_two_labels_meet(crash):
    figure = crash.plot()
    figure.draw_without_rendering()
    labels = figure.axes[0].texts
    words = {label.get_text() for label in labels}
    assert {"pump.speed = 0 rpm", "line.pressure < 90 bar", "accumulator: empty", "spindle: standstill"} <= words
    assert any(word.endswith(": touchdown") for word in words)
    boxes = [mpl.text.Text.get_window_extent(label).padded(-1) for label in labels]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_events_without_room_are_counted():
    events = [{"at": 0.5 + step / 1000, "set": {"cut.fz": -step}} for step in range(1, 41)]
    flags = marks(run_chart(run(case("round_pad"), 1.0, events=events)).panels[0], Flag)
    assert flags[-1].text == f"and {40 - len(flags) + 1} more events"


def test_a_part_keeps_one_colour(crash):
    colours = {}
    for curve in (curve for panel in run_chart(crash).panels for curve in marks(panel, Curve)):
        if not curve.label.startswith("limit"):
            colours.setdefault(curve.label.partition(".")[0], set()).add(curve.colour)
    assert len(colours) > 6
    assert all(len(own) == 1 for own in colours.values())
    assert len(set.union(*colours.values())) == len(colours)


def test_a_long_run_is_thinned_and_keeps_its_peaks():
    shaker = {"type": "sine_load", "body": "table", "direction": "z", "amplitude": "500 N", "frequency": "50 Hz"}
    result = run(case("round_pad", {"shaker": shaker}), 2.0)
    times, table = outline(internals(result).solution, ["pad.gap"])
    assert len(times) < 3100 < len(result.time)
    assert (table.min(), table.max()) == (result["pad.gap"].min(), result["pad.gap"].max())


def test_a_checked_store_has_a_panel_apart_from_the_large_tanks():
    figure = hydnet.simulate(hydnet.load_scenario(ROOT / "scenarios/scavenge_failure.toml")).plot()
    checked, tanks = ({line.get_label() for line in axes.lines} for axes in figure.axes if "oil" in axes.get_ylabel())
    assert "housing.oil_volume" in checked - tanks
    assert "main_tank.oil_volume" in tanks - checked


def test_a_checked_difference_is_plotted():
    result = run(case("round_pad"), 0.1, checks=[{"require": "line.pressure - pad.pressure > 1 bar"}])
    drop, limit = marks(run_chart(result).panels[-1], Curve)
    assert drop.y[0] == pytest.approx((result["line.pressure"][0] - result["pad.pressure"][0]) / 1e5)
    assert limit.y[0] == pytest.approx(1)


def test_chosen_signals_share_a_panel_by_kind(result):
    figure = result.plot(["line.pressure", "pad.gap", "pad.pressure"])
    assert [len(axes.get_legend().texts) for axes in figure.axes] == [2, 1]


def test_both_libraries_draw_the_same_curves_and_the_page_a_ghost(result, crash):
    chart = run_chart(result)
    drawn = {line.get_label(): line.get_xydata().T for axes in figure_of(chart).axes for line in axes.lines}
    traces = [trace for trace in plotly_figure(chart)["data"] if trace["name"]]
    assert len(traces) > 5
    for trace in traces:
        # The page gets only the samples that the curve needs.
        x, y = drawn[trace["name"]]
        assert np.isin(trace["y"], y).all() or np.array_equal(trace["y"], y, equal_nan=True)
        if len(trace["y"]) < len(y):
            off_step = np.diff(x, append=np.inf) > 0
            line = np.interp(x[off_step], trace["x"], trace["y"])
            assert line == pytest.approx(y[off_step], rel=1e-9, abs=2e-4 * np.ptp(y))
    ghosts = [trace for trace in plotly_figure(chart, run_chart(crash))["data"] if trace.get("meta") == "ghost"]
    assert "front.min_gap" in "".join(trace["name"] for trace in ghosts)


def test_text_is_neither_tags_nor_mathtext():
    text = "_<a href='x'>$\\bad{$</a>"
    chart = Chart(
        [Panel(Axis(text), Axis(text), [Curve([0, 1], [0, 1], text), Flag(0, text, 0, "right", "#000000")], text)]
    )
    figure = figure_of(chart)
    png(figure)
    assert len(figure.axes[0].get_legend().texts) == 1
    assert "<a" not in json.dumps({**plotly_figure(chart)["layout"], "uirevision": ""})


def test_chinese_and_japanese_names_have_their_glyphs(caplog):
    if len(families_for("主軸")) == 1:
        pytest.skip("no font with Chinese and Japanese letters is installed")
    assert set(families_for("主軸")) <= set(font_manager.fontManager.get_font_names())
    with warnings.catch_warnings(), caplog.at_level(logging.WARNING):
        warnings.simplefilter("error")
        png(figure_of(Chart([Panel(Axis("压力"), Axis("すきま"), [Curve([0, 1], [0, 1], "主軸.pressure")], "静圧")])))


def test_modes_are_listed_by_frequency_and_joined_over_speed():
    point = internals(hydnet.steady(hydnet.load_model(ROOT / "models/grinding_spindle_flexible.toml")))
    frequencies = [float(row[0]) for row in mode_rows(Stability(point))[1] if row[0]]
    assert frequencies == sorted(frequencies)
    found = campbell(point, up_to=1500.0)
    assert sum(map(len, found.branches)) == sum(len(each.modes) for each in found.speeds.values())
    # Gyroscopic moments split the first bending mode: the forward branch rises, and the backward one falls.
    first = [c for c in marks(campbell_chart(found).panels[0], Curve) if len(c.x) == 49 and 100 < c.y[0] < 200]
    assert sorted(tuple(set(np.sign(np.diff(curve.y)))) for curve in first) == [(-1,), (1,)]


@pytest.mark.parametrize(
    ("plain", "shown"),
    [
        ("25 um at 40 degC", "25 µm at 40 °C"),
        ("gap [um], 3 N*m/urad, 60 deg", "gap [µm], 3 N·m/µrad, 60°"),
        ("Drehung um die Achse, ring.*, 2 drums", "Drehung um die Achse, ring.*, 2 drums"),
    ],
)
def test_units_are_typeset_and_words_are_not(plain, shown):
    assert typeset(plain) == shown


def test_a_thinned_curve_keeps_every_spike_and_step():
    x = np.sort(np.r_[np.linspace(0, 10, 5000), 7.0, 7.0 + 1e-12])
    y = np.exp(-x) + (x > 7)
    y[1234] = 3.0
    kept = bends(x, y)
    assert len(kept) < 200
    assert np.abs(np.interp(x, x[kept], y[kept]) - y).max() < 1e-3
