"""Model files."""

from dataclasses import replace
from os import PathLike
from os.path import normpath
from pathlib import Path
from typing import Any

from hydnet.errors import Fault, InputError, collecting, dotted, located, suggest
from hydnet.facade import internals
from hydnet.files.text import similar_file
from hydnet.files.toml import read_tables
from hydnet.files.workspace import held_text
from hydnet.network.model import Model
from hydnet.network.tables import PARAMETERS, references
from hydnet.parts.base.overlay import overlaid
from hydnet.scenario.planning import planned_switches
from hydnet.tables.nesting import flattened

LONGEST_CHAIN = 20


def load_model(path: str | PathLike[str]) -> Model:
    """Read and check a model file. Raises InputError with all its faults."""
    chain = extension_chain(Path(path))
    if isinstance(chain[0][1].get("model"), str):
        raise InputError.at(
            "model", f"this is a scenario; give its model, {chain[0][1]['model']}, or run it", str(path)
        )
    tables, faults = laid_over(chain), _idle_parameters(chain)
    with collecting(faults):
        model = Model.from_tables(tables, str(path))
        internals(model).files = [str(file) for file, _ in chain]
        planned_switches(model)
    if faults:
        raise InputError(*(replace(fault, file=str(_file_of(fault, chain))) for fault in faults))
    return model


def extension_chain(path: Path) -> list[tuple[Path, dict[str, Any]]]:
    """A model file and all that it extends, each with its own tables. Those that win come first."""
    laid: list[tuple[Path, dict[str, Any]]] = []

    def lay(file: Path, extending: tuple[Path, ...]) -> None:
        """A file that several others extend is laid only once, beneath them all."""
        tables = read_tables(file)
        bases = tables.pop("extends", [])
        for base in (named_file(file, "extends", each) for each in (bases if isinstance(bases, list) else [bases])):
            if any(base.samefile(each) for each in (*extending, file)):
                raise InputError.at("extends", f"{base.name} ends up extending itself; break the circle", str(file))
            if len(laid) + len(extending) + 1 >= LONGEST_CHAIN:
                raise InputError.at(
                    "extends", f"more than {LONGEST_CHAIN} files extend each other; merge some", str(file)
                )
            if not any(base.samefile(each) for each, _ in laid):
                lay(base, (*extending, file))
        laid.append((file, tables))

    lay(path, ())
    return laid[::-1]


def laid_over(chain: list[tuple[Path, dict[str, Any]]]) -> dict[str, Any]:
    """The tables that such a chain comes to."""
    tables: dict[str, Any] = {}
    for file, own in reversed(chain):
        with located(str(file)):
            tables = overlaid(tables, own)
    return tables


def named_file(naming: Path, key: str, name: Any, example: str = "table.toml") -> Path:
    """A file that another one names, relative to itself."""
    if not isinstance(name, str):
        problem = "is missing" if name is None else "must be text"
        raise InputError.at(key, f'{problem}; name a file, such as "{example}"', str(naming))
    path = naming.parent / name.replace("\\", "/")
    held_text(path, key, str(naming))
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
