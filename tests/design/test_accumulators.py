import pytest

import hydnet
from hydnet.design import accumulators
from tests.support import run


def delivered(**gas):
    """By the simulator, from a litre of accumulator whose pressure falls from 100 to 50 bar within a second."""
    tables = {
        "oil": {"grade": "ISO VG 46", "density": 870},
        "supply": {"type": "pressure_source", "node": "line", "pressure": "100 bar"},
        "store": {"type": "accumulator", "node": "line", "volume": "1 l", "precharge": "40 bar", **gas},
    }
    fall = {"at": "1 s", "set": {"supply.pressure": "50 bar"}, "over": "1 s"}
    held = run(hydnet.Model.from_tables(tables), "2 s", events=[fall])["store.oil_volume"]
    return (held[0] - held[-1]) / 1e-3


def test_the_catalogue_formula_is_the_simulator_s_ideal_gas():
    assert accumulators.catalogue_delivery(40e5, 100e5, 50e5) == pytest.approx(delivered(polytropic_index=1.4), 1e-4)


@pytest.mark.parametrize(("closed", "lag"), [(accumulators.fast_delivery, 1e6), (accumulators.slow_delivery, 1e-5)])
def test_real_nitrogen_is_the_simulator_s_at_both_ends_of_heat_exchange(closed, lag):
    simulated = delivered(thermal_time_constant=lag, gas_temperature=310.0)
    assert closed(40e5, 100e5, 50e5, 310.0) == pytest.approx(simulated, rel=1e-3)


def test_at_low_pressure_nitrogen_is_an_ideal_gas():
    # Absolute 0.15, 0.3 and 0.2 bar: Boyle's law to the high pressure, and p V^1.4 from there.
    gauge = [bar * 1e5 - 101325 for bar in (0.15, 0.3, 0.2)]
    assert accumulators.fast_delivery(*gauge) == pytest.approx(0.5 * (1.5 ** (1 / 1.4) - 1), rel=1e-3)


def test_an_accumulator_gives_no_more_than_it_holds():
    assert accumulators.fast_delivery(40e5, 100e5, 1e5) == pytest.approx(1 - accumulators.gas_share(40e5, 100e5))


def test_bladders_come_in_standard_sizes():
    assert [accumulators.bladder_for(1e-3 * litres) for litres in (0.1, 4, 11, 120)] == pytest.approx(
        [1e-3, 4e-3, 20e-3, 150e-3]
    )
