import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hydnet.design import sliding


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.integers(-50, 50), st.integers(-30, 30), st.floats(0.01, 0.1), st.floats(0.01, 0.1))
def test_the_contact_pressure_balances_its_load(kilonewtons, moment, lower, upper):
    force, moment, length = 1e3 * kilonewtons, 1e2 * moment, 0.3
    contact = sliding.contact(force, moment, length, lower, upper)
    places = ((np.arange(4000) + 0.5) / 4000 - 0.5) * length
    pressures = np.interp(places, [-length / 2, length / 2], [contact.rear_pressure, contact.front_pressure])
    forces = pressures * np.where(pressures > 0, upper, lower) * length / len(places)
    assert forces.sum() == pytest.approx(force, abs=0.1)
    assert forces @ places == pytest.approx(moment, abs=0.01)
    assert np.abs(forces).sum() == pytest.approx(contact.normal_force, abs=0.1)
