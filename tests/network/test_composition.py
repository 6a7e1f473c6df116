"""Parts at each pocket, and models that are laid together from several files."""

import pytest

import hydnet
from tests.circuits import BAR, between, source
from tests.support import CASES

MACHINES = CASES / "machines"


def ring(**parts):
    return hydnet.load_model(MACHINES / "ring.toml").with_changes({"bottle": source("rail", 50), **parts})


def second_feed(pocket, resistance=3e12):
    return between("resistance", "rail", f"ring.{pocket}", resistance=resistance)


def test_a_star_is_the_same_as_writing_each_pocket_out():
    starred = hydnet.steady(ring(extra=second_feed("*")).with_changes({"extra.2.resistance": 1e12}))
    written = hydnet.steady(ring(**{f"extra_{n}": second_feed(n, 1e12 if n == 2 else 3e12) for n in range(1, 7)}))
    for n in range(1, 7):
        assert starred[f"extra.{n}.flow"] == pytest.approx(written[f"extra_{n}.flow"], rel=1e-6)
        assert starred[f"ring.{n}.pressure"] == pytest.approx(written[f"ring.{n}.pressure"], rel=1e-6)
    assert starred["extra.2.flow"] == pytest.approx((50 * BAR - starred["ring.2.pressure"]) / 1e12)


@pytest.mark.parametrize(("node", "words"), [("ring.7", "from 1 to 6"), ("rign.*", "did you mean 'ring'")])
def test_a_pocket_that_is_not_there_is_refused(node, words):
    with pytest.raises(hydnet.InputError, match=words):
        ring(extra=second_feed(1) | {"to": node})


def test_a_later_file_wins_and_a_shared_base_lies_beneath_both(tmp_path):
    files = {
        "base": (MACHINES / "pad.toml").read_text("utf-8"),
        "heavy": 'format = 1\nextends = "base.toml"\ntable.mass = "1.2 t"\nsupply.pressure = "45 bar"',
        "strong": 'format = 1\nextends = "base.toml"\nsupply.pressure = "50 bar"',
        "both": 'format = 1\nextends = ["heavy.toml", "strong.toml"]',
    }
    for name, text in files.items():
        (tmp_path / f"{name}.toml").write_text(text, "utf-8")
    model = hydnet.load_model(tmp_path / "both.toml")
    assert (model["table.mass"], model["supply.pressure"]) == (1200, 50 * BAR)
