"""Sets of equal pockets. A motion is (x, y, z, rx, ry, rz), and a load the force and moment that go with it."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from math import ceil, cos, pi, sin
from typing import ClassVar

import numpy as np

from hydnet.design import journals, pads
from hydnet.design.balance import Array, Pockets
from hydnet.design.sheet import SheetWriter
from hydnet.design.ways import Vector
from hydnet.laws import film
from hydnet.laws.film_mesh import Cell, journal_cell
from hydnet.units import ANGLE, AREA, LENGTH, NUMBER

UP: Vector = (0.0, 0.0, 1.0)
_ALL_ROUND = np.linspace(0, 2 * pi, 360, endpoint=False)
_LAND_SPOTS_ALL_ROUND = 8
_FINENESS = 4


def openings(normal: Vector, points: Array) -> Array:
    """How far a gap with this normal opens at each point, per unit of each motion."""
    return np.hstack([np.broadcast_to(normal, points.shape), np.cross(points, normal)])


def circle(radius: float, angles: Array) -> Array:
    return radius * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])


def _flat_field(cell: Cell) -> tuple[float, float]:
    from hydnet.laws.film_field import solve

    response, _ = solve(cell, _FINENESS)
    return response.effective_area, response.flow_coefficient


@dataclass(frozen=True, kw_only=True)
class Face:
    """`ratio` is the breadth of the recess over that of the pad."""

    least_ratio: ClassVar[float] = 0.0
    """Below it, the corners of the lands matter more than the closed forms allow for."""

    name: str
    ratio: float
    normal: Vector = UP
    centres: tuple[Vector, ...] = ((0.0, 0.0, 0.0),)
    has_field: bool = False
    """Whether its load and flow are corrected by the film's pressure field."""

    @property
    def closed_form(self) -> film.PadShape:
        """Of one pocket."""
        raise NotImplementedError

    def field(self) -> tuple[float, float] | None:
        """The effective area and the flow coefficient; None where the closed form is exact."""
        return None

    @cached_property
    def corrections(self) -> tuple[float, float] | None:
        """The same two, over the closed form's."""
        if not self.has_field or (field := self.field()) is None:
            return None
        return field[0] / self.closed_form.effective_area, field[1] / self.closed_form.flow_coefficient

    @cached_property
    def shape(self) -> film.PadShape:
        (area, flow), shape = self.corrections or (1.0, 1.0), self.closed_form
        return replace(
            shape, effective_area=area * shape.effective_area, flow_coefficient=flow * shape.flow_coefficient
        )

    def sizes(self) -> dict[str, float]:
        """The keys that say how large it is in a model."""
        raise NotImplementedError

    def explain(self, writer: SheetWriter) -> None:
        """Write down its sizes and the areas and coefficient that follow."""
        raise NotImplementedError

    @cached_property
    def pockets(self) -> Pockets:
        pushes = openings(self.normal, np.array(self.centres))
        return Pockets.lumped(self.shape.effective_area, self.shape.flow_coefficient, pushes)

    @cached_property
    def edges(self) -> Array:
        """The openings at the points where it can touch first."""
        return self.pockets.pushes

    @property
    def count(self) -> int:
        return len(self.pockets.areas)

    @property
    def fits(self) -> bool:
        return self.closed_form.recess_area > 0

    def _explain_field(self, writer: SheetWriter, effective: str, coefficient: str) -> tuple[str, str]:
        """Returns the two formulas with their corrections."""
        if self.corrections is None:
            return effective, coefficient
        how = "the film's pressure field over the closed form"
        writer.found("area_correction", "c_A#", how, self.corrections[0], NUMBER)
        writer.found("flow_correction", "c_Q#", "likewise", self.corrections[1], NUMBER)
        return f"c_A# * {effective}", f"c_Q# * {coefficient}"

    def _explain_areas(self, writer: SheetWriter, effective: str, recess: str, whole: str, coefficient: str) -> None:
        effective, coefficient = self._explain_field(writer, effective, coefficient)
        writer.step("effective_area", f"A_e# = {effective}", self.shape.effective_area, AREA)
        writer.step("recess_area", f"A_r# = {recess}", self.shape.recess_area, AREA)
        writer.step("land_area", f"A_l# = {whole} - A_r#", self.shape.land_area, AREA)
        writer.step("flow_coefficient", f"k_Q# = {coefficient}", self.shape.flow_coefficient, NUMBER)


