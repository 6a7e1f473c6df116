"""One class a part: parameters, ports, states, equations, signals.

Every module below this one is imported here, so a new file is all that a new part needs. Each part class can then
be imported from this package, as in `from hydnet.parts import Capillary`.
"""

import importlib
import pkgutil
from typing import Any

from hydnet.laws import maths
from hydnet.parts.base import (
    BodyName,
    Direction,
    Equations,
    Fixed,
    Inlet,
    KeyFault,
    Lag,
    OilState,
    Outlet,
    Part,
    Point,
    Tap,
)
from hydnet.parts.base.part import PART_TYPES
from hydnet.parts.oil import Oil
from hydnet.parts.restrictors.restrictor import Restrictor

for _module in pkgutil.walk_packages(__path__, f"{__name__}."):
    importlib.import_module(_module.name)

_BUILT_IN = {part.__name__: part for part in PART_TYPES.values()}

__all__ = [
    "BodyName",
    "Direction",
    "Equations",
    "Fixed",
    "Inlet",
    "KeyFault",
    "Lag",
    "Oil",
    "OilState",
    "Outlet",
    "Part",
    "Point",
    "Restrictor",
    "Tap",
    "maths",
]
__all__ += sorted(_BUILT_IN)


def __getattr__(name: str) -> Any:
    if name not in _BUILT_IN:
        raise AttributeError(f"module '{__name__}' has no part '{name}'")
    return _BUILT_IN[name]
