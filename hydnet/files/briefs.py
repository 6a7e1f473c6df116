"""Brief files, and the model and scenario files that a design comes with."""

from collections.abc import Iterator
from os import PathLike
from pathlib import Path

from hydnet.briefs import Brief, Design, brief_from_tables
from hydnet.briefs.brief import Block
from hydnet.errors import located
from hydnet.facade import internals
from hydnet.files.toml import FORMAT, dotted_key, inline, read_tables


def load_brief(path: str | PathLike[str]) -> Brief:
    """Read and check a brief, which is a file with the key `design`. Raises InputError with all its faults."""
    tables = read_tables(Path(path))
    with located(str(path)):
        return brief_from_tables(tables, str(path))


def design_files(design: Design) -> dict[str, str]:
    """The text of each file, by its name."""
    return {
        name: "\n\n".join("\n".join(_lines(each)) for each in blocks) + "\n"
        for name, blocks in internals(design).files.items()
    }


def _lines(block: Block) -> Iterator[str]:
    if block.comment:
        yield f"# {block.comment}"
    if block.name:
        yield f"[[{dotted_key(block.name)}]]" if block.name in ("events", "checks") else f"[{dotted_key(block.name)}]"
    else:
        yield f"format = {FORMAT}"
    for key, value in block.keys.items():
        remark = f"  # {block.remarks[key]}" if key in block.remarks else ""
        yield f"{dotted_key(key)} = {inline(value)}{remark}"