@dataclass(frozen=True, kw_only=True)
class Rectangles(Face):
    """Pads with their length along y and one breadth of land all round."""

    least_ratio = 0.6

    length: float
    width: float

    @property
    def land(self) -> float:
        return (1 - self.ratio) * min(self.length, self.width) / 2

    @cached_property
    def closed_form(self) -> film.PadShape:
        return pads.equal_land_rectangle(self.length, self.width, self.land)

    def field(self) -> tuple[float, float]:
        return _flat_field(Cell(self.length - 2 * self.land, self.width - 2 * self.land, self.land, (self.land,) * 2))

    @cached_property
    def edges(self) -> Array:
        along = np.array([0.0, self.length / 2, 0.0])
        across = np.cross(self.normal, (0.0, self.width / 2, 0.0))
        corners = [centre + a * along + b * across for centre, a, b in product(self.centres, (-1, 1), (-1, 1))]
        return openings(self.normal, np.array(corners))

    def sizes(self) -> dict[str, float]:
        outline = {"length": self.length, "width": self.width}
        return outline | {f"recess_{key}": size - 2 * self.land for key, size in outline.items()}

    def explain(self, writer: SheetWriter) -> None:
        writer.given("length", "L#", self.length, LENGTH)
        writer.given("width", "B#", self.width, LENGTH)
        writer.step("land", "s# = (1 - k_b) * min(L#, B#) / 2", self.land, LENGTH)
        writer.step("recess_length", "l# = L# - 2 * s#", self.sizes()["recess_length"], LENGTH)
        writer.step("recess_width", "b# = B# - 2 * s#", self.sizes()["recess_width"], LENGTH)
        frustum = "(2 * L# * B# + 2 * l# * b# + L# * b# + B# * l#) / 6"
        self._explain_areas(writer, frustum, "l# * b#", "L# * B#", "2 * (L# + B# - 2 * s#) / s#")


@dataclass(frozen=True, kw_only=True)
class Disc(Face):
    diameter: float

    @cached_property
    def closed_form(self) -> film.PadShape:
        return film.circular_pad(self.diameter / 2, self.ratio * self.diameter / 2)

    def sizes(self) -> dict[str, float]:
        return {"diameter": self.diameter, "recess_diameter": self.ratio * self.diameter}

    def explain(self, writer: SheetWriter) -> None:
        writer.given("diameter", "D#", self.diameter, LENGTH)
        writer.step("recess_diameter", "D_r# = k_b * D#", self.ratio * self.diameter, LENGTH)
        effective = "pi * (D#^2 - D_r#^2) / (8 * ln(D# / D_r#))"
        self._explain_areas(writer, effective, "pi * D_r#^2 / 4", "pi * D#^2 / 4", "2 * pi / ln(D# / D_r#)")


