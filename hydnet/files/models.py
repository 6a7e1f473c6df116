"""Model files."""

from dataclasses import replace
from os import PathLike
from os.path import normpath
from pathlib import Path
from typing import Any

from hydnet.errors import Fault, InputError, collecting, dotted, located, suggest
from hydnet.files.text import similar_file
from hydnet.files.toml import read_tables
from hydnet.network.model import Model
from hydnet.network.tables import PARAMETERS, references
from hydnet.parts.base.overlay import overlaid
from hydnet.tables.nesting import flattened

LONGEST_CHAIN = 20


def load_model(path: str | PathLike[str]) -> Model:
    """Read and check a model file. Raises InputError with all its faults."""
    chain = extension_chain(Path(path))
    if isinstance(chain[0][1].get("model"), str):
        raise InputError.at(
            "model", f"this is a scenario; give its model, {chain[0][1]['model']}, or run it", str(path)
        )
    tables: dict[str, Any] = {}
    for file, own in reversed(chain):
        with located(str(file)):
            tables = overlaid(tables, own)
    faults = _idle_parameters(chain)
    with collecting(faults):
        model = Model.from_tables(tables, str(path))
    if faults:
        raise InputError(*(replace(fault, file=str(_file_of(fault, chain))) for fault in faults))
    return model


def extension_chain(path: Path) -> list[tuple[Path, dict[str, Any]]]:
    """A model file with its own tables, then the one that it extends, and so on."""
    chain = [(path, read_tables(path))]
    while (base := chain[-1][1].pop("extends", None)) is not None:
        extending = chain[-1][0]
        path = named_file(extending, "extends", base)
        if any(path.samefile(earlier) for earlier, _ in chain):
            raise InputError.at("extends", f"{path.name} ends up extending itself; break the circle", str(extending))
        if len(chain) >= LONGEST_CHAIN:
            raise InputError.at(
                "extends", f"more than {LONGEST_CHAIN} files extend each other; merge some", str(extending)
            )
        chain.append((path, read_tables(path)))
    return chain


def named_file(naming: Path, key: str, name: Any, example: str = "table.toml") -> Path:
    """A file that another one names, relative to itself."""
    if not isinstance(name, str):
        problem = "is missing" if name is None else "must be text"
        raise InputError.at(key, f'{problem}; name a file, such as "{example}"', str(naming))
    path = naming.parent / name.replace("\\", "/")
    try:
        if path.is_file():
            tidy = Path(normpath(path))
            return tidy if tidy.is_file() and tidy.samefile(path) else path
    except (OSError, ValueError):
        pass
    fix = similar_file(path) or "the path counts from this file's folder"
    raise InputError.at(key, f"there is no file {normpath(path)}; {fix}", str(naming))


def _idle_parameters(chain: list[tuple[Path, dict[str, Any]]]) -> list[Fault]:
    """A misspelt name in a file that extends another would leave the other's value in force, unnoticed."""
    used = {name for _, tables in chain for _, name in references(tables)}
    *extending, base = (tables.get(PARAMETERS) for _, tables in chain)
    known = {*used, *(base if isinstance(base, dict) else ()), "source", "assumed"}
    return [
        Fault(dotted(PARAMETERS, name), f"no key uses it; {suggest(name, used)}")
        for table in extending
        for name in (table if isinstance(table, dict) else ())
        if name not in known
    ]


def _file_of(fault: Fault, chain: list[tuple[Path, dict[str, Any]]]) -> Path:
    """The file that gave the faulty key, or else the nearest table round it."""
    key = fault.key
    while key:
        for file, tables in chain:
            if any(name == key or name.startswith(key + ".") for name in flattened(tables)):
                return file
        key = key.rpartition(".")[0]
    return chain[0][0]
