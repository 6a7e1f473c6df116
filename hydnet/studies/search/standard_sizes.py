"""Finding the part that a recipe is about, and the standard size for it."""

from collections.abc import Sequence
from typing import TypeVar

from hydnet.errors import InputError, suggest
from hydnet.parts import Part
from hydnet.studies.cases.case import Case

P = TypeVar("P", bound=Part)


def chosen_part(cases: Sequence[Case], sort: type[P], key: str, name: str | None) -> tuple[str, P]:
    """The one named, or else the only one of its sort. All cases must have it."""
    parts = {each: part for each, part in cases[0].model.parts.items() if isinstance(part, sort)}
    choice = [each for each in parts if all(isinstance(case.model.parts.get(each), sort) for case in cases)]
    if not choice:
        raise InputError.at(key, f"the model has no {sort.type_name}; add one, with any size to start from")
    if name is None and len(choice) > 1:
        raise InputError.at(key, f"the model has several; {suggest('', choice)}")
    if name is not None and name not in choice:
        raise InputError.at(key, f"there is no {sort.type_name} '{name}'; {suggest(name, choice)}")
    return name or choice[0], parts[name or choice[0]]


def sizes_from(least: float, sizes: Sequence[float]) -> list[float]:
    return sorted(size for size in sizes if size >= least * (1 - 1e-9))
