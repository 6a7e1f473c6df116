"""Rows of pads, against the same pads written out one by one and against statics."""

import pytest

import hydnet
from hydnet.facade import internals
from tests.support import ROOT, run

PAD = {
    "body": "slide",
    "from": "line",
    "shape": "rectangular",
    "length": "200 mm",
    "width": "80 mm",
    "recess_length": "160 mm",
    "recess_width": "40 mm",
    "recess_depth": "1 mm",
    "gap": "30 um",
    "restrictor": {"type": "capillary", "diameter": "0.6 mm", "length": "100 mm"},
}
WAYS = {"type": "guideway", **PAD, "pads": 3, "pitch": "300 mm", "rows": [[-0.4, 0.0, 0.0], [0.4, 0.0, 0.0]]}
PLACES = [(x, y) for x in (-0.4, 0.4) for y in (-0.3, 0.0, 0.3)]
WEIGHT = 5000 * 9.80665


def slide(**bearings):
    body = {"mass": "5 t", "inertia": [500.0] * 3, "free": ["z", "rx", "ry"], "moves": "y", "speed": "10 m/min"}
    return hydnet.Model.from_tables(
        {
            "oil": {"viscosity": "40 mPa*s", "density": "870 kg/m^3"},
            "supply": {"type": "pressure_source", "node": "line", "pressure": "30 bar"},
            "slide": {"type": "body", **body},
            "cut": {"type": "load", "body": "slide", "position": [0.15, -0.1, 0.0], "fz": "-20 kN"},
            **bearings,
        }
    )


@pytest.mark.parametrize("keys", [{}, {"coefficients": "field"}])
def test_it_is_its_pads_written_out_row_by_row(keys):
    pads = {f"pad{n}": {"type": "pad", **PAD, **keys, "position": [x, y, 0.0]} for n, (x, y) in enumerate(PLACES, 1)}
    together, apart = hydnet.steady(slide(ways=WAYS | keys)), hydnet.steady(slide(**pads))
    for number in range(1, 7):
        for signal in ("gap", "pressure", "flow", "force"):
            assert together[f"ways.{number}.{signal}"] == pytest.approx(apart[f"pad{number}.{signal}"], rel=1e-7)
    assert together["ways.min_gap"] == pytest.approx(apart["slide.min_gap"], rel=1e-7)
    assert together["ways.friction_power"] == pytest.approx(sum(apart[f"{pad}.friction_power"] for pad in pads))


def test_its_forces_balance_the_load_and_its_moments():
    point = hydnet.steady(slide(ways=WAYS | {"position": [0.05, 0.0, 0.0]}))
    pushes = [(point[f"ways.{n}.force"], x + 0.05, y) for n, (x, y) in enumerate(PLACES, 1)]
    assert sum(force for force, _, _ in pushes) == pytest.approx(WEIGHT + 20e3)
    assert sum(force * x for force, x, _ in pushes) == pytest.approx(20e3 * 0.15)
    assert sum(force * y for force, _, y in pushes) == pytest.approx(20e3 * -0.1)


def test_the_pads_abut_by_default_and_count_along_their_direction():
    model = slide(ways=WAYS)
    forwards = hydnet.steady(model.with_changes({"ways.pitch": "200 mm"}))
    backwards = hydnet.steady(model.with_changes({"ways.pitch": "unset", "ways.along": "-y"}))
    assert backwards["ways.3.gap"] == pytest.approx(forwards["ways.1.gap"])
    assert forwards["ways.1.gap"] < 0.9 * forwards["ways.3.gap"]


def test_one_pad_can_be_set_apart_in_a_run():
    model, clogged = slide(ways=WAYS), {"ways.5.restrictor.diameter": "0.3 mm"}
    end = run(model, "100 s", events=[{"at": "1 s", "set": clogged}]).at("100 s")
    # Half the bore passes a sixteenth of the flow per pressure drop.
    conductance = [end[f"ways.{n}.flow"] / (30e5 - end[f"ways.{n}.pressure"]) for n in (5, 2)]
    assert conductance[0] == pytest.approx(conductance[1] / 16, rel=1e-6)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"pitch": "150 mm"}, "ways.pitch.*at least 200 mm"),
        ({"rows": []}, "ways.rows.*0 pads"),
        ({"pads": 600}, "ways.rows.*1200 pads"),
        ({"rows": [[0.0, 0.0, 0.0], [0.05, 0.0, 0.0]]}, "rows 1 and 2 would overlap"),
        ({"rows": ["0 mm", "0 mm", "0 mm"]}, "ways.rows.1.*three values"),
        ({"7": {"gap": "20 um"}}, "ways.7.*1 to 6"),
        ({"normal": "+y"}, "ways.normal.*travel off"),
    ],
)
def test_bad_layouts_are_refused(keys, words):
    with pytest.raises(hydnet.InputError, match=words):
        hydnet.steady(slide(ways=WAYS | keys))


@pytest.mark.parametrize("count", [2, 3, 4])
def test_a_named_parameter_reaches_a_row_however_many_there_are(count):
    ways = WAYS | {"rows": [["$edge", 0.0, 0.0], *([0.2 * row, 0.0, 0.0] for row in range(1, count))]}
    model = slide(ways=ways, parameters={"edge": "-400 mm"})
    assert model["parameters.edge"] == model["ways.rows.1.x"] == -0.4
    with pytest.raises(hydnet.InputError) as refusal:
        model.with_changes({"parameters.edge": "3 bar"})
    assert [fault.key for fault in refusal.value.faults] == ["parameters.edge"]
    with pytest.raises(hydnet.InputError) as refusal:
        slide(ways=ways)
    assert [fault.key for fault in refusal.value.faults] == ["ways.rows.1.x"]


def test_rows_whose_pads_overlap_warn():
    model = hydnet.load_model(ROOT / "models" / "heavy_slide.toml")
    rows = [[0.0, 0.0, 0.0], [0.0, model["ways.length"] / 2, 0.0]]
    assert internals(model).warnings == []
    assert "it overlaps itself" in internals(model.with_changes({"ways.rows": rows})).warnings[0]
