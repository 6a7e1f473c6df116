"""Arguments and options that the commands share."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hydnet.errors import InputError, located

if TYPE_CHECKING:
    from hydnet.network.model import Model
    from hydnet.scenario.scenario import Scenario
    from hydnet.units import Kind

ModelFile = Annotated[Path, typer.Argument(metavar="MODEL", help="A model file.")]
ScenarioFile = Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario file.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Change a value, as in 'pad.gap=30 um'. Repeatable."),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object, in SI units.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit 1 on any warning, or a check that never applied.")]
Out = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="Write the results to this folder.")]
UpTo = Annotated[str | None, typer.Option("--up-to", metavar="SPEED", help="Go over speed, from standstill to this.")]

_FASTEST = 1e6
"""In rad/s, which is nearly ten million rpm."""


def changes(settings: list[str] | None) -> dict[str, Any]:
    """The values of --set. One in brackets, braces or quotes is read as TOML."""
    from hydnet.files.toml import parse_tables

    found = {}
    for setting in settings or []:
        name, equals, value = (text.strip() for text in setting.partition("="))
        if not (name and equals and value):
            raise InputError.at("--set", f"cannot read '{setting}'; write NAME=VALUE, as in 'pad.gap=30 um'")
        with located("--set", within=name):
            found[name] = parse_tables(f"value = {value}")["value"] if value[0] in "[{\"'" else value
    return found


def model_from(path: Path, settings: list[str] | None) -> "Model":
    from hydnet.files.models import load_model

    model = load_model(path)
    with located(f"{path} with --set"):
        return model.with_changes(changes(settings))


def scenario_from(path: Path, settings: list[str] | None) -> "Scenario":
    from hydnet.files.scenarios import read_scenario

    with located(f"{path} with --set"):
        found = changes(settings)
    early = {name: found.pop(name) for name in list(found) if re.fullmatch(r"follow\.\d+\.\w+", name)}
    if early and "duration" in found:
        early["duration"] = found.pop("duration")
    scenario = read_scenario(path, early)
    with located(f"{path} with --set"):
        return scenario.with_changes(found)


def quantity(text: str, kind: "Kind", option: str) -> float:
    try:
        return kind.parse(text)
    except ValueError as error:
        raise InputError.at(option, str(error)) from None


def top_speed(text: str | None) -> float | None:
    from hydnet.units import SHAFT_SPEED

    if text is None:
        return None
    if not 0 < (speed := quantity(text, SHAFT_SPEED, "--up-to")) <= _FASTEST:
        raise InputError.at(
            "--up-to", "must be above zero and below 9 million rpm; the sense of turning is the model's"
        )
    return speed
