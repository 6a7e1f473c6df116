"""The gas of an accumulator. Pressures are absolute, densities in mol/m^3.

Real nitrogen is a virial fit to CoolProp (Span et al. 2000), within 0.9 % in delivered volume up to 350 bar
and from 20 to 80 degC.
"""

from hydnet.laws.maths import Scalar, sqrt

GAS_CONSTANT = 8.314462618
HIGHEST_FITTED_PRESSURE = 350e5
BLADDER_SIZES = (1e-3, 2.5e-3, 4e-3, 6e-3, 10e-3, 20e-3, 35e-3, 50e-3)
HIGHEST_PRESSURE_RATIO = 4.0
COLDEST_FITTED = 225.0
"""The fit is 2 % off at 253 K and 9.5 % at 200 K, so about 5 % here."""
EFFECTIVE_SHARE = 0.9
"""Of its nominal size, what a bladder is assumed to hold without a data sheet."""

_K0, _K1, _K2, _K3, _K4 = 0.041136, -0.035806, -0.0088994, 9.8299e-4, 6.2191e-5


def _second_virial(temperature: Scalar) -> Scalar:
    x = 300 / temperature
    return _K0 + _K1 * x + _K2 * x**2


def nitrogen_pressure(density: Scalar, temperature: Scalar) -> Scalar:
    r = density / 1000
    return density * GAS_CONSTANT * temperature * (1 + _second_virial(temperature) * r + _K3 * r**2 + _K4 * r**3)


def nitrogen_pressure_per_density(density: Scalar, temperature: Scalar) -> Scalar:
    """dp/d(density) at constant temperature."""
    r = density / 1000
    return GAS_CONSTANT * temperature * (1 + 2 * _second_virial(temperature) * r + 3 * _K3 * r**2 + 4 * _K4 * r**3)


def nitrogen_pressure_per_temperature(density: Scalar, temperature: Scalar) -> Scalar:
    """dp/dT at constant density."""
    r, x = density / 1000, 300 / temperature
    return density * GAS_CONSTANT * (1 + (_K0 - _K2 * x**2) * r + _K3 * r**2 + _K4 * r**3)


def nitrogen_heat_capacity(density: Scalar, temperature: Scalar) -> Scalar:
    """Per mole, at constant volume."""
    return GAS_CONSTANT * (2.5 - 2 * _K2 * (300 / temperature) ** 2 * density / 1000)


def nitrogen_compression_heating(density: Scalar, temperature: Scalar) -> Scalar:
    """dT/d(density) with no heat exchanged."""
    push = nitrogen_pressure_per_temperature(density, temperature)
    return temperature * push / (density**2 * nitrogen_heat_capacity(density, temperature))


def nitrogen_density(pressure: Scalar, temperature: Scalar) -> Scalar:
    """The inverse of `nitrogen_pressure`, by a fixed number of Newton steps so that it works on symbols."""
    ideal = pressure / (GAS_CONSTANT * temperature)
    density = ideal / sqrt(sqrt(1 + (ideal / 14000) ** 2))
    for _ in range(4):
        excess = nitrogen_pressure(density, temperature) - pressure
        density = density - excess / nitrogen_pressure_per_density(density, temperature)
    return density


def polytropic_volume(pressure: Scalar, precharge: Scalar, volume: Scalar, index: Scalar) -> Scalar:
    """The catalogue's ideal gas: p V^n stays what it was at the precharge."""
    return volume * (precharge / pressure) ** (1 / index)


def thermal_time_constant(volume: Scalar) -> Scalar:
    """An assumption: it goes with volume over surface, through the 34 s of 89 l (Haque et al. 1992)."""
    return 34.0 * (volume / 89e-3) ** (1 / 3)
