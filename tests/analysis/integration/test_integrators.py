"""LSODA stepped bare, against the same through SciPy's public interface; and its way out of a stall."""

import numpy as np
import pytest
from scipy.integrate import LSODA

import hydnet
from hydnet.analysis.integration import integrators
from hydnet.analysis.integration.integrators import BareLsoda, Integrator, start_integrator
from hydnet.analysis.integration.methods import Methods
from tests.support import ROOT

START = np.array([2.0, 0.0])


def van_der_pol(_, y):
    return np.array([y[1], 50 * (1 - y[0] ** 2) * y[1] - y[0]])


def slopes(_, y):
    return np.array([[0.0, 1.0], [-100 * y[0] * y[1] - 1, 50 * (1 - y[0] ** 2)]])


def to_the_end(integrator):
    pieces = []
    while not (integrator.finished or integrator.failed):
        pieces.append(integrator.advance(37))
    return map(np.concatenate, zip(*pieces, strict=True))


def test_bare_lsoda_takes_the_same_steps_and_interpolates_alike():
    options = {"jac": slopes, "rtol": 1e-6, "atol": 1e-6}
    bare = start_integrator("LSODA", van_der_pol, 0.0, START, 100.0, **options)
    assert isinstance(bare, BareLsoda), "SciPy has changed inside, so runs are slower than they need be"
    times, states = to_the_end(bare)
    public_times, public_states = to_the_end(Integrator(LSODA(van_der_pol, 0.0, START, 100.0, **options)))
    assert times[-1] == 100.0
    np.testing.assert_array_equal(times, public_times)
    # SciPy interpolates at the rounded times, and so is off by as much as the solution moves in their last bit.
    last_bit = np.spacing(100.0) * np.abs(van_der_pol(None, states.T)).max()
    np.testing.assert_allclose(states, public_states, rtol=1e-11, atol=last_bit)


@pytest.mark.parametrize(("name", "place"), [("_HISTORY", 21), ("_LAST_STEP", 12), ("_LAST_ORDER", 500)])
def test_a_scipy_with_another_layout_is_noticed(name, place, monkeypatch):
    monkeypatch.setattr(integrators, name, place)
    assert not integrators._bare_lsoda_works.__wrapped__()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("method", ["LSODA", "BDF", "Radau"])
@pytest.mark.parametrize("sound_until", [0.0, 1.0])
def test_rates_that_are_no_numbers_end_in_failure_and_leave_only_sound_steps(method, sound_until):
    def decay(time, y):
        return -y if time <= sound_until else y * np.nan

    options = {"jac": lambda *_: -np.eye(2), "rtol": 1e-8, "atol": 1e-8, "first_step": 1e-3}
    integrator = start_integrator(method, decay, 0.0, START, 2.0, **options)
    times, states = to_the_end(integrator)
    assert integrator.failed
    assert states[:, 0] == pytest.approx(2 * np.exp(-times), rel=1e-5)


def test_even_short_steps_restart_lsoda_ever_more_rarely():
    methods = Methods("LSODA", is_sparse=False, longest_step=1.0)
    restarts = [piece for piece in range(1, 20) if methods.advanced(np.linspace(0, 1e-3, 65), 1e-3)]
    assert restarts == [1, 2, 4, 8, 16]


@pytest.mark.parametrize("times", [np.arange(65.0), np.geomspace(1e-6, 1e-3, 65)], ids=["longest", "growing"])
def test_other_steps_do_not(times):
    assert not Methods("LSODA", is_sparse=False, longest_step=1.0).advanced(times, times[-1] - times[0])


def test_a_looser_tolerance_takes_fewer_steps():
    """Left to stall, LSODA takes over a thousand equal steps of 13 us in this stop at a tolerance of 3e-4."""
    scenario = hydnet.load_scenario(ROOT / "scenarios" / "emergency_stop.toml")
    tight, loose = (hydnet.simulate(scenario.with_changes({"solver.tolerance": each})) for each in (1e-6, 3e-4))
    assert len(loose.time) < len(tight.time)


def test_restarts_reuse_their_work_arrays():
    """SciPy never frees one that it has stepped with."""
    addresses = set()
    for _ in range(20):
        bare = start_integrator("LSODA", van_der_pol, 0.0, START, 1.0, jac=slopes)
        bare.advance(3)
        addresses.add(bare._core.rwork.ctypes.data)
    assert len(addresses) <= 2
