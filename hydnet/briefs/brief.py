"""What all briefs share, and what comes of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from pydantic import Field

from hydnet.design.sheet import Sheet, SheetWriter
from hydnet.errors import InputError, located
from hydnet.facade import Facade, internals
from hydnet.laws.corrections import LawsName
from hydnet.network.model import Model
from hydnet.parts.base.overlay import overlaid
from hydnet.tables.doubts import quantity_doubts
from hydnet.tables.nesting import nested
from hydnet.tables.table import FileTable, from_file

MODEL_FILE = "model.toml"


@dataclass(frozen=True)
class Block:
    """One table of a file that is to be written."""

    name: str
    keys: Mapping[str, Any]
    comment: str = ""
    remarks: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class LoadCurve:
    """The least gap at shares of the worst load case."""

    case: str
    shares: list[float]
    gaps: list[float]


@dataclass
class DesignOutput:
    """What comes with the sheet of a hydrostatic bearing: its model and scenario files, by name, and its load curve."""

    files: dict[str, list[Block]] = field(default_factory=dict)
    load_curve: LoadCurve | None = None


class Design(Sheet, Facade[DesignOutput]):
    """A worked-out brief. That of a hydrostatic bearing comes with a `model`, and the files that `--out` writes."""

    def __init__(self, title: str) -> None:
        super().__init__(title)
        self.__wrapped__ = DesignOutput()

    @property
    def model(self) -> Model | None:
        """The bearing with its supply unit, in its nominal state."""
        if MODEL_FILE not in internals(self).files:
            return None
        return model_of(internals(self).files[MODEL_FILE])


def model_of(blocks: list[Block]) -> Model:
    header, *tables = blocks
    return Model.from_tables({**header.keys, **{block.name: block.keys for block in tables}})


class Brief(FileTable):
    """The facts and wishes from which something is designed. Load one with `load_brief`."""

    design: str = Field(description="what is to be designed")
    title: str = Field("", description="shown on the sheet")
    laws: LawsName = Field("full", description='"handbook" keeps to the laws of a calculation by hand')

    def work_out(self) -> Design:
        """Raises InputError, with the requirement that cannot be met, if the brief is impossible."""
        design = Design(self.title or f"Design of a {self.design.replace('_', ' ')}")
        design.warnings += quantity_doubts(self)
        with located(self.file), np.errstate(over="raise", divide="raise", invalid="raise"):
            try:
                self._write(SheetWriter(design), design)
            except (ArithmeticError, np.linalg.LinAlgError):
                raise InputError.at("", "its numbers are too far apart to compute with; check their units") from None
        return design

    def with_changes(self, changes: Mapping[str, Any]) -> Self:
        """A copy with values set by dotted name, each as text with its unit or as a number in SI."""
        if "design" in changes:
            raise InputError.at("design", "cannot be changed; start from a brief of that kind")
        return from_file(type(self), overlaid(self.given(), nested(changes)), self.file)

    def _write(self, writer: SheetWriter, design: Design) -> None:
        raise NotImplementedError
