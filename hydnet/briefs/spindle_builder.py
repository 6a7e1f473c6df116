"""From a designed spindle to its model, with supply unit and interlock, and the files that put it to the test."""

from dataclasses import dataclass
from typing import Any

from hydnet.briefs.brief import MODEL_FILE, Block
from hydnet.briefs.model_builder import (
    DISPLACEMENT_MARGIN,
    PUMP_SPEED,
    SPEED,
    components,
    full_size,
    load_setting,
    parameters_block,
    pocket_keys,
    supply_blocks,
    text,
)
from hydnet.briefs.spindle_keys import COLLAR, FACES, JOURNALS, SpindleKeys
from hydnet.design import supply
from hydnet.design.bearings import Bearing
from hydnet.units import GAP, INERTIA, MASS, PRESSURE, SHAFT_SPEED, TIME, TORQUE

TRIP_SHARE = 0.9
"""Of the supply pressure: below it, the interlock brakes the spindle."""


@dataclass(frozen=True)
class SpindleBuilder:
    brief: SpindleKeys
    journal: Bearing
    thrust: Bearing

    def on_ideal_supply(self) -> list[Block]:
        """At a held speed."""
        source = {"type": "pressure_source", "node": "line", "pressure": self.journal.supply}
        return [*self._start(""), Block("pump", source), *self._rotor(self.brief.shaft_speed)]

    def files(
        self, title: str, unit: supply.SupplyUnit, torque: float, worst: tuple[str, ...]
    ) -> dict[str, list[Block]]:
        """`torque` is that of the drive, and `worst` names the loads that close a gap farthest."""
        brief, pressure = self.brief, self.journal.supply
        drive = {"type": "drive", "body": "spindle", "speed": SPEED, "max_torque": TORQUE.format(torque, 3)}
        interlock = {
            "type": "switch",
            "on": f"line.pressure < {PRESSURE.format(TRIP_SHARE * pressure, 3)}",
            "off": f"line.pressure > {PRESSURE.format(supply.SWITCH_SHARE * pressure, 3)}",
            "off_delay": TIME.format(unit.lifting_time),
            "when_on": {"drive.speed": self._speed(0)},
            "when_off": {"drive.speed": SPEED},
        }
        model = [
            *self._start(title),
            *supply_blocks(unit, pressure, brief.stop_time, brief.laws),
            *self._rotor(0.0),
            Block("drive", drive | {"assumed": ["max_torque"]}, f"It brakes within {TIME.format(brief.stop_time)}."),
            Block(
                "low_pressure",
                interlock,
                "Holds the spindle until the films have filled, and brakes it if the supply fails.",
            ),
        ]
        scenarios = {"start_up.toml": self._start_up(title, unit), "supply_loss.toml": self._loss(title, unit, worst)}
        scenarios["loads.toml"] = self._loads(title, unit)
        return {MODEL_FILE: model, **scenarios, "corners.toml": self._corners(title, list(scenarios))}

    def setting(self, names: Any) -> dict[str, str]:
        """With these loads acting, and the others idle."""
        return load_setting(self.brief.loads, names)

    def _start(self, title: str) -> list[Block]:
        brief = self.brief
        header = {"title": title, "source": brief.source or "hydnet design", "laws": brief.laws}
        gaps = {"journal_gap": text(brief.journals.gap, GAP), "thrust_gap": text(brief.thrust.gap, GAP)}
        return [
            Block(
                "", header, 'The shaft lies along x, and z is up. It is rigid: give it a type = "shaft" to let it bend.'
            ),
            parameters_block(gaps | {"speed": self._speed(1)}, brief.loads),
            Block("oil", {"film_heating": brief.laws == "full"} | brief.oil.given()),
        ]

    def _rotor(self, speed: float) -> list[Block]:
        brief = self.brief
        body = {
            "type": "body",
            "mass": text(brief.mass, MASS),
            "inertia": [text(each, INERTIA) for each in brief.inertia],
        }
        body |= {"centre_of_mass": _along(brief.centre_of_mass), "free": ["x", "y", "z", "ry", "rz"], "moves": "rx"}
        blocks = [Block("spindle", body | ({"speed": speed} if speed else {}))]
        blocks.append(Block("tool", {"type": "load", "body": "spindle", "position": _along(brief.tool)}, "A probe."))
        for name, load in brief.loads.items():
            keys: dict[str, Any] = {
                "type": "load",
                "body": "spindle",
                "position": [text(each) for each in load.position],
            }
            remarks = {key: f"up to {value}" for key, value in full_size(name, load).items()}
            blocks.append(Block(name, keys | components(load, 0.0), "Idle in the nominal state.", remarks))

        common = {"body": "spindle", "from": "line"}
        grooves = brief.journals.groove_width is not None
        for name, way in zip(JOURNALS, (1, -1), strict=True):
            placing = {"position": _along(way * brief.span / 2), "pockets": brief.journals.pockets, "angle": "-90 deg"}
            keys = {"type": "journal_bearing", **common, **placing, "grooves": grooves}
            blocks.append(Block(name, keys | self._pockets(self.journal, "$journal_gap")))
        for name, way in zip(FACES, (1, -1), strict=True):
            placing = {"position": _along(way * COLLAR / 2), "normal": "-x" if way > 0 else "+x", "pockets": 1}
            keys = {"type": "thrust_ring", **common, **placing}
            blocks.append(Block(name, keys | self._pockets(self.thrust, "$thrust_gap")))
        return blocks

    def _pockets(self, bearing: Bearing, gap: str) -> dict[str, Any]:
        return pocket_keys(bearing.faces[0], bearing.duties[0], bearing.task, self.brief) | {"gap": gap}

    def _start_up(self, title: str, unit: supply.SupplyUnit) -> list[Block]:
        ready = supply.preferred(2 * unit.filling_time + unit.lifting_time + 4 * self.brief.stop_time + 2)
        return [
            _header(f"{title}: start-up", "rest", 1.2 * ready),
            Block("checks", self._afloat(unit)),
            Block("checks", {"require": f"spindle.speed > {self._speed(0.99)}", "after": TIME.format(ready)}),
        ]

    def _loss(self, title: str, unit: supply.SupplyUnit, worst: tuple[str, ...]) -> list[Block]:
        # The accumulator holds the pressure for a while, before the interlock trips.
        end = supply.preferred(2 + 2 * self.brief.stop_time + unit.accumulator_volume / self.journal.flow / 10)
        return [
            _header(f"{title}: supply loss", "steady", 1.1 * end),
            *[Block("set", self.setting(worst))] * bool(worst),
            Block("events", {"at": "1 s", "set": {"pump.speed": "0 rpm"}}),
            Block("checks", self._afloat(unit)),
            Block("checks", {"require": f"spindle.speed < {self._speed(0.001)}", "after": TIME.format(end)}),
        ]

    def _loads(self, title: str, unit: supply.SupplyUnit) -> list[Block]:
        cases, ramp = self.brief.combinations()[1:], unit.lifting_time
        blocks = [_header(f"{title}: each combination of loads in turn", "steady", ramp * (1 + 3 * len(cases)))]
        for place, names in enumerate(cases):
            event = {"at": TIME.format(ramp * (1 + 3 * place)), "set": self.setting(names), "over": TIME.format(ramp)}
            blocks.append(Block("events", event, " + ".join(names)))
        most = GAP.format(DISPLACEMENT_MARGIN * self.brief.allowed_displacement)
        require = " and ".join(f"{name}.closing < {most}" for name in (*JOURNALS, *FACES))
        kept = f"spindle.speed > {self._speed(0.99)}"
        if max(self.brief.load_torques()) > 0:  # Only then can it run away.
            kept += f" and spindle.speed < {self._speed(1.01)}"
        return [
            *blocks,
            Block("checks", {"require": require}, "The allowed displacement, and 2 % of it."),
            Block("checks", {"require": kept}, "The drive keeps the brief's speed within 1 %."),
        ]

    def _corners(self, title: str, scenarios: list[str]) -> list[Block]:
        keys = {"study": "sweep", "title": f"{title}: all scenarios in all corners", "scenarios": scenarios}
        vary = {"vary": {"pump.speed": [PUMP_SPEED]}}
        _, *corners = self.brief.corners().items()
        blocks = (Block(f"corners.corner_{n}", {"set": changes}, name) for n, (name, changes) in enumerate(corners, 1))
        return [Block("", keys | vary), *blocks]

    def _afloat(self, unit: supply.SupplyUnit) -> dict[str, str]:
        return {
            "require": f"spindle.min_gap > {GAP.format(unit.safe_gap)}",
            "while": f"spindle.speed > {self._speed(0.01)}",
        }

    def _speed(self, share: float) -> str:
        return text(share * self.brief.shaft_speed, SHAFT_SPEED)


def _header(title: str, start: str, duration: float) -> Block:
    return Block("", {"title": title, "model": MODEL_FILE, "start": start, "duration": TIME.format(duration)})


def _along(x: float) -> list[str]:
    return [text(x), "0 mm", "0 mm"]
