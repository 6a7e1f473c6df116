"""Seeded random machines from the whole part library, and what must hold for each.

`test_random_circuits.py` runs a few; `benchmarks/random_circuits.py` runs thousands. Sizes scatter round a design that
would work by up to a factor of three, so many of these machines are bad ones. They must still solve, or say why not.
"""

import random
from dataclasses import astuple
from math import pi, sqrt

import numpy as np

import hydnet
from tests.random_accessories import ACCESSORIES

BAR, LPM, RPM = 1e5, 1 / 60e3, pi / 30


class Machine:
    """Tables of a random model, the changes that its scenario may make, and how long that runs."""

    def __init__(self, seed):
        self.seed, self.random = seed, random.Random(seed)
        self.tables, self.changes = {}, []
        self.duration = self.between(2, 200)
        self.pressure, self.gap = self.between(15, 150) * BAR, self.between(20e-6, 60e-6)
        self.viscosity = self.add_oil()
        self.flow = self.pick(self.table_on_a_pad, self.slide, self.rotary_table, self.spindle, self.slipper)()
        if "piston" not in self.tables:
            self.add_supply()
            # With numbers of their own, so that the rest of a machine does not depend on its accessories.
            usual, self.random = self.random, random.Random(f"accessories {seed}")
            for add in ACCESSORIES:
                if self.chance(0.12):
                    add(self)
            self.random = usual

    def between(self, low, high):
        return low * (high / low) ** self.random.random()

    def about(self, value, factor=1.5):
        return value * self.between(1 / factor, factor)

    def pick(self, *choice):
        return self.random.choice(choice)

    def chance(self, share):
        return self.random.random() < share

    def lag(self):
        return self.pick(0.0, self.between(1e-3, 0.1))

    def add(self, name, sort, **keys):
        self.tables[name] = {"type": sort, **{key.rstrip("_"): value for key, value in keys.items()}}

    def add_oil(self):
        grade = self.pick(5, 10, 22, 46, 100)
        air = self.pick(0.0, 1e-3, 0.02)
        self.tables["oil"] = {"grade": f"ISO VG {grade}", "density": 870.0, "air_content": air}
        self.changes.append({"oil.temperature": self.between(290, 340)})
        return grade * 870e-6

    # The feed of a pocket, and the bearings.

    def restrictor(self, flow):
        flow, drop, mu = self.about(flow), 0.6 * self.pressure, self.viscosity
        conductance, throat = flow / drop, flow / (0.65 * sqrt(2 * drop / 870))
        slit = (6 * mu * conductance * 0.7 / pi) ** (1 / 3)
        ring = {"inner_diameter": 5e-3, "outer_diameter": 10e-3, "gap": slit}
        sort, keys = self.pick(
            ("capillary", {"diameter": (128 * mu * 0.2 * conductance / pi) ** 0.25, "length": 0.2}),
            ("orifice", {"diameter": sqrt(4 * throat / pi), "discharge_coefficient": 0.65}),
            ("annular_orifice", {"diameter": 2e-3, "gap": throat / (2e-3 * pi), "discharge_coefficient": 0.65}),
            ("slot", {"width": 0.01, "length": 0.02, "gap": (24 * mu * conductance) ** (1 / 3)}),
            ("annular_restrictor", ring),
            ("conical_restrictor", ring | {"half_angle": 0.8}),
            ("resistance", {"resistance": 1 / conductance}),
            ("flow_regulator", {"flow": flow, "min_pressure_drop": 0.2 * self.pressure}),
            ("flow_divider", {"rated_flow": flow, "pressure_drop": drop}),
            ("measured_restrictor", {"points": [{"drop": drop * d, "flow": flow * sqrt(d)} for d in (0.3, 1.0, 2.0)]}),
            (
                "pm_regulator",
                {"q0": flow / 2, "kr": self.between(1.5, 4), "rated_pressure": self.pressure, "rated_viscosity": mu}
                | {"supply_sensitivity": self.pick(0.0, 0.5, 1.0), "time_constant": self.lag()},
            ),
            (
                "membrane_regulator",
                ring | {"gap": 0.7 * slit, "membrane_diameter": 0.02, "stiffness": 1e-3 * self.pressure / slit},
            ),
        )
        return {"type": sort, **keys}

    def bearing(self, name, sort, pockets, flow_coefficient, /, **keys):
        """Returns its flow at the design point."""
        flow = flow_coefficient * self.gap**3 / (12 * self.viscosity) * 0.4 * self.pressure
        feed = {"from_": "line", "gap": self.gap, "restrictor": self.restrictor(flow)}
        pocket = {"recess_depth": self.between(0.5e-3, 3e-3), "dead_volume": self.pick(0.0, self.between(1e-6, 5e-5))}
        self.add(name, sort, body="body", **feed, **pocket, **keys)
        return pockets * flow

    def load(self, capacity, direction, position=(0.0, 0.0, 0.0)):
        self.add("cut", "load", body="body", position=list(position), attached=self.chance(0.2))
        self.changes += [{f"cut.f{direction}": -self.between(0.05, 4) * capacity}] * 2
        if self.chance(0.15):
            shake = {"amplitude": 0.1 * capacity, "frequency": 10 / self.duration}
            self.add("shaker", "sine_load", body="body", direction=direction, **shake)

    def drive(self, effort, limit, speed):
        self.add("drive", "drive", body="body", speed=self.pick(0.0, speed), **{limit: effort})
        self.add("brake", "brake", body="body", **{limit: 0.0})
        self.changes += [
            {"drive.speed": self.pick(0.0, speed, -speed)},
            {f"drive.{limit}": 0.0, f"brake.{limit}": effort},
        ]

    def table_on_a_pad(self):
        size = self.between(0.05, 0.3)
        rectangle = {"length": 2 * size, "width": size, "recess_length": 1.6 * size, "recess_width": 0.6 * size}
        ring = {"diameter": size, "recess_diameter": 0.9 * size, "recess_inner_diameter": 0.6 * size}
        ring["inner_diameter"] = 0.5 * size
        shape, keys, area, flow_coefficient = self.pick(
            ("circular", {"diameter": size, "recess_diameter": 0.7 * size}, 0.56, 17.6),
            ("rectangular", rectangle, 1.45, 26),
            ("rectangular", rectangle | {"recess_corner_radius": 0.1 * size}, 1.45, 24),
            ("annular", ring, 0.47, 94),
            ("sector", ring | {"sector_angle": 1.5, "recess_angle": 1.2}, 0.1, 28),
            ("spherical", {"diameter": size, "recess_diameter": 0.7 * size}, 0.6, 7),
        )
        capacity = self.about(0.35 * self.pressure * area * size**2)
        self.add("body", "body", mass=capacity / 9.81, free=["z"])
        self.load(capacity, "z")
        return self.bearing("pad", "pad", 1, flow_coefficient, shape=shape, **keys)

    def slide(self):
        pad = {"shape": "rectangular", "length": 0.2, "width": 0.06, "recess_length": 0.17, "recess_width": 0.03}
        pads = self.pick(2, 3)
        capacity = self.about(0.3 * self.pressure * 0.0083 * 2 * pads)
        mass = capacity / 9.81
        self.add("body", "body", mass=mass, inertia=[0.1 * mass] * 3, free=["z", "rx", "ry"], moves="y")
        self.load(capacity / 2, "z", (0.1, 0.05, 0.2))
        self.drive(0.1 * capacity, "max_force", 0.2 / self.duration)
        rows = {"pads": pads, "pitch": 0.3, "rows": [[-0.3, 0.0, 0.0], [0.3, 0.0, 0.0]]}
        return self.bearing("way", "guideway", 2 * pads, 30.7, **pad, **rows)

    def rotary_table(self):
        pockets = self.pick(3, 4, 6)
        ring = {"outer_diameter": 0.6, "inner_diameter": 0.52, "recess_width": 0.024, "pockets": pockets}
        capacity = 0.35 * self.pressure * 0.056
        opposed = self.chance(0.5)
        mass = self.about(capacity / 9.81) * (0.1 if opposed else 1)
        self.add("body", "body", mass=mass, inertia=[0.05 * mass] * 3, free=["z", "rx", "ry"], moves="rz")
        self.load(capacity / 2, "z", (0.1, 0.0, 0.0))
        self.drive(0.01 * capacity, "max_torque", 10 / self.duration)
        faces = ("+z", "-z")[: 1 + opposed]
        return sum(
            self.bearing(f"ring{n}", "thrust_ring", pockets, 440 / pockets, normal=face, **ring)
            for n, face in enumerate(faces)
        )

    def spindle(self):
        pockets, grooves = self.pick(3, 4, 6), self.chance(0.5)
        journal = {"diameter": 0.1, "length": 0.1, "land": 0.01, "pockets": pockets, "grooves": grooves}
        journal |= {"pocket_angle": 0.55 * 2 * pi / pockets, "angle": self.between(0.01, 2)}
        common = {"free": ["y", "z", "ry", "rz"], "moves": "rx"}
        if self.chance(0.15):
            self.add("body", "shaft", start=-0.3, sections=[{"length": 0.7, "diameter": 0.1}], modes=1, **common)
        else:
            mass = self.between(30, 300)
            self.add("body", "body", mass=mass, inertia=[0.01 * mass, 0.05 * mass, 0.05 * mass], **common)
        self.load(0.001 * self.pressure, self.pick("y", "z"), (0.35, 0.0, 0.0))
        shaken = self.chance(0.15)
        if shaken:
            self.add("wobble", "unbalance", body="body", amount=1e-3)
        self.drive(50.0, "max_torque", 50 / self.duration if shaken else self.between(100, 3000) * RPM)
        flow_coefficient = 63 / pockets + 15 * grooves
        places = {"front": 0.2, "rear": -0.2}
        return sum(
            self.bearing(name, "journal_bearing", pockets, flow_coefficient, position=[x, 0.0, 0.0], **journal)
            for name, x in places.items()
        )

    def slipper(self):
        self.add("body", "body", mass=0.2, free=["z"])
        cycle = {"high_pressure": self.pressure, "low_pressure": 0.1 * self.pressure, "speed": 15 / self.duration}
        self.add("piston", "pulsing_piston", body="body", node="line", diameter=self.about(0.014, 1.3), **cycle)
        return self.bearing("pad", "pad", 1, 13, shape="circular", diameter=0.026, recess_diameter=0.016)

    # The supply unit.

    def add_supply(self):
        self.node, flow = "outlet", self.about(2 * self.flow)
        self.add_source(flow)
        for number in range(self.pick(0, 1, 2, 3)):
            self.add_in_line(f"part{number}", f"node{number}", flow)
        self.add(
            "check",
            "check_valve",
            from_=self.node,
            to="line",
            rated_flow=flow,
            override=BAR,
            cracking_pressure=self.pick(0.0, BAR),
        )
        if self.chance(0.6):
            gas = self.pick({"polytropic_index": 1.4}, {"thermal_time_constant": self.between(1, 100)})
            size = self.about(flow * self.duration / 4, 3)
            self.add(
                "accumulator",
                "accumulator",
                node="line",
                volume=size,
                precharge=self.between(0.2, 1.1) * self.pressure,
                **gas,
            )
        if self.chance(0.5):
            self.add("manifold", "volume", node="line", volume=self.between(1e-5, 2e-3))
        if self.chance(0.2):
            self.changes = [change for change in self.changes if "oil.temperature" not in change]
            self.add("reservoir", "reservoir", volume=self.about(0.02 + 300 * flow), warmed_up=self.chance(0.5))
            self.add(
                "cooler", "cooler", conductance=self.about(50 + flow * self.pressure / 5), coolant_temperature=293.0
            )

    def add_source(self, flow):
        pump = {"to": "outlet", "speed": 150.0, "time_constant": self.lag()}
        if self.chance(0.5):
            pump |= {"volumetric_efficiency": 0.9, "rated_pressure": self.pressure}
        swept = {"displacement": 2 * pi * flow / 150}
        control = {"set_pressure": 0.95 * self.pressure, "response_time": self.lag()}
        bore = (swept["displacement"] / 4.2) ** (1 / 3)
        pistons = {"design": "swash_plate", "pistons": 7, "angle": 0.25, "ripple": 0.0}
        sort, keys = self.pick(
            ("pressure_source", {"node": "outlet", "pressure": self.pressure}),
            ("pump", pump | swept),
            ("compensated_pump", pump | swept | control | {"override": 0.05 * self.pressure}),
            (
                "converter_pump",
                pump | swept | control | {"proportional_band": 0.2 * self.pressure, "integral_time": 5.0},
            ),
            ("piston_pump", pump | pistons | {"bore": bore, "pitch_diameter": 3 * bore}),
        )
        self.add("source", sort, **keys)
        key = "pressure" if sort == "pressure_source" else "speed"
        self.changes += [{f"source.{key}": 0.0}] * 3 + [{f"source.{key}": keys[key]}] * 2
        if sort != "pressure_source" and self.chance(0.9):
            valve = {"set_pressure": self.pressure, "override": 0.05 * self.pressure, "rated_flow": flow}
            self.add("relief", "relief_valve", from_="outlet", time_constant=self.pick(0.0, 0.0, 1e-4), **valve)

    def add_in_line(self, name, node, flow):
        rated = {"rated_flow": flow, "pressure_drop": self.about(BAR)}
        sort, keys, change = self.pick(
            ("line", {"diameter": max(sqrt(flow / 2), 2e-3), "length": self.between(0.5, 10)}, {}),
            ("filter", rated | {"rated_viscosity": self.viscosity, "bypass_pressure": 5 * BAR}, {"clogging": 0.95}),
            ("shut_off_valve", rated | {"time_constant": self.lag()}, {"opening": 0.0}),
            (
                "pressure_reducing_valve",
                {"set_pressure": 0.9 * self.pressure, "droop": 0.05 * self.pressure, "rated_flow": flow},
                {"set_pressure": 0.5 * self.pressure},
            ),
        )
        self.add(name, sort, from_=self.node, to=node, **keys)
        self.changes += [{f"{name}.{key}": value} for key, value in change.items()]
        self.node = node

    def events(self):
        events = []
        for _ in range(self.pick(1, 2, 3, 4)):
            switch = {"when": f"line.pressure < {0.5 * self.pressure} Pa", "delay": self.lag()}
            timing = (
                switch if self.chance(0.15) else {"at": self.pick(0.0, *[self.random.random() * self.duration] * 5)}
            )
            events.append(timing | {"set": self.pick(*self.changes), "over": self.pick(0.0, self.duration / 10)})
        return events