@dataclass(frozen=True, kw_only=True)
class Ring(Face):
    """A track about z, in equal `sectors`. Each pushes at the centroid of its arc."""

    outer_diameter: float
    inner_diameter: float
    sectors: int = 1

    @property
    def recess_width(self) -> float:
        return self.ratio * (self.outer_diameter - self.inner_diameter) / 2

    @property
    def arm(self) -> float:
        """The radius of a pocket's centroid."""
        return self._centroid(self.sectors)

    @cached_property
    def closed_form(self) -> film.PadShape:
        return film.ring_pocket(self.inner_diameter / 2, self.outer_diameter / 2, self.recess_width, self.sectors)

    def field(self) -> tuple[float, float] | None:
        if self.sectors == 1:
            return None
        land, radius = ((self.outer_diameter - self.inner_diameter) / 2 - self.recess_width) / 2, self._mean_radius
        length = 2 * pi * radius / self.sectors - 2 * land
        return _flat_field(
            Cell(length, self.recess_width, land, (land, land), radius=radius, is_ring=True, bridged=True)
        )

    @cached_property
    def pockets(self) -> Pockets:
        pieces = ceil(_LAND_SPOTS_ALL_ROUND / self.sectors)
        return Pockets(
            areas=np.full(self.sectors, self.shape.effective_area),
            pushes=self._arcs(self.sectors),
            coefficients=np.full(self.sectors * pieces, self.shape.flow_coefficient / pieces),
            opens=self._arcs(self.sectors * pieces),
            drains=np.eye(self.sectors).repeat(pieces, axis=0),
        )

    @cached_property
    def edges(self) -> Array:
        return openings(self.normal, circle(self.outer_diameter / 2, _ALL_ROUND))

    def sizes(self) -> dict[str, float]:
        diameters = {"outer_diameter": self.outer_diameter, "inner_diameter": self.inner_diameter}
        return diameters | {"recess_width": self.recess_width}

    def explain(self, writer: SheetWriter) -> None:
        writer.given("outer_radius", "R_o#", self.outer_diameter / 2, LENGTH)
        writer.given("inner_radius", "R_i#", self.inner_diameter / 2, LENGTH)
        middle = writer.step("mean_radius", "R_m# = (R_o# + R_i#) / 2", self._mean_radius, LENGTH)
        writer.step("recess_width", "b# = k_b * (R_o# - R_i#)", self.recess_width, LENGTH)
        writer.step("recess_outer_radius", "r_o# = R_m# + b# / 2", middle + self.recess_width / 2, LENGTH)
        writer.step("recess_inner_radius", "r_i# = R_m# - b# / 2", middle - self.recess_width / 2, LENGTH)
        effective = "pi / (2 * n#) * ((R_o#^2 - r_o#^2) / ln(R_o# / r_o#) - (r_i#^2 - R_i#^2) / ln(r_i# / R_i#))"
        if self.sectors > 1:
            angle = pads.ring_recess_angle(
                self.inner_diameter / 2, self.outer_diameter / 2, self.recess_width, self.sectors
            )
            writer.step("recess_angle", "phi# = 2 * pi / n# - (R_o# - R_i# - b#) / R_m#", angle, ANGLE)
        recess = "phi# * R_m# * b#" if self.sectors > 1 else "2 * pi * R_m# * b#"
        coefficient = "2 * pi / n# * (1 / ln(R_o# / r_o#) + 1 / ln(r_i# / R_i#))"
        self._explain_areas(writer, effective, recess, "pi * (R_o#^2 - R_i#^2) / n#", coefficient)

    @property
    def _mean_radius(self) -> float:
        return (self.outer_diameter + self.inner_diameter) / 4

    def _centroid(self, arcs: int) -> float:
        return self._mean_radius * sin(pi / arcs) / (pi / arcs)

    def _arcs(self, arcs: int) -> Array:
        return openings(self.normal, circle(self._centroid(arcs), (np.arange(arcs) + 0.5) * 2 * pi / arcs))


