"""hydnet simulates hydrostatic bearings and the oil circuit that feeds them.

The public interface is what this module lists, with the classes of `hydnet.parts`, the kinds and field types of
`hydnet.units` and the closed forms of `hydnet.design`. Each name is imported when first used, so that the command
line starts at once.
"""

import importlib
from typing import Any

__version__ = "0.1.1"

_HOMES = {
    "AccumulatorStudy": "studies.recipes.accumulator",
    "Brief": "studies.briefs",
    "Check": "analysis.scenario",
    "Comparison": "studies.measured.comparison",
    "Design": "studies.briefs",
    "Event": "analysis.scenario",
    "Fit": "studies.measured.fitting",
    "Follow": "analysis.follow",
    "HydnetError": "errors",
    "InputError": "errors",
    "Log": "analysis.log",
    "Model": "network.model",
    "OperatingPoint": "analysis.steady",
    "OptimumStudy": "studies.optimum",
    "PumpStudy": "studies.recipes.pump",
    "RegulatorStudy": "studies.recipes.regulator",
    "Result": "analysis.result",
    "RunStore": "files.run_store",
    "Scenario": "analysis.scenario",
    "SizeStudy": "studies.sizing",
    "SolveError": "errors",
    "SweepStudy": "studies.sweep",
    "ToleranceStudy": "studies.tolerance",
    "compare": "studies.measured.comparison",
    "fit": "studies.measured.fitting",
    "linearize": "analysis.linear.state_space",
    "load_brief": "files.briefs",
    "load_log": "files.logs",
    "load_model": "files.models",
    "load_scenario": "files.scenarios",
    "load_study": "files.studies",
    "simulate": "analysis.transient",
    "steady": "analysis.steady",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name in ("parts", "units", "design"):
        return importlib.import_module(f"{__name__}.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
