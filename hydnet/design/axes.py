"""The faces that carry a body in one direction, and what their nominal pressures give."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from hydnet.design import journals, pads
from hydnet.design.balance import Array, Support
from hydnet.design.faces import Bore, Face
from hydnet.design.feeds import Feed
from hydnet.design.sheet import SheetWriter
from hydnet.units import NUMBER, PRESSURE, STIFFNESS

_NEARLY_SEATED = 0.95
_NO_LIFT = 1e-6


@dataclass(frozen=True)
class Feeding:
    """`ratio` is pocket over supply pressure, where the load leaves it open."""

    feed: Feed
    supply: float
    ratio: float
    gap: float

    def factor(self, pressure: float) -> float:
        return self.feed.stiffness_factor(pressure / self.supply)

    def support(self, face: Face, pressure: float) -> Support:
        return Support(face.pockets, self.feed, self.gap, np.full(face.count, pressure), self.supply)


@dataclass(frozen=True)
class Axis:
    """Faces that all push one way at one pressure, which the `dead_load` sets. `name` prefixes its values."""

    name: str
    faces: tuple[Face, ...]
    dead_load: float

    def with_field(self) -> Self:
        return replace(self, faces=tuple(replace(face, has_field=True) for face in self.faces))

    @property
    def carrying(self) -> tuple[Face, ...]:
        """The faces among which a load is shared out."""
        return self.faces

    def pressures(self, feeding: Feeding) -> tuple[float, ...]:
        """The nominal pocket pressure of each face."""
        return (self.dead_load / sum(face.count * face.shape.effective_area for face in self.faces),) * len(self.faces)

    def stiffness(self, feeding: Feeding) -> float:
        return sum(
            face.count * pads.stiffness(pressure * face.shape.effective_area, feeding.gap, feeding.factor(pressure))
            for face, pressure in zip(self.faces, self.pressures(feeding), strict=True)
        )

    def lift_off(self, feeding: Feeding, loads: Array, shares: list[Array]) -> float:
        """The pocket pressure that lifts it from its seat. `shares` has the loads on each carrying face's pockets."""
        return max(share.max() / face.shape.recess_area for face, share in zip(self.faces, shares, strict=True))

    def explain_pressures(self, writers: list[SheetWriter], feeding: Feeding) -> None:
        area = " + ".join(f"n{writer.index} * A_e{writer.index}" for writer in writers)
        for writer, pressure in zip(writers, self.pressures(feeding), strict=True):
            writer.step("pressure", f"p_0# = W / ({area})", pressure, PRESSURE)

    def explain_stiffness(self, writers: list[SheetWriter], feeding: Feeding, symbol: str) -> None:
        terms = " + ".join("n# * f# * p_0# * A_e#".replace("#", writer.index) for writer in writers)
        writers[0].within(self.name).step(
            "stiffness", f"{symbol} = 3 / h * ({terms})", self.stiffness(feeding), STIFFNESS
        )


@dataclass(frozen=True)
class OpposedAxis(Axis):
    """A main face and its keeper, pocket against pocket."""

    @property
    def carrying(self) -> tuple[Face, ...]:
        return self.faces[:1]

    def pressures(self, feeding: Feeding) -> tuple[float, ...]:
        main, keeper = (face.count * face.shape.effective_area for face in self.faces)
        return pads.pair_pressures(main, keeper, self.dead_load, feeding.ratio * feeding.supply)

    def lift_off(self, feeding: Feeding, loads: Array, shares: list[Array]) -> float:
        """A seated pocket must also overcome the one opposite, whose gap is then twice the nominal one."""
        pushes = []
        for face, pressure in zip(self.faces, self.pressures(feeding), strict=True):
            wide_open = feeding.support(face, pressure).pressures([*np.multiply(face.normal, feeding.gap), 0, 0, 0])
            pushes.append(wide_open.max() * face.shape.effective_area)
        main, keeper = (face.shape.recess_area for face in self.faces)
        on_keeper = (pushes[0] - shares[0].min()) / keeper if shares[0].min() < 0 else 0.0
        return max((shares[0].max() + pushes[1]) / main, on_keeper)

    def explain_pressures(self, writers: list[SheetWriter], feeding: Feeding) -> None:
        (main, keeper), (carrying, keeping) = writers, self.pressures(feeding)
        weight = " + W / n#" if self.dead_load else ""
        balance = f"(2 * beta * p_s * A_e{keeper.index}{weight}) / (A_e# + A_e{keeper.index})"
        main.step("pressure", f"p_0# = {balance}", carrying, PRESSURE)
        keeper.step("pressure", f"p_0# = 2 * beta * p_s - p_0{main.index}", keeping, PRESSURE)


@dataclass(frozen=True)
class RadialAxis(Axis):
    """One bore. Its nominal state is the centred shaft, so that the weight counts as a load like any other."""

    faces: tuple[Bore]

    def pressures(self, feeding: Feeding) -> tuple[float, ...]:
        return (feeding.ratio * feeding.supply,)

    def stiffness(self, feeding: Feeding) -> float:
        [bore], [pressure] = self.faces, self.pressures(feeding)
        factor = bore.journal.stiffness_factor(feeding.factor(pressure))
        return journals.radial_stiffness(bore.count, pressure * bore.shape.effective_area, feeding.gap, factor)

    def lift_off(self, feeding: Feeding, loads: Array, shares: list[Array]) -> float:
        """With the shaft against the bore, the pockets on that side push with their recesses alone."""
        [bore], [pressure] = self.faces, self.pressures(feeding)
        radial = loads * (0, 1, 1, 0, 0, 0)
        sizes = np.linalg.norm(radial, axis=1)
        ways = radial / np.where(sizes > 0, sizes, 1.0)[:, None]
        pressures = feeding.support(bore, pressure).pressures(_NEARLY_SEATED * feeding.gap * ways)
        against = -ways @ bore.pockets.pushes.T
        areas = np.where(against > 0, bore.journal.seated_area, bore.shape.effective_area)
        lift = (pressures * areas * against).sum(axis=1)
        return (feeding.supply * sizes / np.maximum(lift, _NO_LIFT)).max()

    def explain_pressures(self, writers: list[SheetWriter], feeding: Feeding) -> None:
        writers[0].step("pressure", "p_0# = beta * p_s", self.pressures(feeding)[0], PRESSURE)

    def explain_stiffness(self, writers: list[SheetWriter], feeding: Feeding, symbol: str) -> None:
        [writer], [bore], [pressure] = writers, self.faces, self.pressures(feeding)
        closing = "k_e * sin(theta) / theta"
        if bore.journal.grooves:
            factor = f"({closing} + 2 * k_s * cos(theta)) * f# / k_Q#"
        else:
            factor = f"{closing} / (k_Q# / f# + 2 * k_s * (1 - cos(2 * pi / n#)))"
        writer.step(
            "journal_factor", f"f_j = {factor}", bore.journal.stiffness_factor(feeding.factor(pressure)), NUMBER
        )
        stiffness = f"{symbol} = 3 / h * n# / 2 * f_j * p_0# * A_e#"
        writer.within(self.name, writer.index).step("stiffness", stiffness, self.stiffness(feeding), STIFFNESS)
