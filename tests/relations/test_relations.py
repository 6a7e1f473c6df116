"""A few seeds of each relation; `benchmarks/relations.py` runs thousands. Those with a name once disagreed."""

from importlib import import_module

import pytest

from tests.relations import RELATIONS
from tests.relations.machines import AGREE, WARNED

SEEDS = {
    "history": {3: "", 8: "", 24: "the limits of a controller went unchecked in a shared system"},
    "kicks": {2: "", 3: ""},
    "long_run": {3: "", 16: "a beam on shut cylinders drifted", 62: "a dead end behind a lagged valve had no state"},
    "sine_response": {9: "", 2: "seal friction hid the response", 59: "two branches had like peaks, but other phases"},
    "symmetry": {3: "", 134: "a bridge took the oil of one of its pockets"},
    "equivalents": {3: "", 5: ""},
    "study_answers": {31: "", 6: "the run ended while the table still moved"},
}


@pytest.mark.parametrize(("name", "seed"), [(name, seed) for name in RELATIONS for seed in SEEDS[name]])
def test_two_ways_give_one_answer(name, seed):
    assert getattr(import_module(f"tests.relations.{name}"), name)(seed) in (AGREE, WARNED), SEEDS[name][seed]
