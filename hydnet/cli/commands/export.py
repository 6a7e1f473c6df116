from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from hydnet.cli.options import Json, ModelFile, Settings, Strict, model_from
from hydnet.errors import InputError

File = Annotated[Path, typer.Option("--fmu", metavar="FILE", help="The file to write, such as pad.fmu.")]
Inputs = Annotated[
    list[str] | None, typer.Option("--input", metavar="PARAMETER...", help="What the importer sets, such as cut.fz.")
]
Outputs = Annotated[
    list[str] | None,
    typer.Option("--output", metavar="SIGNAL...", help="What it reads, such as pad.gap. 'warnings' counts those."),
]
Platforms = Annotated[
    list[str] | None,
    typer.Option(
        "--platform", metavar="NAME...", help="windows, linux, macos or none. By default, all that can be built."
    ),
]

_LISTS = ("--input", "--output", "--platform")


class Command(TyperCommand):
    """Takes several names after one flag, as if the flag stood before each."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        spread: list[str] = []
        flag = ""
        for word in args:
            if word.startswith("-") or word.lower().endswith(".toml"):
                flag = word.partition("=")[0]
            elif flag in _LISTS and spread[-1] != flag:
                spread.append(flag)
            spread.append(word)
        return super().parse_args(ctx, spread)


def command(
    model: ModelFile,
    file: File,
    inputs: Inputs = None,
    outputs: Outputs = None,
    platforms: Platforms = None,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Write a model as an FMU, for Simulink, Amesim and other importers of FMI 2.0."""
    from hydnet.cli.delivery import Delivery
    from hydnet.cli.views.export import deliver_fmu
    from hydnet.export.compilers import planned_builds
    from hydnet.export.fmu import Fmu

    if file.suffix.lower() != ".fmu":
        raise InputError.at("--fmu", "importers need a name that ends in .fmu; write one such as pad.fmu", str(file))
    if not outputs:
        raise InputError.at("--output", "is missing; name at least one signal, as in --output pad.gap")
    builds = planned_builds(platforms or [])
    deliver_fmu(Fmu(model_from(model, settings), inputs or [], outputs), file, builds, Delivery(None, as_json, strict))
