"""All that a model's equations depend on, as one frozen value.

It is the key under which a system is shared and cached, and assembly is handed nothing else. So whatever differs
between two models with one blueprint is a number in the parameter vector.
"""

import hashlib
import io
import pickle
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any

from hydnet.laws.corrections import Correction
from hydnet.parts.base.geometry import Vector
from hydnet.tables.forms import Form

Reach = tuple[tuple[str, float], ...]
"""The parameters that move with another, each with its rate of change per unit of that."""


@dataclass(frozen=True)
class PartForms:
    """A part by its name; or, by their dotted names, its copies at each pocket."""

    name: str
    forms: tuple[tuple[str, Form], ...]


@dataclass(frozen=True)
class Blueprint:
    """`loops` has the reach of each controller. Each of `switches` gets a parameter that turns it on."""

    gravity: Vector
    laws: tuple[Correction, ...]
    follows_heat: bool
    parameters: tuple[str, ...]
    oil: Form
    parts: tuple[PartForms, ...]
    loops: tuple[tuple[str, Reach], ...]
    switches: tuple[Correction, ...] = ()

    @property
    def has_own_parts(self) -> bool:
        """Then the equations also depend on the user's code, which no value can hold."""
        forms = tuple(form for part in self.parts for _, form in part.forms)
        return any(not table.__module__.startswith("hydnet.") for table in _tables(forms))

    @property
    def digest(self) -> str:
        """The same in every process."""
        pickler: Any = pickle.Pickler(file := io.BytesIO(), pickle.HIGHEST_PROTOCOL)
        # Without its memo, a pickle does not tell which equal values are one object.
        pickler.fast = True
        pickler.dump(self)
        return hashlib.sha256(file.getvalue()).hexdigest()


def _tables(value: Hashable) -> Iterator[type]:
    if isinstance(value, Form):
        yield value.table
        yield from _tables(value.values)
    elif isinstance(value, tuple):
        for item in value:
            yield from _tables(item) if isinstance(item, Form | tuple) else ()
