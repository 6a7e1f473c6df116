import pytest

import hydnet
from tests.support import case


def test_a_bearing_takes_its_seat_limits_from_its_material():
    model = case("round_pad", {"pad.material": "turcite"})
    assert (model["pad.dry_friction"], model["pad.max_seat_pressure"]) == (0.08, 2e6)  # Hudec's table 1


def test_a_figure_given_outranks_the_material():
    model = case("round_pad", {"pad.material": "turcite", "pad.dry_friction": 0.05})
    assert (model["pad.dry_friction"], model["pad.max_seat_pressure"]) == (0.05, 2e6)


def test_an_unknown_material_gets_a_suggestion():
    with pytest.raises(hydnet.InputError, match=r"pad\.material: .* did you mean 'bronze'"):
        case("round_pad", {"pad.material": "bronce"})
