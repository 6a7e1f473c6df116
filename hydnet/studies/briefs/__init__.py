"""Briefs: what a designer knows before there is a model, checked as any input is, and worked out by the handbook."""

from collections.abc import Mapping
from typing import Any

from hydnet.errors import InputError, suggest
from hydnet.studies.briefs.accumulator import AccumulatorBrief
from hydnet.studies.briefs.brief import Brief, Design
from hydnet.studies.briefs.drives import BeltDriveBrief, TableDriveBrief
from hydnet.studies.briefs.guideway import GuidewayBrief
from hydnet.studies.briefs.pads import OpposedPairBrief, PadBrief
from hydnet.studies.briefs.pistons import PistonMachineBrief
from hydnet.studies.briefs.rotary import JournalBrief, RingTableBrief
from hydnet.studies.briefs.sliding import RoundGuideBrief, SlidingGuideBrief

__all__ = ["KINDS", "Brief", "Design", "brief_from_tables"]

KINDS: dict[str, type[Brief]] = {
    "pad": PadBrief,
    "opposed_pair": OpposedPairBrief,
    "guideway": GuidewayBrief,
    "ring_table": RingTableBrief,
    "journal": JournalBrief,
    "sliding_guide": SlidingGuideBrief,
    "round_guide": RoundGuideBrief,
    "piston_machine": PistonMachineBrief,
    "belt_drive": BeltDriveBrief,
    "table_drive": TableDriveBrief,
    "accumulator": AccumulatorBrief,
}


def brief_from_tables(tables: Mapping[str, Any]) -> Brief:
    """From nested dictionaries laid out like a brief file, whose key `design` says what is to be designed."""
    kind = tables.get("design")
    if kind is None:
        raise InputError.at("design", f"is missing; a brief says what to design: {suggest('', KINDS)}")
    if not isinstance(kind, str) or kind not in KINDS:
        raise InputError.at("design", f"'{str(kind)[:60]}' is not in the handbook; {suggest(str(kind), KINDS)}")
    return KINDS[kind](**tables)
