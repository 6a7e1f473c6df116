"""Small oil circuits without bearings, in round numbers, so that each has a closed form."""

import hydnet

BAR, LPM, LITRE = 1e5, 1e-3 / 60, 1e-3
ATMOSPHERE, ZERO_CELSIUS = 101325.0, 273.15
VISCOSITY, DENSITY, SPECIFIC_HEAT, BULK_MODULUS = 0.04, 870.0, 2000.0, 1.4e9
OIL = {"viscosity": VISCOSITY, "density": DENSITY, "specific_heat": SPECIFIC_HEAT, "air_content": 0}


def circuit(oil=OIL, laws="handbook", **parts):
    return hydnet.Model.from_tables({"laws": laws, "oil": oil, **parts})


def between(kind, inlet, outlet, **keys):
    return {"type": kind, "from": inlet, "to": outlet, **keys}


def at(kind, node, **keys):
    return {"type": kind, "node": node, **keys}


def source(node, bar):
    return at("pressure_source", node, pressure=bar * BAR)


def pump(outlet="line", lpm=10.0, kind="pump", inlet="tank", **keys):
    """It sweeps `lpm` at 1000 rpm."""
    return between(kind, inlet, outlet, displacement=f"{lpm} cm^3/rev", speed="1000 rpm") | keys


def resistance(inlet="line", outlet="tank", bar_per_lpm=5.0):
    return between("resistance", inlet, outlet, resistance=bar_per_lpm * BAR / LPM)


def change(time, values, over=0.0):
    return {"at": time, "set": values, "over": over}


def assert_balanced(result):
    assert max(result.balance.energy, result.balance.oil, result.balance.heat) < 1e-3
