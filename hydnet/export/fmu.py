"""A model as an FMU: what is in it, what its user must know, and the archive."""

import hashlib
import io
import re
import uuid
import zipfile
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from hydnet import __version__
from hydnet.analysis.stability.stability import MOST_STATES_UNASKED, Stability, instability_warnings
from hydnet.analysis.state.switches import DEAD_BAND
from hydnet.analysis.steady.equilibrium import steady_state
from hydnet.analysis.steady.warnings import steady_warnings
from hydnet.errors import SolveError, listed
from hydnet.export.compilers import Build, binaries
from hydnet.export.description import model_description
from hydnet.export.equations import INPUT_LAG, TOLERANCE, UnitEquations
from hydnet.export.ports import WARNINGS, ports
from hydnet.export.sources import MAIN, c_sources
from hydnet.network.model import Model
from hydnet.scenario.planning import planned_switches

_NEUTRAL = 1e-3
"""In 1/s. A slower pole may be round-off."""


class Fmu:
    """Raises InputError for what cannot be exported, and SolveError for a machine that has no steady state."""

    def __init__(self, model: Model, inputs: Sequence[str], outputs: Sequence[str]) -> None:
        switches = planned_switches(model)
        self.inputs, self.outputs = ports(model, switches, inputs, outputs)
        self._point = steady_state(model)
        self._equations = UnitEquations(self._point, self.inputs, self.outputs, switches)
        self.title = model.title or Path(model.file).name or "A model of hydnet"

    @cached_property
    def warnings(self) -> list[str]:
        """Of the start."""
        conditions = self._equations.at_start("conditions").reshape(-1, 3)
        tripped = [
            f"{switch.name}: its condition holds in the steady state, so it switches on, and the start is not steady"
            for switch, (margin, _, enabled) in zip(self._equations.switches, conditions, strict=True)
            if margin > DEAD_BAND and enabled > 0.5
        ]
        return instability_warnings(self._point) + steady_warnings(self._point) + tripped

    @cached_property
    def notes(self) -> list[str]:
        """How the unit differs from a run in hydnet, and what it asks of the importer."""
        notes = [
            "It starts in the steady state for the start values of its inputs. Any other value acts as a step; "
            "for another start, export it again with --set.",
            f"Use a variable-step solver for stiff equations, with a relative tolerance of {TOLERANCE:g} or less. "
            "A looser one can give wrong results where a valve shuts or an accumulator runs empty.",
        ]
        if rate := self._fastest_rate:
            notes.append(f"Euler's method would need steps below {1 / rate:.2g} s at the start, and maybe less later.")
        if lagged := [each.name for each in self._equations.lagged]:
            notes.append(f"The equations need the rate of {listed(lagged, 10)}, so there is a lag of {INPUT_LAG:g} s.")
        notes += [
            f"The input {each.parameter} is called {each.name}, since an output has its name."
            for each in self.inputs
            if each.name != each.parameter
        ]
        is_counted = any(each.name == WARNINGS for each in self.outputs)
        counted = f"The output '{WARNINGS}' counts them." if is_counted else f"To count them, add --output {WARNINGS}."
        notes.append(f"It logs a warning at a touchdown, and where a law leaves its range. {counted}")
        notes.append("It does not judge stability after the start, as `hydnet run` does.")
        return notes

    @cached_property
    def _stability(self) -> Stability | None:
        try:
            return Stability(self._point) if len(self._point.states) <= MOST_STATES_UNASKED else None
        except SolveError:
            return None

    @property
    def _fastest_rate(self) -> float:
        """Euler's method is stable only for steps below 2 |Re p| / |p|^2, which is short for a mode that rings."""
        poles = self._stability.poles if self._stability else np.zeros(0)
        decaying = poles[poles.real < -_NEUTRAL]
        rates = np.abs(decaying) ** 2 / (-2 * decaying.real)
        return float(rates.max(initial=bool(self._equations.lagged) / INPUT_LAG))

    def summary(self) -> dict[str, Any]:
        starts = zip(self.outputs, self.output_starts, strict=True)
        return {
            "inputs": [{"name": each.name, "unit": each.kind.si, "start": each.start} for each in self.inputs],
            "outputs": [{"name": each.name, "unit": each.kind.si, "start": start} for each, start in starts],
            "states": len(self._equations.states),
            "switches": [each.name for each in self._equations.switches],
            "stable": self._stability.stable if self._stability else None,
            "notes": self.notes,
            "warnings": self.warnings,
        }

    @property
    def output_starts(self) -> list[float]:
        values = self._equations.at_start("outputs").tolist()
        count = len(self._point.range_warnings)
        return [count if each.name == WARNINGS else value for each, value in zip(self.outputs, values, strict=True)]

    def archive(self, name: str, builds: Mapping[str, list[Build]]) -> bytes:
        """`name` is that of its file, without the suffix; some importers look for a binary of the same name."""
        identifier = re.sub(r"^(?![A-Za-z])", "unit_", re.sub(r"\W", "_", name, flags=re.ASCII))
        # The GUID ties a description to its binary, so it must change whenever either does.
        sources = c_sources(self._equations, identifier)
        digest = hashlib.sha256("".join(sources.values()).encode() + self._description(identifier, "")).digest()
        guid = f"{{{uuid.UUID(bytes=digest[:16])}}}"
        sources["model.h"] += f'#define UNIT_GUID "{guid}"\n'
        contents: dict[str, str | bytes] = {"modelDescription.xml": self._description(identifier, guid)}
        contents |= {f"sources/{file}": text for file, text in sources.items()}
        return _zipped(contents | binaries(sources, identifier, builds))

    def _description(self, identifier: str, guid: str) -> bytes:
        text = " ".join(["All values are in SI.", *self.notes, *(f"Warning: {each}." for each in self.warnings)])
        about = {"modelName": self.title, "guid": guid, "description": text, "generationTool": f"hydnet {__version__}"}
        return model_description(self._equations, identifier, MAIN, about)


def _zipped(contents: Mapping[str, str | bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for path, content in contents.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()
