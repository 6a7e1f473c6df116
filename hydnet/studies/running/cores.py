"""This machine's cores: this process on one of them, and joblib's workers on the others.

A worker takes some seconds to import and assemble. This process runs jobs meanwhile and hands none to a worker
before that is ready, so a short study never waits for one.
"""

import os
import threading
import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import suppress
from itertools import islice
from multiprocessing import Pipe
from typing import Any

from hydnet.studies.cases.outcome import Outcome
from hydnet.studies.running.job import Job, prepare

WORKER_DIED = "the process that ran it died"

_WORTH_WORKERS = 3.0
"""Seconds of work after which workers are started: about what one takes to get up to speed."""
_MANY_RUNS = 100
"""For so many, workers are started at once."""
_QUEUED_SECONDS = 0.05
"""Of work in a worker's queue, so that it does not run dry while this process is busy."""
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"), "1")

Numbered = tuple[int, Job]


class Cores:
    def __init__(self, count: int | None, expected_runs: int) -> None:
        self._count, self._has_many_runs = count, expected_runs >= _MANY_RUNS
        self._executor: Any = None
        self._starting: list[Future[None]] = []
        self._seconds, self._runs = 0.0, 0

    def outcomes(self, jobs: Iterator[Numbered]) -> Iterator[tuple[Numbered, Outcome]]:
        """In the order in which they finish. Only a few jobs are drawn ahead."""
        waiting: deque[Numbered] = deque()
        running: dict[Future[Outcome], Numbered] = {}
        while True:
            workers = sum(future.done() and not future.exception() for future in self._starting)
            depth = 2 + min(int(_QUEUED_SECONDS * self._runs / (self._seconds or 1.0)), 14)
            waiting.extend(islice(jobs, max(0, (depth + 1) * (workers + 1) - len(waiting))))
            if not (waiting or running):
                return
            own = waiting.popleft() if waiting else None
            is_long = self._has_many_runs or self._seconds > _WORTH_WORKERS
            if waiting and is_long and self._executor is None and self._count != 1:
                self._start(waiting[0][1])
            # Towards the end, a job is better kept for this process than queued behind another.
            while waiting and len(running) < workers * min(depth, len(waiting)):
                running[self._submit(waiting[0][1])] = waiting[0]
                waiting.popleft()
            if own is not None:
                yield own, self._run_here(own[1])
            else:
                wait(running, return_when=FIRST_COMPLETED)
            yield from self._finished(running)

    def close(self) -> None:
        if self._executor is not None:
            queue = getattr(self._executor, "_call_queue", None)
            self._executor.shutdown(wait=True, kill_workers=True)
            # If the program ends while the queue's thread is still tidying up, loky warns of a leaked semaphore.
            if (feeder := getattr(queue, "_thread", None)) is not None:
                feeder.join(timeout=0.2)
        self._executor, self._starting = None, []

    def _start(self, job: Job) -> None:
        from joblib import cpu_count
        from joblib.externals.loky import ProcessPoolExecutor

        self._count = min(self._count or cpu_count(), cpu_count())
        if self._count > 1:
            self._lifeline = Pipe(duplex=False)
            self._executor = ProcessPoolExecutor(
                self._count - 1, env=_ONE_THREAD, initializer=_end_with, initargs=self._lifeline[:1]
            )
            self._starting = [self._executor.submit(prepare, job.packed_case.pickled) for _ in range(self._count - 1)]

    def _submit(self, job: Job) -> "Future[Outcome]":
        try:
            return self._executor.submit(*job.for_worker())
        except BrokenExecutor as error:
            failed: Future[Outcome] = Future()
            failed.set_exception(error)
            return failed

    def _run_here(self, job: Job) -> Outcome:
        started = time.perf_counter()
        outcome = job.run_here()
        self._seconds, self._runs = self._seconds + time.perf_counter() - started, self._runs + 1
        return outcome

    def _finished(self, running: dict[Future[Outcome], Numbered]) -> Iterator[tuple[Numbered, Outcome]]:
        for future in [future for future in running if future.done() and not future.exception()]:
            yield running.pop(future), future.result()
        if any(future.done() and future.exception() for future in running):
            # One worker's death takes down all. Alone, each job shows whether it was the cause.
            suspects = list(running.values())
            running.clear()
            self.close()
            for suspect in suspects:
                yield suspect, self._run_apart(suspect[1])

    def _run_apart(self, job: Job) -> Outcome:
        if self._executor is None:
            self._start(job)
        try:
            return self._submit(job).result()
        except BrokenExecutor:
            self.close()
            return Outcome(error=WORKER_DIED)


def _end_with(lifeline: Any) -> None:
    """In a worker. Only the study holds the other end of this pipe, so it closes even if that is killed."""

    def wait_for_the_end() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    threading.Thread(target=wait_for_the_end, daemon=True).start()
