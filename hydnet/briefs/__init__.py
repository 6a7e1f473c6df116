"""Briefs: what a designer knows before there is a model, checked as any input is, and worked out by the handbook."""

from collections.abc import Mapping
from typing import Any

from hydnet.briefs.accumulator import AccumulatorBrief
from hydnet.briefs.brief import Brief, Design
from hydnet.briefs.drives import BeltDriveBrief, TableDriveBrief
from hydnet.briefs.guideway import GuidewayBrief
from hydnet.briefs.pads import OpposedPairBrief, PadBrief
from hydnet.briefs.pistons import PistonMachineBrief
from hydnet.briefs.rotary import JournalBrief, RingTableBrief
from hydnet.briefs.sliding import RoundGuideBrief, SlidingGuideBrief
from hydnet.briefs.spindle import SpindleBrief
from hydnet.errors import InputError, suggest
from hydnet.tables.table import from_file

__all__ = ["KINDS", "Brief", "Design", "brief_from_tables"]

KINDS: dict[str, type[Brief]] = {
    "pad": PadBrief,
    "opposed_pair": OpposedPairBrief,
    "guideway": GuidewayBrief,
    "ring_table": RingTableBrief,
    "journal": JournalBrief,
    "spindle": SpindleBrief,
    "sliding_guide": SlidingGuideBrief,
    "round_guide": RoundGuideBrief,
    "piston_machine": PistonMachineBrief,
    "belt_drive": BeltDriveBrief,
    "table_drive": TableDriveBrief,
    "accumulator": AccumulatorBrief,
}


def brief_from_tables(tables: Mapping[str, Any], file: str = "") -> Brief:
    """From nested dictionaries laid out like a brief file, whose key `design` says what is to be designed."""
    kind = tables.get("design")
    if kind is None:
        raise InputError.at("design", f"is missing; a brief says what to design: {suggest('', KINDS)}")
    if not isinstance(kind, str) or kind not in KINDS:
        raise InputError.at("design", f"'{str(kind)[:60]}' is not in the handbook; {suggest(str(kind), KINDS)}")
    return from_file(KINDS[kind], tables, file)
