"""After other models and random edits, with the cache; against a fresh process without it. All JSON must agree."""

import json
import multiprocessing
import os
import random
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from itertools import groupby
from unittest import mock

import hydnet
from hydnet import cache
from hydnet.facade import internals
from hydnet.network import assembly
from hydnet.tables.nesting import flattened
from tests.relations.machines import AGREE, tables_of

_FEW_STEPS, _EDITED = 150, 0.2


def history(seed):
    machine, draw = tables_of(seed), random.Random(f"edits {seed}")
    try:
        versions = [machine.tables, _edited(machine.tables, draw)]
    except hydnet.InputError:
        return "does not apply: bad input"
    before, last = draw.sample(versions, 2)
    scenario = {"duration": machine.duration, "events": machine.events()} if seed % 8 == 0 else None
    with _fresh_process() as process, tempfile.TemporaryDirectory() as folder:
        expected = process.submit(answer, last, scenario).result()
        with mock.patch.dict(os.environ, {cache.FOLDER: folder}):
            assembly._systems.clear()
            answer(before, None)
            # As the next command would; else, as the same program would.
            if draw.random() < 0.3:
                assembly._systems.clear()
            found = answer(last, scenario)
    differing = {key: (found.get(key), expected.get(key)) for key in found | expected}
    differing = {key: pair for key, pair in differing.items() if json.dumps(pair[0]) != json.dumps(pair[1])}
    assert not differing, f"after another model, and afresh: {dict(list(differing.items())[:3])}"
    return AGREE


def answer(tables, scenario):
    """What `steady` or `run` prints with --json, or its error. The comparison of the laws is only `steady` again."""
    try:
        model = hydnet.Model.from_tables(tables)
        if scenario is None:
            point = hydnet.steady(model)
            return dict(point) | {"warnings": point.warnings, "assumed": internals(model).assumed}
        return flattened(
            hydnet.simulate(hydnet.Scenario(model=model, solver={"max_steps": _FEW_STEPS}, **scenario)).summary()
        )
    except hydnet.HydnetError as error:
        return {"error": str(error)} | (flattened(error.partial.summary()) if getattr(error, "partial", None) else {})


def _edited(tables, draw):
    """Edits that leave the machine's shape alone, since those are the ones that a key can overlook.

    Some keys that had their default are written out, some pockets get a value of their own, and some numbers change.
    """
    model = hydnet.Model.from_tables(tables)
    for _, own in groupby(internals(model).parameters.items(), key=lambda item: item[0].partition(".")[0]):
        chosen = [(name, each.value) for name, each in own if each.symbolic and draw.random() < _EDITED]
        changes = {name: value * draw.choice((1.0, 1.0, draw.uniform(0.98, 1.02))) for name, value in chosen}
        model = _with_most_of(model, changes)
    return internals(model).tables


def _with_most_of(model, changes):
    """Those that the model takes without a change of shape."""
    with suppress(hydnet.InputError):
        if _shape(changed := model.with_changes(changes)) == _shape(model):
            return changed
    if len(changes) == 1:
        return model
    items = list(changes.items())
    return _with_most_of(_with_most_of(model, dict(items[::2])), dict(items[1::2]))


def _shape(model):
    return {name: getattr(entry, "symbolic", entry) for name, entry in internals(model).entries.items()}


def _fresh_process():
    """It has imported hydnet, and has never seen a model."""
    can_fork = "forkserver" in multiprocessing.get_all_start_methods()
    context = multiprocessing.get_context("forkserver" if can_fork else "spawn")
    if can_fork:
        context.set_forkserver_preload(["tests.relations.imports"])
    return ProcessPoolExecutor(1, context)
