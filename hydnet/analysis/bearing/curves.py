"""Gap, flow and stiffness of one bearing over its load, with its own restrictor and with the other kinds."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import brentq

from hydnet.analysis.bearing.equivalent_restrictors import equivalent_restrictors
from hydnet.analysis.bearing.rig import Pose, Rig
from hydnet.analysis.stability.stability import instability_warnings
from hydnet.analysis.state.limits import limit_kernel, limit_warnings
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.warnings import steady_warnings
from hydnet.design.feeds import Duty, Fluid
from hydnet.errors import InputError, SolveError
from hydnet.facade import internals
from hydnet.kernels.kernel import Evaluator, Kernel
from hydnet.laws.maths import Array
from hydnet.parts.base.geometry import AXES, Vector
from hydnet.units import GAP

_POINTS, _REFINEMENTS = 31, 6
_WIDEST_STEPS = np.array([0.03, 1.0, 0.1, 0.1])
"""Of the largest load, gap, flow and stiffness."""
_OWN_FEED = "as fed"


@dataclass(frozen=True)
class CharacteristicCurve:
    """In SI, from light load to touchdown. `gap` is the thinnest point of any land, and `keys` the restrictor's."""

    restrictor: str
    keys: dict[str, Any]
    load: Array
    gap: Array
    flow: Array
    stiffness: Array
    design_stiffness: float
    touches: bool

    @property
    def touchdown_load(self) -> float | None:
        """The most that it carries on the way, for past a peak it would fall through."""
        return float(self.load.max()) if self.touches else None


@dataclass(frozen=True)
class CharacteristicCurves:
    """The bearing's own curve comes first. All pass through the design point, with the same gap and flow."""

    point: MachineState
    bearing: str
    direction: Vector
    design_load: float
    curves: list[CharacteristicCurve]
    warnings: list[str]

    def summary(self) -> dict[str, Any]:
        """What `hydnet curves --json` prints."""
        curves = [
            {
                "restrictor": curve.restrictor,
                "keys": curve.keys,
                "design_stiffness": curve.design_stiffness,
                "touchdown_load": curve.touchdown_load,
                **{name: getattr(curve, name).tolist() for name in ("load", "gap", "flow", "stiffness")},
            }
            for curve in self.curves
        ]
        figures = {"direction": list(self.direction), "design_load": self.design_load}
        return {**figures, "curves": curves, "warnings": self.warnings}


def characteristic_curves(point: MachineState, bearing: str, direction: Vector | None = None) -> CharacteristicCurves:
    """The body is pushed, upright and at standstill, along `direction`: by default straight at pocket 1."""
    model = internals(point.model)
    own = _Press(Rig(point, bearing), point, direction)
    warnings = instability_warnings(point) + steady_warnings(point)
    kind = model.entries.get(f"{bearing}.restrictor.type")
    prefix = f"{bearing}.restrictor."
    keys = {name.removeprefix(prefix): each.value for name, each in model.parameters.items() if name.startswith(prefix)}
    curves = [own.curve(kind.type_name if kind else _OWN_FEED, keys, warnings)]

    if not own.rig.has_restrictors:
        warnings.append(f"{bearing} has no restrictor of its own, so no other kinds are set beside it")
    elif not 0 < (duty := own.duty()).pressure < duty.supply or duty.flow <= 0:
        warnings.append(f"no oil flows through {bearing} at its design point, so no other kinds are set beside it")
    else:
        for name, keys in equivalent_restrictors(duty).items():
            if name != curves[0].restrictor:
                rig = Rig(point, bearing, {"type": name, **keys})
                curves.append(_Press(rig, point, own.direction).curve(name, keys, warnings))
    return CharacteristicCurves(point, bearing, own.direction, own.load(own.design), curves, warnings)


