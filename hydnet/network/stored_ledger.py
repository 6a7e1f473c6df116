"""A ledger as bytes, for the cache. Its expressions are stored as one graph, so that they still share their terms."""

import hashlib
import io
import pickle
from dataclasses import replace
from itertools import accumulate
from typing import Any

import casadi as ca

from hydnet.kernels.kernel import column
from hydnet.parts.base.ledger import Ledger


class _Packer(pickle.Pickler):
    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self.expressions: list[Any] = []
        self._numbers: dict[int, int] = {}

    def persistent_id(self, value: Any) -> int | None:
        if not isinstance(value, ca.SX):
            return None
        # What is one object now must be one again.
        if (number := self._numbers.setdefault(id(value), len(self.expressions))) == len(self.expressions):
            self.expressions.append(value)
        return number


def packed(ledger: Ledger) -> tuple[bytes, str, list[int]]:
    """All of a ledger that is closed, but for the actions that it had put off, which are done."""
    file, serializer = io.BytesIO(), ca.StringSerializer()
    (packer := _Packer(file)).dump(replace(ledger, deferred=[]))
    serializer.pack(column(packer.expressions))
    return file.getvalue(), serializer.encode(), [0, *accumulate(each.size1() for each in packer.expressions)]


def digest(ledger: Ledger) -> str:
    """Of its equations and all their names and texts. It is the same in every process."""
    packer = _Packer(file := io.BytesIO())
    packer.fast = True
    fields = {name: sorted(map(str, v)) if isinstance(v, set | frozenset) else v for name, v in vars(ledger).items()}
    # The oil's table and the bodies only serve to write the equations.
    packer.dump(fields | dict.fromkeys(("deferred", "oil", "bodies")))
    (serializer := ca.StringSerializer()).pack(column(packer.expressions))
    return hashlib.sha256(file.getvalue() + serializer.encode().encode()).hexdigest()


def unpacked(stored: tuple[bytes, str, list[int]]) -> Ledger:
    content, graph, edges = stored
    expressions = ca.vertsplit(ca.StringDeserializer(graph).unpack(), edges)

    class Unpacker(pickle.Unpickler):
        def persistent_load(self, number: int) -> Any:
            return expressions[number]

    return Unpacker(io.BytesIO(content)).load()
