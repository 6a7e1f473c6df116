"""Our answers beside those from outside, for the tests and the validation page."""

import csv
from functools import cache
from math import atan2, cos, degrees, hypot, pi, radians, sin

import numpy as np

import hydnet
from tests.circuits import at, between, circuit, source
from tests.parts.bearings import reynolds
from tests.support import CASES, case

NARROW = {"bearing.land": "10 mm", "bearing.pocket_angle": "75 deg", "bearing.restrictor.resistance": 3e11}
JOURNALS = [
    (4, 5, 80, False),
    (4, 10, 75, False),
    (4, 25, 60, False),
    (4, 25, 80, False),
    (4, 15, 30, False),
    (3, 25, 70, False),
    (4, 10, 60, True),
    (4, 20, 35, True),
]
"""Those of docs/bearings.md: pockets, land in mm, recess in degrees, and grooves."""
HAQUE = {"5 s": (252.5, 260.3), "10 s": (228.6, 237.5), "14 s": (218.4, 224.8)}
"""The lowest and highest gas temperature in K. The last pair lies between those measured at 10 and 15 s."""
ZEMA_DROP, ZEMA_RISE = 127, (4.6, 5.6)


def _table(name):
    return list(csv.DictReader((CASES / "outside" / f"{name}.csv").read_text("utf-8").splitlines()))


def _place(model):
    """The shaft's eccentricity, and its direction in degrees."""
    point = hydnet.steady(model)
    x, y = point["shaft.x"], point["shaft.y"]
    return hypot(x, y) / model["bearing.gap"], degrees(atan2(y, x))


@cache
def loaded_journals(bearing):
    """Pfeil's eccentricity and ours, under each of his loads."""
    model = case("physics/spindle_journal") if bearing == "spindle" else case("physics/broad_journal")
    model = model.with_changes(NARROW if bearing == "narrow" else {})
    found = []
    for row in (row for row in _table("hybrid_journal_states") if row["bearing"] == bearing):
        loads = {"shaft.speed": f"{row['rpm']} rpm", "cut.fx": float(row["Fx_N"]), "cut.fy": float(row["Fy_N"])}
        found.append((float(row["eccentricity"]), _place(model.with_changes(loads))[0]))
    return found


@cache
def plain_journal(pockets):
    """Butenschoen's eccentricity and ours, then the attitude angles. The recesses are specks that get no oil."""
    speed, viscosity, gap, diameter = 300.0, 0.1, 50e-6, 0.1
    keys = {"pockets": pockets, "pocket_angle": "2 deg", "flooded": True, "gap": gap, "restrictor.resistance": 1e16}
    changes = {"bearing": keys, "oil.viscosity": viscosity, "shaft.speed": speed, "supply.pressure": "1 bar"}
    model = case("physics/broad_journal", changes)
    found = []
    for row in _table("plain_journal"):
        length = diameter * float(row["B_over_D"])
        load = float(row["So"]) * length * diameter * viscosity * speed / (2 * gap / diameter) ** 2
        ours = _place(model.with_changes({"bearing.length": length, "bearing.land": 0.49 * length, "cut.fx": load}))
        found.append((float(row["eccentricity"]), ours[0], float(row["attitude_deg"]), ours[1]))
    return found


class WholeFilm:
    """A journal by the finite volumes of reynolds.py, with half the supply pressure in its pockets at the centre."""

    GAP, VISCOSITY, SUPPLY = 30e-6, 0.01, 40e5
    ECCENTRICITIES = (0.5, 0.7, 0.75, 0.8, 0.85, 0.9, 0.933)

    def __init__(self, pockets, land, recess, grooves):
        keys = {"pockets": pockets, "land": 1e-3 * land, "pocket_angle": radians(recess), "grooves": grooves}
        model = case("physics/broad_journal", {"bearing": keys | {"contact_gap": "2 um"}})
        film = reynolds.journal(model.parts["bearing"], cells=16)
        conductance = 1 / film.solve(lambda angle, y: self.GAP + 0 * angle, self.VISCOSITY, (1.0, 0.0)).pressures[0]
        self.model = model.with_changes({"bearing.restrictor.resistance": 1 / conductance})

        def load(eccentricity, way):
            def gap(angle, y):
                return self.GAP * (1 - eccentricity * np.cos(angle - way))

            solution = film.solve(gap, self.VISCOSITY, (self.SUPPLY * conductance, conductance))
            return solution.load(lambda angle, y: np.cos(angle - way))

        self.loads = {way: [load(each, way) for each in self.ECCENTRICITIES] for way in (0.0, pi / pockets)}

    def eccentricities(self):
        """Its own and ours, towards a pocket and between two. No load holds a shaft at or past the film's peak."""
        return [
            (eccentricity, _place(self._loaded(load, way))[0])
            for way, loads in self.loads.items()
            for eccentricity, load, following in zip(self.ECCENTRICITIES, loads, loads[1:], strict=False)
            if following > load and eccentricity <= 0.85
        ]

    def floats_beyond_its_load(self, factor):
        """Under the greatest load that the film carries towards a pocket before the shaft touches, times a factor."""
        greatest = max(self.loads[0.0])
        try:
            return bool(hydnet.steady(self._loaded(factor * greatest, 0.0)))
        except hydnet.SolveError:
            return False

    def _loaded(self, load, way):
        return self.model.with_changes({"cut.fx": load * cos(way), "cut.fy": load * sin(way)})


whole_film = cache(WholeFilm)


def blowdown():
    """The lowest and the highest temperature measured, and ours."""
    result = hydnet.simulate(hydnet.load_scenario(CASES / "physics" / "blowdown.toml"))
    return [(*measured, result.at(time)["accumulator.temperature"]) for time, measured in HAQUE.items()]


def throttle_rise(laws, specific_heat):
    tank = at("reservoir", "tank", volume="50 l", warmed_up=False)
    ends = (("line", "behind", ZEMA_DROP), ("behind", "tank", 1e-3))
    throttle, drain = (between("resistance", a, b, resistance=f"{bar / 8} bar*min/l") for a, b, bar in ends)
    oil = {"grade": "ISO VG 46", "density": 870.0, "temperature": "45 degC", "specific_heat": float(specific_heat)}
    point = hydnet.steady(
        circuit(oil, laws, main=tank, supply=source("line", ZEMA_DROP), throttle=throttle, drain=drain)
    )
    return point["behind.temperature"] - point["line.temperature"]
