"""Telling the sorts of file apart."""

from pathlib import Path
from typing import Literal

from hydnet.files.toml import read_tables

Sort = Literal["model", "scenario", "study", "brief", "log"]

_LOG_SUFFIXES = (
    ".csv",
    ".tsv",
    ".txt",
    ".dat",
    ".log",
    ".asc",
    ".prn",
    ".lvm",
    ".tdms",
    ".xlsx",
    ".xlsm",
    ".xls",
    ".ods",
)


def sort_of(path: Path) -> Sort:
    """By the keys at its top. A model may have a part called `study`, but that is a table."""
    if path.suffix.lower() in _LOG_SUFFIXES and ".toml" not in path.suffixes:
        return "log"
    keys = {key for key, value in read_tables(path).items() if not isinstance(value, dict)}
    if "study" in keys:
        return "study"
    if "design" in keys:
        return "brief"
    return "scenario" if keys & {"model", "duration", "events", "follow", "checks"} else "model"
