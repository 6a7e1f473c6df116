"""What every part is made from: a validated table of parameters, ports, and the means to state its equations."""

from hydnet.parts.base.equations import Equations, OilState
from hydnet.parts.base.geometry import Direction, Point
from hydnet.parts.base.ledger import TANK
from hydnet.parts.base.part import BodyName, Inlet, Outlet, Part, Tap
from hydnet.tables.fields import Fixed, Lag, Structural
from hydnet.tables.table import Table
from hydnet.tables.validation import KeyFault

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
