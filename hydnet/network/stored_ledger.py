"""A ledger as bytes, for the cache. Its expressions are stored as one graph, so that they still share their terms."""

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

    def persistent_id(self, value: Any) -> int | None:
        if not isinstance(value, ca.SX):
            return None
        self.expressions.append(value)
        return len(self.expressions) - 1


def packed(ledger: Ledger) -> tuple[bytes, str, list[int]]:
    """Of a ledger that is closed, so that what was only needed to write it is left out."""
    bodies = {name: replace(body, pushes=[], bases=[]) for name, body in ledger.bodies.items()}
    file, serializer = io.BytesIO(), ca.StringSerializer()
    (packer := _Packer(file)).dump(replace(ledger, deferred=[], bodies=bodies))
    serializer.pack(column(packer.expressions))
    return file.getvalue(), serializer.encode(), [0, *accumulate(each.size1() for each in packer.expressions)]


def unpacked(stored: tuple[bytes, str, list[int]]) -> Ledger:
    content, graph, edges = stored
    expressions = ca.vertsplit(ca.StringDeserializer(graph).unpack(), edges)

    class Unpacker(pickle.Unpickler):
        def persistent_load(self, number: int) -> Any:
            return expressions[number]

    return Unpacker(io.BytesIO(content)).load()
