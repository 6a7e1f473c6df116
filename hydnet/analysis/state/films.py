"""The ledger's films, with numbers in place of their symbols."""

from collections.abc import Callable, Iterator
from dataclasses import fields, replace
from typing import Any

import numpy as np

from hydnet.kernels.kernel import Evaluator, Kernel, Setting
from hydnet.laws.maths import Array
from hydnet.network.system import System
from hydnet.parts.base.ledger import Film

FIGURES = [field.name for field in fields(Film) if field.type is not str]


def film_kernel(system: System) -> Kernel:
    """The `FIGURES` of the first film, then of the second, and so on."""
    return system.kernel("films", lambda: (getattr(film, name) for film in system.ledger.films for name in FIGURES))


class FilmReader:
    def __init__(self, system: System, setting: Setting) -> None:
        self._films = system.ledger.films
        self._evaluate = Evaluator(film_kernel(system), setting)

    def read(self, states: Array) -> list[Film]:
        return [replace(film, **figures) for film, figures in self._figures(states)]

    def touching(self, states: Array) -> list[Film]:
        return [replace(film, **now) for film, now in self._figures(states) if now["thinnest"] <= now["contact_gap"]]

    def _figures(self, states: Array) -> Iterator[tuple[Film, dict[str, Any]]]:
        rows: Any = self._evaluate(0.0, states).reshape(-1, len(FIGURES)).tolist()
        return zip(self._films, (dict(zip(FIGURES, row, strict=True)) for row in rows), strict=True)


def governing_pocket(system: System, name: str, evaluate: Callable[[Kernel], Array]) -> str:
    """The pocket that gives a signal such as `table.min_gap` its value; empty for other signals."""
    signal = system.ledger.signals.get(name)
    if signal is None or not signal.pockets:
        return ""
    kernel = system.kernel(("pockets", name), lambda: (signal.value, *signal.pockets.values()))
    whole, *each = evaluate(kernel)
    return list(signal.pockets)[int(np.argmin(np.abs(np.array(each) - whole)))]
