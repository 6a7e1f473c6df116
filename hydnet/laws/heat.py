"""How heat leaves the oil. A `stream` is a flow times density and specific heat, in W/K like a conductance."""

from hydnet.laws import smoothing
from hydnet.laws.maths import Scalar, exp, maximum
from hydnet.laws.oil import HOTTEST

OIL_TO_ROOM = 12.0
"""W/(m^2 K), through the wall of a steel tank that stands free in still air."""
OIL_TO_METAL = 100.0
"""W/(m^2 K), from standing oil to the metal round it."""


def cube_surface(volume: Scalar) -> Scalar:
    return 6 * volume ** (2 / 3)


def exchanger_conductance(conductance: Scalar, stream: Scalar) -> Scalar:
    """Heat flow per kelvin between the entering oil and a coolant of one temperature: (1 - exp(-NTU)) stream."""
    return stream * (1 - exp(-conductance / maximum(stream, 1e-9)))


def thermostat_opening(temperature: Scalar, set_temperature: Scalar, band: Scalar) -> Scalar:
    """Shut up to the set temperature, and fully open `band` above it."""
    return smoothing.step((temperature - set_temperature) / band)


def standing_conductance(volume: Scalar, stream: Scalar, temperature: Scalar) -> Scalar:
    """From a node's oil to the metal round it, which is all that cools the oil once its flow has stopped.

    It fades out as the stream grows to twice its size, so that oil in flow follows the adiabatic formula exactly.
    Beyond the range of the oil's laws, the metal takes whatever more heat comes.
    """
    full = OIL_TO_METAL * cube_surface(volume)
    return full * (maximum(1 - stream / (2 * full), 0.0) ** 2 + 3000 * smoothing.step((temperature - HOTTEST) / 50))
