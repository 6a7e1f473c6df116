"""Seeded circuits that tempt a solver into false steps, each with a tight solution that restarts at every corner.

That solution shares only the laws with hydnet. Its two pressures are integrated by Radau's method on plain floats.
Only hydnet's public interface is used, so that any release can be put to the same test.
"""

from dataclasses import dataclass
from itertools import pairwise
from math import pi, radians, tan, tau

import numpy as np
from scipy.integrate import solve_ivp

import hydnet
from hydnet.laws import oil, smoothing
from hydnet.laws.restrictors import valve_opening

BAR, LPM, ATMOSPHERE = 1e5, 1e-3 / 60, 101325.0
BULK_MODULUS, SPEED, INDEX = 1.4e9, 100.0, 1.3
BORE, PITCH, SWASH = 0.012, 0.06, radians(15)
SORTS = ("ripple", "dips", "emptying")
LARGEST_ERROR = 1e-3
"""As a share of the highest pressure."""
BLUR = 2e-5
"""A steep edge may come early or late by this share of the run."""


@dataclass
class Circuit:
    """A pump with a relief valve and a load; for `emptying`, a check valve and an accumulator before that load."""

    seed: int

    def __post_init__(self):
        self.random = np.random.default_rng(self.seed)
        self.sort, self.method = SORTS[self.seed % 3], str(self.random.choice(["auto", "auto", "Radau", "BDF"]))
        self.air, self.setting = self.between(1e-5, 2e-3), self.between(30, 150) * BAR
        self.override, self.volume = self.between(0.02, 3) * BAR, self.between(1e-6, 1e-4)
        self.pistons, self.flow, self.log = int(self.random.choice([3, 5, 7, 9])), self.between(3, 30) * LPM, None
        getattr(self, f"_{self.sort}")()

    def between(self, low, high):
        return float(np.exp(self.random.uniform(np.log(low), np.log(high))))

    def _ripple(self):
        """The load takes so much that the relief valve shuts at each cusp of the flow."""
        self.flow = self.pistons * pi * BORE**2 / 4 * PITCH * tan(SWASH) * SPEED / tau
        cusp = pi / (2 * self.pistons) / tan(pi / (2 * self.pistons))
        self.resistance = self.setting / (self.flow * (cusp + self.random.uniform(0.05, 0.9) * (1 - cusp)))
        self.duration, self.override = 2.2 * tau / SPEED, self.between(0.01, 0.5) * BAR
        self.corners = np.arange(0, self.duration, pi / self.pistons / SPEED)

    def _dips(self):
        """A long log that is all but level, with a few dips of one sample."""
        count, interval = int(self.random.integers(120, 250)), self.between(0.01, 2)
        shares = 1 + self.random.normal(size=count) * self.between(1e-6, 1e-3)
        shares[self.random.integers(5, count - 5, size=2)] = self.random.uniform(0.3, 0.75, size=2)
        self.resistance = self.setting / (0.8 * self.flow)
        self._follow(interval * np.arange(count), shares)

    def _emptying(self):
        """The pump runs down behind a stiff check valve, the accumulator empties, and the pump comes back."""
        times = np.linspace(0, self.between(5, 40), 130)
        off, on = times[-1] * self.random.uniform([0.05, 0.6], [0.2, 0.8])
        lag = times[-1] * self.between(0.01, 0.1)
        self.resistance, self.check = self.setting / (0.7 * self.flow), self.between(0.005, 0.5) * BAR
        self.gas, self.precharge = self.flow * times[-1] * self.between(0.1, 0.6), self.setting * self.between(0.4, 0.8)
        self.bleed, self.line = self.resistance * self.between(10, 1000), self.between(1e-5, 1e-3)
        running_down = np.exp(-np.maximum(times - off, 0) / lag)
        self._follow(times, np.maximum(running_down, 1 - np.exp(-np.maximum(times - on, 0) / lag)))

    def _follow(self, times, shares):
        self.log, self.corners, self.duration = (times, SPEED * shares), times, float(times[-1])

    @property
    def nodes(self):
        return ["outlet", "line"] if self.sort == "emptying" else ["outlet"]

    def scenario(self):
        pump = {"type": "pump", "displacement": self.flow * tau / SPEED}
        if self.sort == "ripple":
            sizes = {"pistons": self.pistons, "bore": BORE, "pitch_diameter": PITCH, "angle": SWASH}
            pump = {"type": "piston_pump", "design": "swash_plate", **sizes}
        valve = {"from": "outlet", "rated_flow": 60 * LPM}
        tables = {
            "oil": {"viscosity": 0.03, "density": 870, "air_content": self.air},
            "pump": pump | {"to": "outlet", "speed": SPEED},
            "hose": {"type": "volume", "node": "outlet", "volume": self.volume},
            "relief": valve | {"type": "relief_valve", "set_pressure": self.setting, "override": self.override},
            "load": {"type": "resistance", "from": self.nodes[-1], "to": "tank", "resistance": self.resistance},
        }
        if self.sort == "emptying":
            gas = {"volume": self.gas, "precharge": self.precharge, "polytropic_index": INDEX}
            tables |= {
                "check": valve
                | {"type": "check_valve", "to": "line", "cracking_pressure": BAR, "override": self.check},
                "bleed": {"type": "resistance", "from": "outlet", "to": "tank", "resistance": self.bleed},
                "manifold": {"type": "volume", "node": "line", "volume": self.line},
                "bottle": {"type": "accumulator", "node": "line", **gas},
            }
        follow = []
        if self.log:
            log = hydnet.Log(dict(zip(("time [s]", "pump.speed [rad/s]"), self.log, strict=True)))
            follow = [{"parameter": "pump.speed", "log": log}]
        model, solver = hydnet.Model.from_tables(tables), {"method": self.method}
        return hydnet.Scenario(model=model, duration=self.duration, follow=follow, solver=solver)

    def delivery(self, time):
        if self.log:
            return self.flow * np.interp(time, *self.log) / SPEED
        phases = SPEED * time + tau * np.arange(self.pistons) / self.pistons
        unevenness = np.maximum(np.sin(phases), 0).sum() * pi / self.pistons - 1
        return self.flow * (1 + smoothing.step(SPEED * time / tau) * unevenness)

    def rates(self, time, bars):
        outlet, line = float(bars[0]) * BAR, float(bars[-1]) * BAR
        net = self.delivery(time) - 60 * LPM * valve_opening(outlet, self.setting, self.override)
        capacitance = self.volume * oil.compressibility(outlet, BULK_MODULUS, self.air)
        if self.sort != "emptying":
            return [(net - outlet / self.resistance) / capacitance / BAR]
        passed = 60 * LPM * valve_opening(outlet - line, BAR, self.check)
        gas = self.gas * ((self.precharge + ATMOSPHERE) / max(line + ATMOSPHERE, 1.0)) ** (1 / INDEX)
        bladder = smoothing.positive_part_slope(self.gas - gas, 5e-4 * self.gas) * gas / (INDEX * (line + ATMOSPHERE))
        stored = bladder + self.line * oil.compressibility(line, BULK_MODULUS, self.air)
        inflows = net - passed - outlet / self.bleed, passed - line / self.resistance
        return [inflows[0] / capacitance / BAR, inflows[1] / stored / BAR]

    @np.errstate(divide="ignore")
    def tight(self):
        """The times of its steps, and the pressures then."""
        options = {"method": "Radau", "rtol": 1e-8, "atol": 1e-8}
        start = np.full(len(self.nodes), 0.99 * self.setting / BAR)
        states = solve_ivp(lambda _, bars: self.rates(0.0, bars), (0, 1e4), start, **options).y[:, -1]
        times, pressures = [np.zeros(1)], [states[None, :]]
        for span in pairwise(np.unique([*self.corners, self.duration])):
            found = solve_ivp(self.rates, span, states, max_step=(span[1] - span[0]) / 2, **options)
            assert found.success, found.message
            states = found.y[:, -1]
            times.append(found.t[1:])
            pressures.append(found.y.T[1:])
        return np.concatenate(times), BAR * np.concatenate(pressures)


def worst_error(seed, tight=None):
    """Of hydnet's dense solution, at up to 1500 of the tight one's steps, as a share of the highest pressure."""
    circuit = Circuit(seed)
    times, pressures = tight or circuit.tight()
    result = hydnet.simulate(circuit.scenario())
    chosen = np.union1d(
        np.flatnonzero(np.isin(times, circuit.corners)), np.linspace(0, len(times) - 1, 1500).astype(int)
    )
    errors = []
    for row in chosen.tolist():
        found = [[result.at(times[row])[f"{node}.pressure"] for node in circuit.nodes]]
        if np.abs(found[0] - pressures[row]).max() > LARGEST_ERROR / 10 * pressures.max():
            near = np.clip(times[row] + BLUR * circuit.duration * np.array([-1, 1]), 0, circuit.duration)
            found += [[result.at(time)[f"{node}.pressure"] for node in circuit.nodes] for time in near]
        errors.append(np.abs(pressures[row] - pressures[row].clip(np.min(found, 0), np.max(found, 0))).max())
    return max(errors) / pressures.max()
