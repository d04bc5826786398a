"""The binary format of docs/formats.md."""

from __future__ import annotations

import struct
from dataclasses import dataclass
from typing import IO, Any, Iterator, Optional, Sequence, Tuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
# A graph is its m × 2 ends, its weights and its layers.
Graph = Tuple[Array, Optional[Array], Optional[Array]]

KINDS = ("undirected", "directed", "bipartite")
_SIGNATURE = b"\x89SYB\r\n\x1a\n"
_HEAD = struct.Struct("<8s8q")
_BATCH = 1 << 18  # bytes of small graphs that are decoded together


@dataclass
class Header:
    kind: str
    labels: Sequence[str]
    left: int = 0
    weighted: bool = False
    layers: Sequence[str] = ()
    groups: Sequence[str] = ()


def encode(h: Header, graph: Graph, groups: Array | None = None) -> bytes:
    ends, weights, layers = graph
    text = "\0".join([*h.labels, *h.layers, *h.groups, ""]).encode()
    head = _HEAD.pack(_SIGNATURE, 1, KINDS.index(h.kind), len(h.labels),
                      h.left, h.weighted, len(h.layers), len(h.groups),
                      len(text))
    parts = [(groups, "<i4"), (np.array(len(ends)), "<i8"), (ends.T, "<i4"),
             (layers, "<i4"), (weights, "<f8")]
    return b"".join([head, text] + [
        part.astype(dtype).tobytes()
        for part, dtype in parts if part is not None])


class Reader:
    """Reads a stream, and raises EOFError where it is cut short."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, self._data = stream, bytearray()
        (signature, version, kind, nodes, left, weighted, layers, _,
         size) = _HEAD.unpack(self._take(_HEAD.size))
        if (signature, version) != (_SIGNATURE, 1):
            raise EOFError
        names = self._take(size).decode().split("\0")
        self.header = Header(KINDS[kind], names[:nodes], left, bool(weighted),
                             names[nodes:nodes + layers])

    def _fill(self, size: int) -> None:
        while len(self._data) < size:
            more = self._stream.read(_BATCH)
            if not more:
                raise EOFError
            self._data += more

    def _take(self, size: int) -> bytearray:
        self._fill(size)
        taken = self._data[:size]
        del self._data[:size]
        return taken

    def batch(self, places: Array) -> tuple[int, Iterator[Graph]]:
        """Return the next graphs: at least one, and all of its size that
        have arrived. Node i of the header becomes places[i]."""
        h = self.header
        self._fill(8)
        m = int.from_bytes(self._data[:8], "little")
        layers_at = 8 + 8 * m
        weights_at = layers_at + 4 * m * bool(h.layers)
        size = weights_at + 8 * m * h.weighted
        self._fill(size)
        count = len(self._data) // size
        sizes: Array = np.ndarray(count, "<i8", self._data, strides=size)
        count = int(np.argmax(sizes != m)) or count
        del sizes  # a view would keep the buffer from shrinking
        data = self._take(count * size)

        def column(dtype: str, at: int) -> Array:
            step = np.dtype(dtype).itemsize
            return np.ndarray((count, m), dtype, data, at, (size, step))

        ends = np.empty((count, 2, m), places.dtype)
        ends[:, 0] = places.take(column("<i4", 8))
        ends[:, 1] = places.take(column("<i4", 8 + 4 * m))
        none: Any = [None] * count
        return count, zip(
            ends.transpose(0, 2, 1),
            column("<f8", weights_at).copy() if h.weighted else none,
            column("<i4", layers_at) if h.layers else none)
