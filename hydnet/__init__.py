"""hydnet simulates hydrostatic bearings and the oil circuit that feeds them.

The public interface is what this module lists, with the classes of `hydnet.parts`, the kinds and field types of
`hydnet.units` and the closed forms of `hydnet.design`. Each name is imported when first used, so that the command
line starts at once.
"""

import importlib
from typing import Any

__version__ = "0.3.0"

_HOMES = {
    "AccumulatorStudy": "studies.kinds.accumulator",
    "Brief": "briefs",
    "Check": "scenario.scenario",
    "Comparison": "fitting.comparison",
    "Design": "briefs",
    "Event": "scenario.scenario",
    "Fit": "fitting.estimation",
    "Follow": "scenario.follow",
    "HydnetError": "errors",
    "InputError": "errors",
    "Log": "scenario.log",
    "Model": "network.model",
    "OperatingPoint": "analysis.steady.operating_point",
    "OptimumStudy": "studies.kinds.optimum",
    "PumpStudy": "studies.kinds.pump",
    "RegulatorStudy": "studies.kinds.regulator",
    "Result": "analysis.transient.result",
    "RunStore": "files.run_store",
    "Scenario": "scenario.scenario",
    "SizeStudy": "studies.kinds.size",
    "SolveError": "errors",
    "SweepStudy": "studies.kinds.sweep",
    "ToleranceStudy": "studies.kinds.tolerance",
    "compare": "fitting.comparison",
    "fit": "fitting.estimation",
    "linearize": "analysis.linear.state_space",
    "load_brief": "files.briefs",
    "load_log": "files.logs",
    "load_model": "files.models",
    "load_scenario": "files.scenarios",
    "load_study": "files.studies",
    "simulate": "analysis.transient.simulation",
    "steady": "analysis.steady.operating_point",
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
