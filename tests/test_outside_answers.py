"""The full laws against other people's solvers and measurements. cases/outside/README.md gives the credit for each."""

import pytest
from pytest import approx

from tests import outside_answers as outside


@pytest.mark.parametrize("bearing", ["narrow", "broad", "spindle"])
def test_pfeils_loaded_journals(bearing):
    found = outside.loaded_journals(bearing)
    assert len(found) == {"narrow": 22, "broad": 19, "spindle": 8}[bearing]
    assert [ours for _, ours in found] == approx([theirs for theirs, _ in found], abs=0.03)


@pytest.mark.parametrize("keys", outside.JOURNALS, ids=str)
def test_the_whole_film_up_to_its_greatest_load(keys):
    film = outside.whole_film(*keys)
    found = film.eccentricities()
    assert len(found) >= 8
    assert [ours for _, ours in found] == approx([theirs for theirs, _ in found], abs=0.03)
    assert not film.floats_beyond_its_load(1.01)


@pytest.mark.parametrize("pockets", [4, 12])
def test_butenschoens_plain_journal(pockets):
    theirs, ours, their_angles, our_angles = zip(*outside.plain_journal(pockets), strict=True)
    assert len(ours) == 12
    assert ours == approx(theirs, abs=0.03 if pockets == 12 else 0.035)
    assert our_angles == approx(their_angles, abs=6)


def test_haques_gas_temperatures():
    """The time constant comes from this very run, so this tests the gas law and the form of the heat exchange."""
    for lowest, highest, ours in outside.blowdown():
        assert lowest - 5 < ours < highest + 5


def test_the_throttle_of_the_zema_power_unit():
    """Its oil's data are not published, so this takes the range of specific heats that mineral oils have."""
    measured = outside.ZEMA_RISE[1]
    assert outside.throttle_rise("full", 2100) < measured < outside.throttle_rise("full", 1900)
    assert outside.throttle_rise("handbook", 2100) > measured + 1
