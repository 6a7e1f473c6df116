"""A machine: its oil, and its parts as a graph."""

from collections.abc import Mapping
from copy import deepcopy
from types import MappingProxyType
from typing import Any, Self

import networkx as nx

from hydnet.errors import InputError
from hydnet.facade import Facade, internals, wrapped
from hydnet.network.model_data import ModelData
from hydnet.network.tables import (
    OIL,
    PARAMETERS,
)
from hydnet.parts import Oil, Part


class Model(Facade[ModelData]):
    """An immutable, checked machine. Load one with `load_model`, or build one from part objects:

    Model({"supply": PressureSource(node="line", pressure="30 bar"), ...}, oil=Oil(grade="ISO VG 46", density=870))
    """

    def __init__(
        self, parts: Mapping[str, Part], oil: Oil, *, title: str = "", gravity: str = "-z", laws: str = "full"
    ) -> None:
        header = {"title": title, "gravity": gravity} | ({} if laws == "full" else {"laws": laws})
        for name in parts.keys() & {OIL, PARAMETERS, "source", "assumed", *header}:
            raise InputError.at(name, "this name is kept for the model itself; rename the part")
        self.__wrapped__ = ModelData({**header, OIL: oil, **parts}, file="")

    @classmethod
    def from_tables(cls, tables: Mapping[str, Any], file: str = "") -> Self:
        """From nested dictionaries laid out like a model file. `file` is the name that later faults go under."""
        return wrapped(cls, ModelData(deepcopy(dict(tables)), file))

    def with_changes(self, changes: Mapping[str, Any]) -> Self:
        """A copy with values set by dotted name, each as text with its unit or as a number in SI."""
        return wrapped(type(self), internals(self).with_changes(changes)) if changes else self

    @property
    def graph(self) -> nx.MultiDiGraph:
        """Parts and hydraulic nodes as vertices, ports as edges. A part's vertex has it as the attribute `part`."""
        return internals(self).graph

    @property
    def parts(self) -> Mapping[str, Part]:
        return MappingProxyType(internals(self).parts)

    @property
    def oil(self) -> Oil:
        return internals(self).oil

    @property
    def title(self) -> str:
        return internals(self).header.title

    @property
    def file(self) -> str:
        return internals(self).file

    def __getitem__(self, name: str) -> float:
        """The SI value of a parameter."""
        return internals(self).parameter(name).value

    def _repr_html_(self) -> str:
        from hydnet.report.showing import model_html

        return model_html(self)

    def __repr__(self) -> str:
        return f"<Model {self.title or self.file!r} of {len(self.parts)} parts>"