def scenario(seed, laws="full"):
    machine = Machine(seed)
    machine.tables["oil"]["film_heating"] = seed % 4 == 2
    model, events = hydnet.Model.from_tables(machine.tables | {"laws": laws}), machine.events()
    start = machine.pick("steady", "steady", "rest")
    return hydnet.Scenario(
        model=model, start=start, duration=machine.duration, events=events, solver={"max_steps": 30_000}
    )


def examine(seed, laws="full"):
    """Returns "solved", or the cause for which the machine was refused. Raises AssertionError if it is neither."""
    try:
        result = hydnet.simulate(scenario(seed, laws))
    except hydnet.InputError:
        return "refused as bad input"
    except hydnet.SolveError as error:
        assert error.part, error
        return _cause(error)
    summary = result.summary()
    assert np.isfinite(result.to_frame().to_numpy()).all(), "a signal is not finite"
    assert summary["signals"]["body.min_gap"]["min"] > 0, "a body passed through its seat"
    pressures = [extremes["min"] for name, extremes in summary["signals"].items() if name.endswith(".pressure")]
    assert min(pressures) >= -101325, "a pressure passed vacuum"
    lost = [entry.energy for entry in result.energy if entry.account == "lost"]
    assert min(lost, default=0) >= -1e-4 * max([1, *lost]), "a passive part gave energy"
    if max(summary["balance"].values()) < 1e-3:
        return "solved"
    assert any("lower solver.tolerance" in warning for warning in result.warnings)
    tighter = hydnet.simulate(result.scenario.with_changes({"solver.tolerance": 1e-8, "solver.max_steps": 100_000}))
    assert max(astuple(tighter.balance)) < 1e-3, tighter.balance
    return "solved at a tighter tolerance, which a warning asked for"


def _cause(error):
    for words in ("overloaded", "without limit", "nothing holds", "sucked dry", "as the oil warms"):
        if words in error.message:
            return f"no steady state: {words}"
    assert "used up" in error.message, error
    assert np.isfinite(error.partial.to_frame().to_numpy()).all()
    causes = ("unstable", "periodic", "events", "rings", "chatters", "swinging", "no lasting oscillation")
    return f"out of steps: {next(words for words in causes if words in error.message)}"
