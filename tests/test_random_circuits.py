"""Seeded random machines each solve and keep the invariants, or are refused with their cause."""

import pytest

from hydnet.parts.base.part import PART_TYPES
from tests.random_circuits import Machine, examine


@pytest.mark.parametrize("laws", ["full", "handbook"])
@pytest.mark.parametrize("seed", range(12))
def test_it_solves_or_says_why_not(seed, laws):
    """The gain of a servo is drawn so that many hunt."""
    hunting = ["out of steps: unstable"] * ("servo" in Machine(seed).tables)
    assert examine(seed, laws).startswith(("solved", "no steady state", *hunting))


def test_the_machines_draw_on_the_whole_library():
    tables = [table for seed in range(300) for table in Machine(seed).tables.values()]
    drawn = {each.get("type") for table in tables for each in (table, table.get("restrictor", {}))}
    assert {name for name, part in PART_TYPES.items() if part.__module__.startswith("hydnet.")} <= drawn


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(15, id="a pipe that rings"),
        pytest.param(37, id="the heat of a film that closes"),
        pytest.param(965, id="two reducing valves in a row"),
    ],
)
def test_a_hard_one_solves(seed):
    assert examine(seed) == "solved"
