"""One run, packed so that any process can do it without the study's files."""

import hashlib
import pickle
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from hydnet.errors import HydnetError
from hydnet.parts.base.part import PART_TYPES
from hydnet.studies.cases.case import Case
from hydnet.studies.cases.outcome import Outcome
from hydnet.studies.cases.variation import Variation


class PackedCase:
    """A case, with what is worked out once for all its runs."""

    def __init__(self, case: Case) -> None:
        self.case = case

    @cached_property
    def fingerprint(self) -> str:
        return self.case.fingerprint()

    @cached_property
    def pickled(self) -> bytes:
        """Parts defined in the user's script travel along."""
        import cloudpickle

        return cloudpickle.dumps(self.case)


@dataclass(frozen=True)
class Job:
    packed_case: PackedCase
    variation: Variation
    metrics: tuple[str, ...] = ()

    @cached_property
    def key(self) -> str:
        inputs = self.packed_case.fingerprint, self.variation, self.metrics, self._own_code()
        return hashlib.sha256(repr(inputs).encode()).hexdigest()

    def _own_code(self) -> str:
        """Of the varied case, since a variation may take other code, or bring in a part of the user's own."""
        if all(part.__module__.startswith("hydnet.") for part in PART_TYPES.values()):
            return ""
        try:
            return self.variation.applied(self.packed_case.case).own_code()
        except Exception as error:  # The run will end in the same way, and say so.
            return repr(error)

    def run_here(self) -> Outcome:
        return _outcome(self.packed_case.case, self.variation, self.metrics)

    def for_worker(self) -> tuple[Any, ...]:
        """The function for another process to call, and its arguments."""
        return _run_packed, self.packed_case.pickled, self.variation, self.metrics


def prepare(packed: bytes) -> None:
    """Get a worker ready: its imports done and the system assembled."""
    _unpacked(packed).verify()


def _run_packed(packed: bytes, variation: Variation, metrics: tuple[str, ...]) -> Outcome:
    return _outcome(_unpacked(packed), variation, metrics)


@lru_cache(maxsize=32)
def _unpacked(packed: bytes) -> Case:
    return pickle.loads(packed)


def _outcome(case: Case, variation: Variation, metrics: tuple[str, ...]) -> Outcome:
    """Whatever goes wrong in one run, the study goes on."""
    try:
        return variation.applied(case).run(metrics)
    except HydnetError as error:
        return Outcome(error="; ".join(str(error).splitlines()))
    except Exception as error:
        return Outcome(error=f"{type(error).__name__}: {error}")
