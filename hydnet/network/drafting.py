"""From a model to its blueprint, with the checks on its control loops that need its numbers."""

from collections.abc import Iterator

from hydnet.errors import InputError, all_faults, collecting, located
from hydnet.facade import internals
from hydnet.laws.corrections import Correction
from hydnet.network.blueprint import Blueprint, Reach
from hydnet.network.model import Model
from hydnet.network.model_data import ModelData
from hydnet.network.tables import OIL
from hydnet.parts.logic.controller import Controller


def blueprint_of(model: Model) -> Blueprint:
    """Raises InputError for a controller that cannot have its parameter."""
    data = internals(model)
    return Blueprint(
        gravity=data.header.gravity_vector,
        laws=tuple(each for each in Correction if each in data.laws),
        follows_heat=data.follows_heat,
        parameters=tuple(name for name, parameter in data.parameters.items() if parameter.symbolic),
        oil=data.built[OIL].forms.forms[0][1],
        parts=tuple(data.built[name].forms for name in sorted(data.parts)),
        loops=tuple(_loops(data)),
    )


def _loops(model: ModelData) -> Iterator[tuple[str, Reach]]:
    owners: dict[str, str] = {}
    with all_faults() as faults:
        for name, part in sorted(model.parts.items()):
            if isinstance(part, Controller):
                with collecting(faults), located(within=name):
                    reach = _reach(part, model)
                    for taken in sorted(owners.keys() & reach.keys()):
                        raise InputError.at("parameter", f"'{owners[taken]}' leads {taken} too; keep one of the two")
                    owners |= dict.fromkeys(reach, name)
                    # The slopes are 1, or -1 and the like, but for the round-off of the trial that found them.
                    yield name, tuple((each, float(f"{slope:.5g}")) for each, slope in reach.items())


def _reach(part: Controller, model: ModelData) -> dict[str, float]:
    try:
        parameter = model.parameter(part.parameter)
    except InputError as error:
        raise InputError.at("parameter", f"{part.parameter}: {error.faults[0].message}") from None
    if not parameter.live:
        raise InputError.at("parameter", f"{part.parameter} cannot change in a running machine; choose another")
    if part.is_typed("output") and part.output_kind.si != parameter.kind.si:
        example = parameter.kind.example()
        raise InputError.at("output", f'{part.parameter} is a {parameter.kind.name}; give two such as "{example}"')
    if not parameter.bounds[0] <= min(part.output) <= max(part.output) <= parameter.bounds[1]:
        low, high = map(parameter.kind.format, parameter.bounds)
        raise InputError.at("output", f"{part.parameter} must lie between {low} and {high}; narrow these limits")
    if not (reach := model.reach(part.parameter)):
        raise InputError.at("parameter", f"no part takes its value from {part.parameter}; choose another")
    return reach
