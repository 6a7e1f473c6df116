"""Scenario files."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

from hydnet.errors import Fault, InputError, collecting, dotted, located, nearest
from hydnet.files.logs import load_log
from hydnet.files.models import load_model, named_file
from hydnet.files.toml import read_tables
from hydnet.network.model import Model
from hydnet.parts.base.overlay import overlaid
from hydnet.scenario.follow import Follow
from hydnet.scenario.log_format import LogFormat
from hydnet.scenario.planning import plan_of
from hydnet.scenario.scenario import Scenario, refuse_followed
from hydnet.tables.nesting import nested
from hydnet.tables.table import from_file
from hydnet.tables.validation import Invalid

_LISTS = ("events", "follow", "checks")


def load_scenario(path: str | PathLike[str]) -> Scenario:
    """Read a scenario file, its model and its logs, and check them against each other. Raises InputError."""
    return read_scenario(Path(path), {})


def read_scenario(path: Path, early: Mapping[str, Any]) -> Scenario:
    """`early` holds changes to `follow` and `duration`, without which its logs might be refused."""
    tables = read_tables(path)
    if not isinstance(tables.get("model"), str) and ("oil" in tables or "extends" in tables):
        raise InputError.at("model", "this is a model, not a scenario; write a scenario that names it", str(path))
    faults: list[Fault] = []
    changes = tables.pop("set", {})
    tables["model"] = _model(path, tables, changes, faults)
    with located(f"{path} with --set"):
        tables = overlaid(tables, nested(early))
    _load_logs(path, tables.get("follow"), early, faults)
    with collecting(faults), located(str(path)):
        scenario = from_file(Scenario, tables, str(path))
        if not early:  # Else more changes may follow, and it is planned after those.
            plan_of(scenario)
        if not faults:
            with located(within="set"):
                refuse_followed(scenario, changes)
            return scenario
    raise InputError(*faults, *_faults_of_the_rest(path, tables, faults))


def _model(path: Path, tables: dict[str, Any], changes: Any, faults: list[Fault]) -> Model | Invalid:
    """With the changes of [set], if they can be made."""
    model: Model | Invalid = Invalid()
    with collecting(faults):
        if "model" in tables or not nearest("model", tables):
            model = load_model(named_file(path, "model", tables.get("model")))
    with collecting(faults), located(str(path), within="set"):
        if not isinstance(changes, Mapping):
            raise InputError.at("", "must be a table of dotted names and their values")
        if isinstance(model, Model):
            model = model.with_changes(changes)
    return model


def _load_logs(path: Path, entries: Any, early: Mapping[str, Any], faults: list[Fault]) -> None:
    """Put each log in the place of its file's name."""
    load_once = cache(load_log)
    for number, entry in enumerate(entries if isinstance(entries, list) else (), 1):
        if isinstance(entry, dict) and "log" in entry:
            name, entry["log"], key = entry["log"], Invalid(), f"follow.{number}"
            keys = {each: entry.pop(each) for each in Follow.read_beforehand if each in entry}
            with collecting(faults):
                with located(str(path), within=key):
                    LogFormat(**keys)
                is_other = f"{key}.log" in early
                file = Path(str(name)) if is_other else named_file(path, f"{key}.log", name, example="cut.csv")
                try:
                    entry["log"] = load_once(file, **keys)
                except InputError as error:
                    # Another log need not have the sheet that the scenario names for its own.
                    if not is_other or f"{key}.sheet" in early or error.faults[0].key != "sheet":
                        raise
                    entry["log"] = load_once(file, **keys | {"sheet": None})


def _faults_of_the_rest(path: Path, tables: dict[str, Any], faults: list[Fault]) -> list[Fault]:
    """Check those events and checks against the model that have no fault of their own."""
    faulty = {".".join(fault.key.split(".")[:2]) for fault in faults if fault.file == str(path)}
    numbers = {
        key: [
            number
            for number, entry in enumerate(tables[key], 1)
            if dotted(key, number) not in faulty and not isinstance(entry.get("log"), Invalid)
        ]
        for key in _LISTS
        if isinstance(tables.get(key), list) and key not in faulty
    }
    rest: dict[str, Any] = {key: [tables[key][number - 1] for number in kept] for key, kept in numbers.items()}
    duration = 1e-9 if "duration" in faulty else tables.get("duration", 1e-9)
    found: list[Fault] = []
    with collecting(found), located(str(path)):
        plan_of(Scenario(model=tables["model"], duration=duration, **rest))

    def renumbered(fault: Fault) -> Fault:
        key, number, *within = [*fault.key.split(".", 2), ""]
        return replace(fault, key=dotted(key, numbers[key][int(number) - 1], *within)) if key in numbers else fault

    return list(map(renumbered, found))
