from itertools import combinations

import matplotlib as mpl
import pytest

import hydnet
from hydnet.facade import internals
from hydnet.report.circuit.diagram import plot_circuit
from hydnet.report.circuit.layout import arrange
from hydnet.report.figures import png
from tests.support import CASES, ROOT


@pytest.fixture(scope="module")
def result():
    return hydnet.simulate(hydnet.load_scenario(CASES / "hold_a_minute.toml"))


def test_the_usual_plot_shows_the_story_and_touches_no_global_state(result):
    before = dict(mpl.rcParams.copy())
    figure = result.plot()
    png(figure)
    labels = [axes.get_ylabel() for axes in figure.axes]
    assert labels == ["pressure [bar]", "least gap [um]", "flow [l/min]", "stored oil [l]"]
    [limit] = (line for line in figure.axes[1].lines if line.get_label() == "limit")
    assert limit.get_ydata() == pytest.approx([28, 28])
    assert dict(mpl.rcParams.copy()) == before


def test_event_labels_keep_apart_and_the_touchdown_is_among_them():
    scenario = hydnet.load_scenario(ROOT / "scenarios/emergency_stop.toml").with_changes(
        {"accumulator.volume": "0.1 l"}
    )
    labels = {label.get_text(): label.xy[0] for label in hydnet.simulate(scenario).plot().axes[0].texts}
    assert {"pump set", "touchdown", "standstill"} <= labels.keys()
    assert all(abs(one - other) >= 0.03 * scenario.duration for one, other in combinations(labels.values(), 2))


def test_a_checked_store_has_a_panel_apart_from_the_large_tanks():
    figure = hydnet.simulate(hydnet.load_scenario(ROOT / "scenarios/scavenge_failure.toml")).plot()
    checked, tanks = ({line.get_label() for line in axes.lines} for axes in figure.axes if "oil" in axes.get_ylabel())
    assert "housing.oil_volume" in checked - tanks
    assert "main_tank.oil_volume" in tanks - checked


def test_chosen_signals_share_a_panel_by_kind(result):
    figure = result.plot(["line.pressure", "pad.gap", "pad.pressure"])
    assert [len(axes.get_legend().texts) for axes in figure.axes] == [2, 1]


@pytest.mark.parametrize("path", sorted((ROOT / "models").glob("*.toml")), ids=lambda path: path.stem)
def test_the_diagram_has_every_part_and_none_on_another(path):
    model = hydnet.load_model(path)
    layout = arrange(model)
    placed = [data for _, data in layout.nodes(data=True) if data["part"] is not None]
    assert sum(data["count"] for data in placed) == sum(len(internals(model).copies(name)) or 1 for name in model.parts)
    for one, other in combinations(placed, 2):
        assert one["row"] != other["row"] or abs(one["column"] - other["column"]) > 0.999
    assert all(layout.nodes[lower]["row"] - layout.nodes[upper]["row"] == 1 for upper, lower in layout.edges)
    assert plot_circuit(model).axes[0].texts
