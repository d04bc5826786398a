"""Samples, as they are made."""

from __future__ import annotations

import operator
from itertools import starmap
from typing import Any, Generator, Iterable, Iterator

import numpy as np

from ._binary import decode_graphs, decode_header
from ._network import objects
from ._request import File, Request
from ._service import Message


class Samples(Iterator[Any]):
    """An iterator of samples, whose work starts at the first ``next``.

    ``seed`` is the seed in use. The work stops on ``close()``, at the end
    of a with block, or when the iterator is dropped.
    """

    def __init__(self, samples: Generator[Any, None, None], n: int,
                 seed: int) -> None:
        self._samples, self.n, self.seed = samples, n, seed

    def __next__(self) -> Any:
        return next(self._samples)

    def close(self) -> None:
        self._samples.close()

    def __enter__(self) -> Samples:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Samples(n={self.n}, seed={self.seed})"


def sample(g: Any, n: int = 1, *, seed: int | None = None,
           keep: str | Iterable[str] | None = None, weights: str | None = None,
           groups: Any = None, forbid: Any = None, layers: Any = None,
           kind: str | None = None, arrays: bool = False,
           folder: File | None = None, access: File | None = None,
           progress: bool = True, **options: Any) -> Samples:
    """Iterate over n uniform random simple graphs with the degrees of g.

    They are the null hypothesis that g is no more likely than any other
    graph that the model allows. ``compare`` tests it.

    g: a NetworkX or igraph graph, a NumPy or SciPy matrix, a pandas or
        polars table, a list of edges or a path. Samples have the same type,
        and are Arrays for a path.
    seed: decides every random choice. By default it is the folder's, or
        else drawn. The iterator's ``seed`` has it.
    keep: more to keep: connected, mutual, joint-degrees, group-edges, signs,
        layer-overlap.
    weights: their model: strength-rewire, shuffle, out-strength, strength or
        counts.
    groups: a node attribute's name, a mapping, a list of sets of nodes, or a
        group for each node.
    forbid: pairs of nodes that may never be edges, a graph of them or a mask.
    layers: the attribute or column of each edge's type.
    kind: undirected, directed or bipartite, where g does not say.
    arrays: give Arrays, whatever the type of g.
    folder: keeps the run, so that the same call resumes or extends it.
    access: a cluster's access file.
    progress: show that of long work, on standard error.
    options: weight (the attribute or column; None for no weights), and the
        command's other flags: sign_column, null, chain, supersteps, exact_p,
        density, min_weight, merge, missing, largest_component, threads,
        memory, checkpoint_every, input_format, columns, and those for a file.
    """
    for name in options.keys() & {"pairs", "transpose"}:
        raise TypeError(f"{name}= is for compare")
    n = operator.index(n)
    request = Request(
        {"graph": g}, dict(options, weights=weights, groups=groups,
                           forbid=forbid, layers=layers, kind=kind),
        n=n, seed=seed, keep=keep, folder=folder, access=access,
        progress=progress)
    return Samples(_drawn(request, n, arrays), n, request.seed)


class Decoder:
    """Turns the samples of one graph into the caller's type."""

    def __init__(self, request: Request, graph: Message, arrays: bool) -> None:
        self.network = net = request.network(graph)
        self._header = decode_header(graph.body)
        self.places = net.places(self._header)
        kept = np.sort(self.places) if request.flags["largest_component"] \
            else None
        self._build = net.builder(kept) if net.builder and not arrays \
            else net.as_arrays()
        self._layers = objects([net.layer_named.get(name, name)
                                for name in self._header.layers])

    def graphs(self, samples: Message) -> Iterator[Any]:
        found = decode_graphs(self._header, samples.body, self.places)
        if len(self._layers):
            found = ((ends, weights, self._layers[layers])
                     for ends, weights, layers in found)
        return starmap(self._build, found)


def _drawn(request: Request, n: int,
           arrays: bool) -> Generator[Any, None, None]:
    flags = {"format": "binary", "output": request.folder}
    with request.start("sample", flags) as call:
        decoder = Decoder(request, request.receive(call), arrays)
        while n:
            samples = request.receive(call)
            n -= samples.fields["count"]
            if n:
                call.send("more", {})
            else:  # a caller who stops at the last sample misses no notice
                request.receive(call)
            yield from decoder.graphs(samples)
