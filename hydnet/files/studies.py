"""Study files."""

from os import PathLike
from pathlib import Path
from typing import Any

from hydnet.errors import InputError, located, suggest
from hydnet.files.models import load_model, named_file
from hydnet.files.scenarios import load_scenario
from hydnet.files.toml import read_tables
from hydnet.studies.kinds import STUDY_TYPES
from hydnet.studies.study import MOST_SCENARIOS, Study, refuse_beyond
from hydnet.tables.table import from_file


def load_study(path: str | PathLike[str]) -> Study[Any]:
    """Read a study file with its model and scenarios, and check it against them. Raises InputError."""
    path = Path(path)
    tables = read_tables(path)
    with located(str(path)):
        keyword = tables.pop("study", None)
        if not isinstance(keyword, str):
            raise InputError.at("study", f"is missing, so this is no study file; {suggest('', STUDY_TYPES)}")
        if keyword not in STUDY_TYPES:
            raise InputError.at("study", f"unknown study '{keyword[:80]}'; {suggest(keyword, STUDY_TYPES)}")
        if "model" in tables:
            tables["model"] = load_model(named_file(path, "model", tables["model"]))
        names = tables.get("scenarios", [])
        if not isinstance(names, list):
            raise InputError.at("scenarios", 'must be a list of files, as in ["stop.toml"]')
        refuse_beyond(MOST_SCENARIOS, len(names), "scenarios", "scenarios")
        tables["scenarios"] = [load_scenario(named_file(path, "scenarios", name)) for name in names]
        return from_file(STUDY_TYPES[keyword], tables, str(path))


def load_subjects(paths: list[Path]) -> dict[str, Any]:
    """A study's `scenarios` and `model`, from files of either sort."""
    refuse_beyond(MOST_SCENARIOS, len(paths), "", "files")
    models = []
    for path in paths:
        tables = read_tables(path)
        if isinstance(tables.get("study"), str):
            raise InputError.at("", f"this is a study; run it with: hydnet study {path}", str(path))
        if not isinstance(tables.get("model"), str):
            models.append(path)
    if len(models) > 1:
        raise InputError.at("", f"a study has one model, and {models[0]} is one too; leave one out", str(models[1]))
    scenarios = [load_scenario(path) for path in paths if path not in models]
    return {"scenarios": scenarios, "model": load_model(models[0]) if models else None}
