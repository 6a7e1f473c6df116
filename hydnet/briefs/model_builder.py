"""From a designed bearing to a model with its supply unit, and the scenarios that put it to the test."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from hydnet.briefs.bearing_keys import BearingKeys
from hydnet.briefs.brief import MODEL_FILE, Block
from hydnet.briefs.tables import PointLoad
from hydnet.design import supply
from hydnet.design.bearings import Bearing, Task
from hydnet.design.faces import Face
from hydnet.design.feeds import DividerFeed, Duty
from hydnet.units import (
    ANGLE,
    DISPLACEMENT,
    FLOW,
    FORCE,
    GAP,
    INERTIA,
    LENGTH,
    MASS,
    PRESSURE,
    SHAFT_SPEED,
    SHARE,
    TIME,
    TORQUE,
    VELOCITY,
    VISCOSITY,
    VOLUME,
    Kind,
)

_COMPONENTS = {"fx": FORCE, "fy": FORCE, "fz": FORCE, "mx": TORQUE, "my": TORQUE, "mz": TORQUE}
_KINDS = {"pocket_angle": ANGLE, "flow": FLOW, "q0": FLOW, "rated_viscosity": VISCOSITY}
_KINDS |= {"min_pressure_drop": PRESSURE, "rated_pressure": PRESSURE}
_KINDS |= {"rated_flow": FLOW, "pressure_drop": PRESSURE}
_METER, _DIVIDER = "flow_control", "divider_inlet"
_PLAIN = ("discharge_coefficient", "kr")
DISPLACEMENT_MARGIN = 1.02
"""The line pressure sags a little as loads raise the flow."""
SPEED, PUMP_SPEED = "$speed", "$pump_speed"
"""What a switch, an event or a study puts back is written once, or it would undo a change to the model."""


def text(value: float, kind: Kind = LENGTH) -> str:
    return kind.format(value, 6)


def _texts(sizes: dict[str, float]) -> dict[str, Any]:
    return {key: size if key in _PLAIN else text(size, _KINDS.get(key, LENGTH)) for key, size in sizes.items()}


def components(load: PointLoad, share: float = 1.0) -> dict[str, str]:
    """Those that are not zero, at a share of their size."""
    return {key: text(share * getattr(load, key), kind) for key, kind in _COMPONENTS.items() if getattr(load, key)}


def parameters_block(own: Mapping[str, str], loads: Mapping[str, PointLoad]) -> Block:
    """`own`, the pump's speed, and the full size of each load."""
    sizes = {f"{name}_{key}": size for name, load in loads.items() for key, size in components(load).items()}
    keys = {**own, "pump_speed": text(supply.PUMP_SPEED, SHAFT_SPEED), **sizes}
    return Block("parameters", keys, "Change these here, so that the switches and the scenarios follow.")


def full_size(name: str, load: PointLoad) -> dict[str, str]:
    """Its components that are not zero, each as its entry in `parameters_block`."""
    return {key: f"${name}_{key}" for key in components(load)}


def load_setting(loads: Mapping[str, PointLoad], acting: Collection[str]) -> dict[str, str]:
    """By dotted name, with those in `acting` at their full size and the others idle."""
    each = ((name, full_size(name, load) if name in acting else components(load, 0.0)) for name, load in loads.items())
    return {f"{name}.{key}": value for name, values in each for key, value in values.items()}


def supply_blocks(unit: supply.SupplyUnit, pressure: float, stop_time: float, laws: str) -> list[Block]:
    rated_flow = text(unit.valve_flow, FLOW)
    pump = {
        "type": "pump",
        "to": "outlet",
        "displacement": text(unit.displacement, DISPLACEMENT),
        "speed": PUMP_SPEED,
        "time_constant": "0.2 s",
        "volumetric_efficiency": text(supply.VOLUMETRIC_EFFICIENCY, SHARE),
        "rated_pressure": text(pressure + supply.CHECK_VALVE_CRACKING, PRESSURE),
        "assumed": ["speed", "time_constant", "volumetric_efficiency", "mechanical_efficiency"],
    }
    relief = {
        "type": "relief_valve",
        "from": "outlet",
        "set_pressure": text(unit.set_pressure, PRESSURE),
        "override": text(unit.override, PRESSURE),
        "rated_flow": rated_flow,
        "assumed": ["override", "rated_flow"],
    }
    check = {
        "type": "check_valve",
        "from": "outlet",
        "to": "line",
        "cracking_pressure": text(supply.CHECK_VALVE_CRACKING, PRESSURE),
        "override": text(supply.CHECK_VALVE_OVERRIDE, PRESSURE),
        "rated_flow": rated_flow,
        "assumed": ["cracking_pressure", "override", "rated_flow"],
    }
    accumulator: dict[str, Any] = {
        "type": "accumulator",
        "node": "line",
        "volume": text(unit.accumulator_volume, VOLUME),
        "precharge": PRESSURE.format(unit.precharge, 3),
    }
    accumulator |= {"assumed": ["volume"]} if laws == "full" else {}
    lasting = f"{GAP.format(unit.safe_gap, 3)} for {TIME.format(stop_time)}"
    return [
        Block("pump", pump, "The supply unit. Put in the data of the pump and valves that you buy."),
        Block("relief", relief, f"Set so that {PRESSURE.format(pressure)} reach the restrictors."),
        Block("check", check, "Keeps the accumulator from emptying through the pump."),
        Block(
            "accumulator",
            accumulator,
            f"Keeps a gap of {lasting} after the pump stops, under all loads.",
            {"volume": "effective, not nominal"},
        ),
    ]


