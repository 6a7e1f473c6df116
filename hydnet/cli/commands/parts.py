from typing import Annotated, Any

import typer

from hydnet.errors import InputError, suggest


def command(part_type: Annotated[str | None, typer.Argument(metavar="[TYPE]", help="Such as pump.")] = None) -> None:
    """Print the keys of one type of part, or of all."""
    from hydnet.parts import Oil
    from hydnet.parts.base.part import PART_TYPES
    from hydnet.report.reference import entry, reference

    tables: dict[str, Any] = {"oil": Oil, **PART_TYPES}
    if part_type is not None and part_type not in tables:
        raise InputError.at("TYPE", f"unknown type '{part_type}'; {suggest(part_type, tables)}")
    print(reference() if part_type is None else entry(tables[part_type]), end="")
