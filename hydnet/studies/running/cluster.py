"""A dask.distributed cluster. Its workers need the same hydnet, and none of the study's files."""

import pickle
import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from hydnet import __version__
from hydnet.errors import InputError, SolveError
from hydnet.studies.cases.outcome import Outcome
from hydnet.studies.running.cores import WORKER_DIED, Numbered

CONNECTING = 10.0
"""Seconds within which the scheduler must answer."""
WITHOUT_WORKERS = 120.0
"""Seconds for which a study waits while the cluster has no worker."""

_AHEAD = 4
"""Jobs in flight to each thread of the cluster."""
_LOOK_EVERY = 1.0


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError.at("cluster", "this needs dask; add it with pip install 'hydnet[cluster]'") from None
        self._address = address
        try:
            self._client = Client(address, timeout=CONNECTING, set_as_default=False)
        except (OSError, ValueError) as error:
            fix = "start one with `dask scheduler`, and give the address that it prints"
            raise InputError.at("cluster", f"no scheduler answers at {address} ({error}); {fix}") from None
        self._threads, self._looked, self._last_staffed = 0, -_LOOK_EVERY, time.monotonic()

    def outcomes(self, jobs: Iterator[Numbered]) -> Iterator[tuple[Numbered, Outcome]]:
        """In the order in which they finish. The scheduler hands the jobs of a worker that dies to another."""
        running: dict[Any, tuple[Any, Numbered]] = {}
        finished: SimpleQueue[str] = SimpleQueue()
        self._last_staffed = time.monotonic()
        while True:
            for numbered in islice(jobs, max(0, _AHEAD * max(self._capacity(), 1) - len(running))):
                future = self._client.submit(
                    _on_worker(), __version__, pickle.dumps(numbered[1].for_worker()), pure=False
                )
                running[future.key] = future, numbered
                future.add_done_callback(lambda done: finished.put(done.key))
            if not running:
                return
            with suppress(Empty):
                future, numbered = running.pop(finished.get(timeout=_LOOK_EVERY))
                yield numbered, self._outcome(future)

    def close(self) -> None:
        self._client.close()

    def _capacity(self) -> int:
        now = time.monotonic()
        if now - self._looked > _LOOK_EVERY:
            try:
                self._threads, self._looked = sum(self._client.nthreads().values()), now
            except Exception as error:
                raise self._lost(error) from None
        if self._threads:
            self._last_staffed = now
        elif now - self._last_staffed > WITHOUT_WORKERS:
            fix = f"start some with `dask worker {self._address}`"
            raise SolveError(f"the cluster has had no worker for {WITHOUT_WORKERS:g} s; {fix}")
        return self._threads

    def _outcome(self, future: Any) -> Outcome:
        from distributed import KilledWorker

        try:
            return future.result()
        except KilledWorker:
            return Outcome(error=WORKER_DIED)
        except ImportError as error:
            fix = f"install hydnet {__version__}, and any module with parts of your own, on every worker"
            raise InputError.at("cluster", f"a worker cannot run this study ({error}); {fix}") from None
        except Exception as error:
            raise self._lost(error) from None

    def _lost(self, error: Exception) -> SolveError:
        return SolveError(f"the cluster at {self._address} failed: {type(error).__name__}: {error}")


def _on_worker() -> Any:
    """A function that travels by value, so that it can tell a worker with another hydnet from its own."""

    def hydnet_run(version: str, pickled: bytes) -> Any:
        import pickle

        import hydnet

        # Another version may lack what the job is made of, so that is unpacked only now.
        if hydnet.__version__ != version:
            raise ImportError(f"it has hydnet {hydnet.__version__}, and this computer has {version}")
        from threadpoolctl import threadpool_limits

        function, *arguments = pickle.loads(pickled)
        with threadpool_limits(1):
            return function(*arguments)

    return hydnet_run
