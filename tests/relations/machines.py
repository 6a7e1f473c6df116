"""What the relations share."""

import re

import numpy as np

import hydnet
from tests.random_circuits import Machine

AGREE, WARNED = "agree", "a warning names the difference"


def tables_of(seed):
    """The machine, with its tables under the laws that its seed draws."""
    machine = Machine(seed)
    machine.tables["oil"]["film_heating"] = seed % 4 == 2
    machine.tables["laws"] = "handbook" if seed % 5 == 4 else "full"
    return machine


def parts_of_type(machine, *sorts):
    return [name for name, table in machine.tables.items() if isinstance(table, dict) and table.get("type") in sorts]


def without(machine, *sorts):
    """Its model, less the parts of these types."""
    gone = parts_of_type(machine, *sorts)
    return hydnet.Model.from_tables({name: table for name, table in machine.tables.items() if name not in gone})


def says(warnings, pattern):
    return any(re.search(pattern, text) for text in warnings)


def run_or_part(model, duration, steps, **keys):
    """The result as far as its budget of steps reaches; None if it cannot start."""
    solver = {"max_steps": steps, **keys.pop("solver", {})}
    try:
        return hydnet.simulate(hydnet.Scenario(model=model, duration=duration, solver=solver, **keys))
    except hydnet.SolveError as error:
        return error.partial


def swing(result, signal, start, end):
    """Half of what a signal goes to and fro between two times, beyond its drift."""
    values = result[signal][(start <= result.time) & (result.time <= end)]
    if len(values) < 2:
        return 0.0
    rise, fall = (np.max(sign * values - np.minimum.accumulate(sign * values)) for sign in (1, -1))
    return min(rise, fall) / 2
