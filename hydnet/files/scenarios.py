"""Scenario files."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from hydnet.analysis.plan import Plan
from hydnet.analysis.scenario import Scenario
from hydnet.errors import InputError, located
from hydnet.files.models import load_model, named_file
from hydnet.files.toml import read_tables


def load_scenario(path: str | PathLike[str]) -> Scenario:
    """Read a scenario file and its model, and check the one against the other. Raises InputError."""
    path = Path(path)
    tables = read_tables(path)
    if "model" not in tables and ("oil" in tables or "extends" in tables):
        raise InputError.at("model", "this is a model, not a scenario; write a scenario that names it", str(path))
    model = load_model(named_file(path, "model", tables.pop("model", None)))
    with located(str(path), within="set"):
        changes = tables.pop("set", {})
        if not isinstance(changes, Mapping):
            raise InputError.at("", "must be a table of dotted names and their values")
        model = model.with_changes(changes)
    with located(str(path)):
        scenario = Scenario(model=model, **tables)
    scenario._file = str(path)
    Plan(scenario)
    return scenario
