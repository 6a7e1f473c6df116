"""What every part is made from: a validated table of parameters, ports, and the means to state its equations."""

from hydnet.parts.base.equations import Equations, OilState
from hydnet.parts.base.geometry import Direction, Point
from hydnet.parts.base.part import TANK, BodyName, Inlet, Outlet, Part, Tap
from hydnet.parts.base.table import Fixed, Lag, Structural, Table
from hydnet.parts.base.validation import KeyFault

__all__ = [
    "TANK",
    "BodyName",
    "Direction",
    "Equations",
    "Fixed",
    "Inlet",
    "KeyFault",
    "Lag",
    "OilState",
    "Outlet",
    "Part",
    "Point",
    "Structural",
    "Table",
    "Tap",
]
