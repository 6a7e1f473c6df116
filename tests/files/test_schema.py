import tomllib
from functools import cache

import pytest
from jsonschema import Draft7Validator

from hydnet.files.sorts import sort_of
from hydnet.parts.base.part import PART_TYPES
from tests.support import CASES, ROOT, command

SHIPPED = sorted(path for folder in ("models", "scenarios", "studies") for path in (ROOT / folder).rglob("*.toml"))
PAD = (CASES / "round_pad.toml").read_text("utf-8")


@cache
def validator(sort):
    return Draft7Validator(command(f"schema {sort}").json)


@pytest.mark.parametrize("sort", ["model", "scenario", "study", "brief"])
def test_it_is_a_schema(sort):
    Draft7Validator.check_schema(validator(sort).schema)


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_the_shipped_files_fit_it(path):
    validator(sort_of(path)).validate(tomllib.loads(path.read_text("utf-8")))


def test_it_knows_every_part():
    tables = validator("model").schema["definitions"].values()
    assert {table["properties"].get("type", {}).get("const") for table in tables} >= PART_TYPES.keys()


@pytest.mark.parametrize(
    ("old", "new"),
    [("pressure =", "presure ="), ('"40 um"', "40"), ('"circular"', '"round"'), ('"capillary"', '"pump"')],
)
def test_it_marks_a_mistake(old, new):
    assert validator("model").is_valid(tomllib.loads(PAD))
    assert not validator("model").is_valid(tomllib.loads(PAD.replace(old, new)))