class _Press:
    """Moves the body in a rig along a line through its reference place. Setting the place and reading the force,
    not the other way round, follows the curve right down to contact, however steep it gets."""

    def __init__(self, rig: Rig, point: MachineState, direction: Vector | None) -> None:
        self.rig = rig
        working = rig.stopped(rig.pose_at(point))
        self._centred = rig.moved(working, np.zeros(len(rig.motions)))
        kernel = rig.system.kernel("press", lambda: (x for f in rig.films for x in (f.gap, f.thinnest - f.contact_gap)))
        self._films = Evaluator(kernel, working.setting)

        nominal = self._gaps(self._centred)
        shifts = np.array([AXES.get(name, (0.0, 0.0, 0.0)) for name in rig.motions])
        opening = np.array([self._gaps(rig.moved(working, 1e-6 * way)) - nominal for way in shifts.T]) / 1e-6
        x, y, z = direction or np.round(-opening[:, 0] / np.linalg.norm(opening[:, 0]), 9).tolist()
        self.direction: Vector = (x + 0.0, y + 0.0, z + 0.0)
        self._way, closing = shifts @ self.direction, -np.array(self.direction) @ opening
        if closing.max() < 1e-3:
            raise InputError.at("--direction", f"moving this way closes no gap of {rig.bearing}; choose another")

        # Opposed pockets are designed about their middle; one-sided ones for the gap at which they work.
        self._first = design = 0.0
        if closing.min() > -1e-9:
            gap = self._gaps(working).mean()
            design = (nominal.mean() - gap) / closing.mean()
            self._first = design - gap / closing.max()
        self._last = brentq(self._clearance, design, (nominal / np.maximum(closing, 1e-9)).min(), xtol=1e-15)
        self.design = rig.settled(rig.moved(working, design * self._way))

    def load(self, pose: Pose) -> float:
        return round(float(-self._way @ self.rig.force(pose)), 6) + 0.0

    def duty(self) -> Duty:
        """Of the mean pocket at the design point."""
        system, films = self.rig.system, self.rig.films
        signals = [f"{film.pocket}.{key}" for film in films for key in ("pressure", "flow")]
        pressure, flow = self._at_design(system.signals(signals)).reshape(-1, 2).mean(0).tolist()
        [node] = (name for name, pressure in system.ledger.pressures.items() if pressure is films[0].feed)
        oil = system.ledger.oils[node]
        feed = system.kernel("feed", lambda: (films[0].feed, oil.viscosity, oil.density, oil.specific_heat))
        supply, *properties = self._at_design(feed).tolist()
        return Duty(flow, pressure, supply, Fluid(*properties), system.ledger.laws)

    def curve(self, name: str, keys: dict[str, Any], warnings: list[str]) -> CharacteristicCurve:
        bearing = self.rig.bearing
        signals = Evaluator(self.rig.system.signals([f"{bearing}.min_gap", f"{bearing}.flow"]), self.design.setting)
        limits = self._at_design(limit_kernel(self.rig.system))
        out_of_range = limit_warnings(self.rig.system, limits[None, :])
        warnings += [f"{name}, at the design point: {text}" for text in out_of_range if text.startswith(f"{bearing}.")]
        rows: dict[float, tuple[float, ...]] = {}

        def press(places: Iterable[float]) -> None:
            pose = self.design
            for place in places:
                pose = self.rig.settled(self.rig.moved(pose, place * self._way))
                rows[place] = (self.load(pose), *signals(0.0, pose.states), self._stiffness(pose))

        try:
            press(np.linspace(self._first, self._last, _POINTS).tolist())
        except SolveError as error:
            if not rows:
                raise
            warnings.append(f"{name}: the curve ends at a gap of {GAP.format(rows[max(rows)][1], 3)}: {error}")
        # Where a regulator holds the gap, much of the load falls within one step, and so does its knee.
        for _ in range(_REFINEMENTS):
            places = np.array(sorted(rows))
            table = np.array([rows[place] for place in places])
            is_coarse = (np.abs(np.diff(table, axis=0)) > np.abs(table).max(axis=0) * _WIDEST_STEPS).any(axis=1)
            press(((places[:-1] + places[1:]) / 2)[is_coarse].tolist())
        load, gap, flow, stiffness = np.array([rows[place] for place in sorted(rows)]).T
        return CharacteristicCurve(
            name, keys, load, gap, flow, stiffness, self._stiffness(self.design), self._last in rows
        )

    def _at_design(self, kernel: Kernel) -> Array:
        return Evaluator(kernel, self.design.setting)(0.0, self.design.states)

    def _stiffness(self, pose: Pose) -> float:
        return float(self._way @ self.rig.impedance(pose).static_gain @ self._way)

    def _gaps(self, pose: Pose) -> Array:
        return self._films(0.0, pose.states)[0::2]

    def _clearance(self, place: float) -> float:
        return float(self._films(0.0, self.rig.moved(self._centred, place * self._way).states)[1::2].min())
