"""What sliding pairs bear in motion, after Z. Hudec, Vedení kluzná - příklady, ZČU Plzeň, 2013, table 1.

Where the table gives a range, `max_pressure`, `max_speed` and `friction` take its unfavourable end.
"""

from dataclasses import dataclass

from hydnet.errors import suggest


@dataclass(frozen=True)
class MaterialPair:
    """A short face on a long one. Each range runs from its lowest to its highest figure."""

    faces: str
    pressure_range: tuple[float, float]
    speed_range: tuple[float, float]
    friction_range: tuple[float, float]

    @property
    def max_pressure(self) -> float:
        return self.pressure_range[0]

    @property
    def max_speed(self) -> float:
        return self.speed_range[0]

    @property
    def friction(self) -> float:
        return self.friction_range[1]


MATERIALS = {
    "cast_iron": MaterialPair("cast iron on steel or cast iron", (10e6, 10e6), (0.05, 0.05), (0.15, 0.15)),
    "bronze": MaterialPair("bronze on cast iron or hardened steel", (6e6, 6e6), (0.05, 0.05), (0.15, 0.15)),
    "hardened_steel": MaterialPair("hardened steel on hardened steel", (20e6, 40e6), (0.05, 0.05), (0.15, 0.15)),
    "turcite": MaterialPair("Biplast or Turcite on cast iron or hardened steel", (2e6, 2e6), (0.2, 0.2), (0.04, 0.08)),
    "permaglide_slow": MaterialPair("Permaglide, slow, on hardened steel", (60e6, 140e6), (1e-3, 5e-3), (0.05, 0.05)),
    "permaglide_fast": MaterialPair("Permaglide, fast, on hardened steel", (10e6, 60e6), (5e-3, 0.05), (0.05, 0.05)),
}
USUAL_MATERIAL = "bronze"


def known_material(name: str) -> str:
    """The name itself. Raises ValueError if it is not in the table."""
    if name not in MATERIALS:
        raise ValueError(f"unknown material '{name}'; {suggest(name, MATERIALS)}")
    return name
