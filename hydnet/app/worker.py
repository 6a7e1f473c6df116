"""Work that runs beside the page, where only the latest request counts."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Progress = Callable[[float], None]
Found = TypeVar("Found")

_thread = ThreadPoolExecutor(1, "hydnet")
"""Several would only take turns, and keep the page waiting for its own."""


class Dropped(BaseException):
    """The work was cancelled, or overtaken. No handler of errors may take this for one."""


class Worker:
    """`share` tells how much of the work under way is done, and is None while there is none."""

    def __init__(self) -> None:
        self.share: float | None = None
        self._turn = 0

    def cancel(self) -> None:
        self._turn, self.share = self._turn + 1, None

    async def run(self, work: Callable[[Progress], Found]) -> Found:
        """Raises Dropped. The work stops at its next word of progress."""
        self.cancel()
        turn, self.share = self._turn, 0.0

        def progress(share: float) -> None:
            if turn != self._turn:
                raise Dropped
            self.share = share

        def start() -> Found:
            progress(0.0)
            return work(progress)

        try:
            return await asyncio.get_running_loop().run_in_executor(_thread, start)
        finally:
            progress(1.0)
            self.share = None
