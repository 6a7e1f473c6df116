"""Viscosity, density and compressibility of a mineral oil with entrained air. Pressures are gauge."""

from functools import lru_cache
from typing import Any

from hydnet.cache import remembered
from hydnet.laws.maths import Scalar, choose, exp, log, magnitude, sqrt
from hydnet.units import ATMOSPHERE, ZERO_CELSIUS

AT_40 = ZERO_CELSIUS + 40
AT_100 = ZERO_CELSIUS + 100
COLDEST, HOTTEST = ZERO_CELSIUS - 40, ZERO_CELSIUS + 200
"""The range in which these laws are trusted."""
LEAST_AIR = 1e-6
"""Even air-free oil gets this share of gas, which is what lets it cavitate."""
THINNEST_INDEXED = 2.0001e-6
"""ASTM D2270 defines a viscosity index only above this viscosity at 100 degC."""

ISO_GRADES = {2: 2.2, 3: 3.2, 5: 4.6, 7: 6.8} | {
    grade: float(grade) for grade in (10, 15, 22, 32, 46, 68, 100, 150, 220, 320, 460, 680, 1000, 1500)
}
"""Mid-point viscosity at 40 degC of each ISO VG, in mm^2/s."""


def walther_ordinate(viscosity: Scalar) -> Scalar:
    """log log Z of ASTM D341, which is linear in log T."""
    nu = viscosity * 1e6
    return log(log(nu + 0.7 + exp(-1.47 - 1.84 * nu - 0.51 * nu**2)))


def walther_viscosity(ordinate: Scalar) -> Scalar:
    """The standard's inverse of `walther_ordinate`."""
    z = exp(exp(ordinate)) - 0.7
    return (z - exp(-0.7487 - 3.295 * z + 0.6119 * z**2 - 0.3193 * z**3)) * 1e-6


def kinematic_viscosity(temperature: Scalar, viscosity_40: Scalar, viscosity_100: Scalar) -> Scalar:
    """ASTM D341 through two points; holds between the oil's cloud point and its boiling range."""
    cold, hot = walther_ordinate(viscosity_40), walther_ordinate(viscosity_100)
    return walther_viscosity(cold + (hot - cold) * log(temperature / AT_40) / log(AT_100 / AT_40))


@lru_cache(maxsize=256)
@remembered
def viscosity_100_from_index(viscosity_40: float, index: float) -> float:
    """Invert ASTM D2270. An oil too thin to have an index gets the D341 slope of the thinnest oil that has one."""
    from chemicals import viscosity
    from scipy.optimize import brentq

    viscosity_index: Any = viscosity.viscosity_index

    if viscosity_40 > THINNEST_INDEXED and viscosity_index(viscosity_40, THINNEST_INDEXED) < index:
        return brentq(
            lambda hot: viscosity_index(viscosity_40, hot) - index, THINNEST_INDEXED, viscosity_40, xtol=1e-18
        )
    thinnest_40 = brentq(lambda cold: viscosity_index(cold, THINNEST_INDEXED) - index, 2.1e-6, 2e-5, xtol=1e-18)
    fall = walther_ordinate(thinnest_40) - walther_ordinate(THINNEST_INDEXED)
    return walther_viscosity(walther_ordinate(viscosity_40) - fall)


def density(temperature: Scalar, density_40: Scalar, expansion: Scalar) -> Scalar:
    return density_40 / (1 + expansion * (temperature - AT_40))


def compressibility(pressure: Scalar, bulk_modulus: Scalar, air: Scalar) -> Scalar:
    """Capacitance per volume: the oil's own, and that of its isothermal air."""
    return 1 / bulk_modulus + air * ATMOSPHERE / (pressure + ATMOSPHERE) ** 2


def compression(pressure: Scalar, bulk_modulus: Scalar, air: Scalar) -> Scalar:
    """Oil that a unit volume holds beyond its fill at 0 bar: the integral of `compressibility`."""
    return pressure / bulk_modulus + air * pressure / (pressure + ATMOSPHERE)


def absolute_pressure(compression: Scalar, bulk_modulus: Scalar, air: Scalar) -> Scalar:
    """The inverse of `compression`, as an absolute pressure. It is positive however much oil is drawn off."""
    middle = (ATMOSPHERE + bulk_modulus * (compression - air)) / 2
    product = bulk_modulus * air * ATMOSPHERE
    # The two forms of a quadratic's root, each on the side where it loses no digits.
    larger = magnitude(middle) + sqrt(middle**2 + product)
    return choose(middle > 0, larger, product / larger)


def compression_energy(absolute: Scalar, bulk_modulus: Scalar, air: Scalar) -> Scalar:
    """Work done by the gauge pressure in filling a unit volume up to the absolute pressure given."""
    ratio = absolute / ATMOSPHERE
    return (absolute - ATMOSPHERE) ** 2 / (2 * bulk_modulus) + air * ATMOSPHERE * (log(ratio) + 1 / ratio - 1)


def temperature_rise(power: Scalar, flow: Scalar, density: Scalar, specific_heat: Scalar) -> Scalar:
    """Warming of a stream that carries off all of `power`."""
    return power / (density * specific_heat * flow)


def compression_heat(pressure_rise: Scalar, temperature: Scalar, expansion: Scalar) -> Scalar:
    """Per volume of oil that flows to a higher pressure. A throttle takes it back, so it heats less than it loses."""
    return expansion * temperature * pressure_rise
