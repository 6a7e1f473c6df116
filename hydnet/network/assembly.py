"""The system of a model, shared between like models, and checked for motions that no bearing resists."""

from collections import OrderedDict
from collections.abc import Hashable, Iterator
from itertools import compress

import numpy as np
from scipy.linalg import null_space

from hydnet.errors import Fault, InputError, dotted, located
from hydnet.kernels.compiled_function import BUILDING
from hydnet.kernels.kernel import Evaluator, Setting
from hydnet.network.drafting import blueprint_of
from hydnet.network.model import Model
from hydnet.network.stored_ledger import digest
from hydnet.network.system import System
from hydnet.network.writing import write_ledger

_SYSTEMS_KEPT = 8
_systems: OrderedDict[Hashable, System] = OrderedDict()


def assemble(model: Model) -> System:
    """The system of a model. Models that differ only in their numbers share one, since it holds no numbers.

    The code of a user's own part can change at any time, so its equations are written anew, and join the key.
    """
    with BUILDING, located(model.file):
        blueprint = blueprint_of(model)
        ledger = write_ledger(blueprint) if blueprint.has_own_parts else None
        key = blueprint, ledger and digest(ledger)
        system = _systems.pop(key, None) or System(blueprint, ledger)
        _systems[key] = system
        if len(_systems) > _SYSTEMS_KEPT:
            _systems.popitem(last=False)
    # Not under the lock: a thread that is making a kernel's functions holds that of a cached property, and wants this.
    with located(model.file):
        if faults := list(_unresisted_motions(system, Setting(system.parameters_of(model)))):
            raise InputError(*faults)
    return system


def _unresisted_motions(system: System, setting: Setting) -> Iterator[Fault]:
    """A bearing can resist only a motion that changes the gap of one of its pockets. Likewise a spring."""
    ledger = system.ledger
    if not any(body.coordinates for body in ledger.bodies.values()):
        return
    gaps = Evaluator(system.kernel("gaps", lambda: [*(film.gap for film in ledger.films), *ledger.restraints]), setting)
    slopes = gaps.dense_jacobian(0.0, np.zeros(len(system.states))) / 1e-6
    index = {state.name: place for place, state in enumerate(system.states)}
    motions = [
        each.position.name for body in ledger.bodies.values() for each in body.coordinates if not each.is_elastic
    ]
    # The row of ones keeps the tolerance absolute: a lever of a nanometre resists nothing.
    felt = np.pad(slopes[:, [index[motion] for motion in motions]], ((0, 1), (0, 1)))
    felt[-1, -1] = 1.0
    loose = list(compress(motions, np.abs(null_space(felt, rcond=1e-9)[:-1]).max(axis=1, initial=0.0) > 1e-6))
    for name in ledger.bodies:
        if names := [motion.rpartition(".")[2] for motion in loose if motion.rpartition(".")[0] == name]:
            what = names[0] if len(names) == 1 else "a motion in " + " and ".join(names)
            yield Fault(dotted(name, "free"), f"no bearing resists {what}; add one, or take it out of free")