@dataclass(frozen=True, kw_only=True)
class Bore(Face):
    """Pockets round a shaft along x, the first one at the bottom. The lands between them are as broad as the ends."""

    least_ratio = 0.6

    diameter: float
    length: float
    sectors: int
    groove_width: float | None = None

    @cached_property
    def journal(self) -> journals.Journal:
        land = (1 - self.ratio) * self.length / 2
        between = land if self.groove_width is None else 2 * land + self.groove_width
        angle = 2 * pi / self.sectors - 2 * between / self.diameter
        return journals.Journal(self.diameter, self.length, land, self.sectors, angle, self.groove_width is not None)

    @property
    def fits(self) -> bool:
        return self.journal.pocket_angle > 0

    @cached_property
    def closed_form(self) -> film.PadShape:
        return self.journal.shape()

    def field(self) -> tuple[float, float]:
        from hydnet.laws.journal_field import JournalField

        journal = self.journal
        cell = journal_cell(
            self.diameter, self.length, journal.land, self.sectors, journal.pocket_angle, journal.grooves
        )
        centred = JournalField(cell, self.sectors, _FINENESS).solve(0.0, 0.0)
        return float(centred.area[0, 0]), float(centred.outflow[0])

    @property
    def _flow_correction(self) -> float:
        return self.shape.flow_coefficient / self.closed_form.flow_coefficient

    @cached_property
    def pockets(self) -> Pockets:
        journal, own = self.journal, np.eye(self.sectors)
        middles = -pi / 2 + np.arange(self.sectors) * 2 * pi / self.sectors
        places, weights = np.polynomial.legendre.leggauss(4)
        lands: list[tuple[float, float, Array]] = [
            (place, journal.end_coefficient * weight / 2, own) for place, weight in zip(places, weights, strict=True)
        ]
        if journal.grooves:
            lands += [(way, journal.side_coefficient, own) for way in (-1, 1)]
        else:
            lands.append((1, journal.side_coefficient, own - np.roll(own, 1, axis=1)))
        return Pockets(
            areas=np.full(self.sectors, self.shape.effective_area),
            pushes=self._inward(middles),
            coefficients=np.repeat([self._flow_correction * coefficient for _, coefficient, _ in lands], self.sectors),
            opens=np.vstack([self._inward(middles + place * journal.half_angle) for place, _, _ in lands]),
            drains=np.vstack([drains for _, _, drains in lands]),
        )

    @cached_property
    def edges(self) -> Array:
        return self._inward(_ALL_ROUND)

    def sizes(self) -> dict[str, float]:
        return {key: getattr(self.journal, key) for key in ("diameter", "length", "land", "pocket_angle")}

    def explain(self, writer: SheetWriter) -> None:
        journal, shape = self.journal, self.shape
        writer.given("diameter", "D", self.diameter, LENGTH)
        writer.given("length", "L", self.length, LENGTH)
        writer.step("land", "s = (1 - k_b) * L / 2", journal.land, LENGTH)
        if self.groove_width is not None:
            writer.given("groove_width", "w", self.groove_width, LENGTH)
        between = "(2 * s + w)" if journal.grooves else "s"
        writer.step("pocket_angle", f"phi = 2 * pi / n# - 2 * {between} / D", journal.pocket_angle, ANGLE)
        half = "phi / 2 + s / D" if journal.grooves else "pi / n#"
        writer.step("half_angle", f"theta = {half}", journal.half_angle, ANGLE)
        effective, factor = self._explain_field(writer, "(L - s) * D * sin(theta)", "")
        writer.step("effective_area", f"A_e# = {effective}", shape.effective_area, AREA)
        writer.step("recess_area", "A_r# = (L - 2 * s) * D * phi / 2", shape.recess_area, AREA)
        sides = "2 * s * (L - s)" if journal.grooves else "s * (L - 2 * s)"
        writer.step("land_area", f"A_l# = 2 * D * theta * s + {sides}", shape.land_area, AREA)
        writer.step(
            "end_coefficient",
            f"k_e = {factor}2 * D * theta / s",
            self._flow_correction * journal.end_coefficient,
            NUMBER,
        )
        writer.step(
            "side_coefficient", f"k_s = {factor}(L - s) / s", self._flow_correction * journal.side_coefficient, NUMBER
        )
        coefficient = "k_e + 2 * k_s" if journal.grooves else "k_e"
        writer.step("flow_coefficient", f"k_Q# = {coefficient}", shape.flow_coefficient, NUMBER)

    @staticmethod
    def _inward(angles: Array) -> Array:
        return np.array([(0.0, -cos(angle), -sin(angle), 0.0, 0.0, 0.0) for angle in angles])