def pocket_keys(face: Face, duty: Duty, task: Task, brief: Any) -> dict[str, Any]:
    """The keys of a bearing that follow from its design. `brief` has the restrictor, contact gap and material."""
    return _texts(face.sizes()) | {
        "gap": text(task.gap, GAP),
        "recess_depth": text(task.recess_depth),
        "contact_gap": text(brief.contact_gap, GAP),
        "material": brief.material,
        "restrictor": {"type": brief.restrictor.type, **_texts(task.feed.size(duty))},
    }


@dataclass(frozen=True)
class ModelBuilder:
    brief: BearingKeys
    title: str
    bearing: Bearing
    unit: supply.SupplyUnit

    def files(self, worst: tuple[str, ...]) -> dict[str, list[Block]]:
        """`worst` names the loads of the worst case."""
        files = {MODEL_FILE: self.model(), "start_up.toml": self._start_up(), "supply_loss.toml": self._loss(worst)}
        return files | ({"loads.toml": self._loads()} if self.brief.loads else {})

    def model(self) -> list[Block]:
        brief = self.brief
        header = {"title": self.title, "source": brief.source or "hydnet design", "gravity": brief.gravity}
        header |= {} if brief.laws == "full" else {"laws": brief.laws}
        summary = f"It floats at {GAP.format(brief.gap)} on a supply of {PRESSURE.format(self.bearing.supply)}"
        return [
            Block("", header, f"{summary}, and takes {FLOW.format(self.bearing.flow, 3)}."),
            parameters_block({"speed": self._speed(brief.speed)} if brief.moves else {}, self._applied(brief.loads)),
            Block("oil", brief.oil.given()),
            *supply_blocks(self.unit, self.bearing.supply, brief.stop_time, brief.laws),
            *self._metering(),
            self._body(),
            *map(self._load, brief.loads),
            *map(self._face, self.bearing.faces, self.bearing.duties),
        ]

    def _metering(self) -> list[Block]:
        if not isinstance(feed := self.bearing.task.feed, DividerFeed):
            return []
        keys = {"type": "flow_regulator", "from": "line", "to": _DIVIDER, "flow": text(self.bearing.flow, FLOW)}
        keys["min_pressure_drop"] = text(feed.regulator_drop, PRESSURE)
        return [Block(_METER, keys, "Meters all the oil; the divider's sections share it out among the pockets.")]

    def _body(self) -> Block:
        brief = self.brief
        keys: dict[str, Any] = {"type": "body", "mass": text(brief.mass, MASS), "free": list(brief.free)}
        if (inertia := brief.inertia()) is not None:
            keys |= {"inertia": [INERTIA.format(each, 3) for each in inertia], "assumed": ["inertia"]}
        if brief.moves is not None:
            keys |= {"moves": brief.moves, "speed": SPEED}
        remarks = {"inertia": "as of a flat plate", "speed": "imposed; add a drive to let it follow from the forces"}
        return Block(brief.body, keys, remarks=remarks)

    def _load(self, name: str) -> Block:
        load = self.brief.loads[name]
        applied = self.brief.as_applied(load)
        idle, acting = components(applied, 0.0), full_size(name, applied)
        keys = {"type": "load", "body": self.brief.body, "position": [text(each) for each in load.position]}
        turning = {"attached": True} if len(self.brief.positions(load)) > 1 else {}
        remarks = {key: f"up to {value}" for key, value in acting.items()}
        return Block(name, keys | turning | idle, "Idle in the nominal state; the scenarios apply it.", remarks)

    def _face(self, face: Face, duty: Duty) -> Block:
        brief, placing = self.brief, self.brief.placing(face)
        inlet = _DIVIDER if isinstance(self.bearing.task.feed, DividerFeed) else "line"
        keys = {"type": placing.pop("type"), "body": brief.body, "from": inlet, **placing}
        keys |= pocket_keys(face, duty, self.bearing.task, brief)
        nominal = f"Each pocket takes {FLOW.format(duty.flow, 3)} at {PRESSURE.format(duty.pressure, 3)}."
        return Block(face.name, keys, nominal)

    def _start_up(self) -> list[Block]:
        brief, unit = self.brief, self.unit
        ready = 2 * unit.filling_time + unit.lifting_time + brief.stop_time + 2
        duration = supply.preferred(1.2 * ready)
        start = self.setting([name for name, load in brief.loads.items() if load.workpiece])
        afloat = {"require": self._keeps(unit.safe_gap)}
        header = self._header("Start-up", "rest", duration)
        if not brief.speed:
            return [header, *self._from_the_start(start), Block("checks", afloat | {"after": TIME.format(ready)})]
        release = {
            "when": f"line.pressure > {PRESSURE.format(supply.SWITCH_SHARE * self.bearing.supply, 3)}",
            "delay": TIME.format(unit.lifting_time),
            "set": {f"{brief.body}.speed": SPEED},
            "over": TIME.format(brief.stop_time),
        }
        running = {"require": f"{brief.body}.speed > {self._speed(0.99 * brief.speed)}", "after": TIME.format(ready)}
        return [
            header,
            *self._from_the_start(start | {f"{brief.body}.speed": self._speed(0.0)}),
            Block("events", release, "A pressure switch releases the motion once the films have filled."),
            Block("checks", afloat | {"while": f"{brief.body}.speed > {self._speed(brief.speed / 100)}"}),
            Block("checks", running),
        ]

    def _loss(self, worst: tuple[str, ...]) -> list[Block]:
        brief = self.brief
        blocks = [self._header("Supply loss", "steady", 1 + 1.5 * brief.stop_time)]
        blocks += self._from_the_start(self.setting(worst))
        blocks.append(Block("events", {"at": "1 s", "set": {"pump.speed": "0 rpm"}}))
        if brief.speed:
            stop = {"at": "1 s", "set": {f"{brief.body}.speed": self._speed(0.0)}, "over": TIME.format(brief.stop_time)}
            blocks.append(Block("events", stop, "The stop that the brief allows for."))
        check = {"require": self._keeps(self.unit.safe_gap), "before": TIME.format(1 + brief.stop_time)}
        return [*blocks, Block("checks", check)]

    def _loads(self) -> list[Block]:
        brief, ramp = self.brief, self.unit.lifting_time
        cases = brief.combinations()[1:]
        blocks = [self._header("Each combination of loads in turn", "steady", ramp * (1 + 3 * len(cases)))]
        for place, names in enumerate(cases):
            settings = load_setting(self._applied(brief.loads), names)
            event = {"at": TIME.format(ramp * (1 + 3 * place)), "set": settings, "over": TIME.format(ramp)}
            blocks.append(Block("events", event, " + ".join(names)))
        check = {"require": self._keeps(brief.gap - DISPLACEMENT_MARGIN * brief.allowed_displacement)}
        return [*blocks, Block("checks", check, "The allowed displacement, and 2 % of it.")]

    def _header(self, title: str, start: str, duration: float) -> Block:
        keys = {"title": f"{self.title}: {title.lower()}", "model": MODEL_FILE, "start": start}
        return Block("", keys | {"duration": TIME.format(duration)})

    def _from_the_start(self, settings: dict[str, str]) -> list[Block]:
        return [Block("set", settings)] if settings else []

    def _keeps(self, gap: float) -> str:
        return f"{self.brief.body}.min_gap > {GAP.format(gap)}"

    def _speed(self, speed: float) -> str:
        return text(speed, SHAFT_SPEED if self.bearing.task.rotary else VELOCITY)

    def _applied(self, names: Collection[str]) -> dict[str, PointLoad]:
        return {name: self.brief.as_applied(self.brief.loads[name]) for name in names}

    def setting(self, names: Collection[str]) -> dict[str, str]:
        return load_setting(self._applied(names), names)
