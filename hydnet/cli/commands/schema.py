from typing import Annotated

import typer

from hydnet.cli.options import Json, Out
from hydnet.errors import InputError, suggest

SORTS = ("model", "scenario", "study", "brief")


def command(
    sort: Annotated[str, typer.Argument(metavar="SORT", help=f"One of {', '.join(SORTS)}.")] = "model",
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Print the JSON Schema of a sort of file, for an editor's completion."""
    from hydnet.cli.terminal import print_json, print_written
    from hydnet.files.output import json_text, write_files
    from hydnet.files.schema import schema_of

    if sort not in SORTS:
        raise InputError.at("SORT", f"there is no schema of '{sort}'; {suggest(sort, SORTS)}")
    schema = schema_of(sort)
    written = [] if out is None else write_files(out, {f"{sort}.schema.json": json_text(schema)})
    if written and not as_json:
        print_written(written)
    else:
        print_json(schema)
