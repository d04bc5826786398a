"""Graphs of NetworkX and igraph."""

from __future__ import annotations

import sys
from itertools import chain
from typing import Any

import numpy as np

from ._attributes import Attributes
from ._binary import Array
from ._errors import InputError, notify
from ._network import Build, Network, Reading, is_missing, objects, pairs


def from_networkx(g: Any, reading: Reading) -> Network:
    place = {node: i for i, node in enumerate(g)}
    edges = list(g.edges(data=True))
    net = Network("", objects(list(g)), pairs(
        [place[e[0]] for e in edges], [place[e[1]] for e in edges]))
    net.attribute = lambda name: [d.get(name) for d in g.nodes.values()]
    attributes = Attributes(
        net, reading, list(dict.fromkeys(k for e in edges for k in e[2])),
        lambda name: [e[2].get(name) for e in edges])
    step = _settle_kind(net, reading, g.is_directed(), "bipartite", "type")
    empty = g.__class__()
    if reading["layers"] is not None and not g.is_multigraph():
        nx = sys.modules["networkx"]  # a pair may come to be in two layers
        empty = nx.MultiDiGraph() if g.is_directed() else nx.MultiGraph()
    empty.graph.update(g.graph)
    empty.add_nodes_from(g.nodes(data=True))

    def builder(kept: Array | None) -> Build:
        bare = empty.copy()
        if kept is not None:
            bare.remove_nodes_from(np.delete(net.nodes, kept))

        def build(ends: Array, weights: Array | None,
                  layers: Array | None) -> Any:
            columns = net.nodes[ends.T[::step]].tolist()
            if data := attributes.of_sample(weights, layers):
                columns.append(
                    [dict(zip(data, row)) for row in zip(*data.values())])
            h = bare.copy()
            h.add_edges_from(zip(*columns))
            return h
        return build

    net.builder = builder
    return net


def from_igraph(g: Any, reading: Reading) -> Network:
    n, has = g.vcount(), g.vs.attributes()
    ends = np.fromiter(chain.from_iterable(g.get_edgelist()), np.intp)
    net = Network("", objects(range(n)), ends.reshape(-1, 2))
    net.attribute = lambda name: g.vs[name] if name in has else [None] * n
    attributes = Attributes(net, reading, g.es.attributes(), lambda k: g.es[k])
    step = _settle_kind(net, reading, g.is_directed(), "type", "bipartite")
    if "name" in has:
        if len(set(zip(net.sides, g.vs["name"]))) == n:
            net.nodes = objects(g.vs["name"])
        else:
            notify("some vertices share a name, so all go by their indices")
    empty = g.copy()
    empty.delete_edges(range(g.ecount()))
    for name in empty.es.attributes():
        del empty.es[name]

    def builder(kept: Array | None) -> Build:
        bare, index = empty.copy(), np.arange(n)
        if kept is not None:
            bare.delete_vertices(np.delete(index, kept).tolist())
            index[kept] = range(len(kept))

        def build(ends: Array, weights: Array | None,
                  layers: Array | None) -> Any:
            columns = (ends if kept is None else index[ends]).T[::step]
            h = bare.copy()
            # igraph makes a list of lists of an array. zip reuses one tuple.
            h.add_edges(zip(*map(memoryview, columns)))
            for name, values in attributes.of_sample(weights, layers).items():
                h.es[name] = values
            return h
        return build

    net.builder = builder
    return net


def _sides(net: Network, attribute: str, *, certain: bool) -> Array:
    """Return each node's side, or -1. Any two values are sides if every edge
    joins them, and 0 and 1 are so anyway if that is certain."""
    assert net.attribute
    values = net.attribute(attribute)
    if all(value is None for value in values):
        return np.full(len(values), -1)
    words = [str(value).lower() for value in values]
    spelled = {"0": 0, "0.0": 0, "false": 0, "1": 1, "1.0": 1, "true": 1}
    sides = np.array([spelled.get(word, -1) for word in words], int)
    if (sides < 0).all() and len(set(words)) == 2 and not any(
            map(is_missing, values)):
        sides = np.array([word != words[0] for word in words], int)
    elif certain:
        return sides
    start, end = sides[net.ends.T]
    return sides if (start != end).all() else np.full(len(values), -1)


def _settle_kind(net: Network, reading: Reading, directed: bool,
                 own: str, other: str) -> int:
    """Set the kind and sides. Return -1 if arcs run from right to left."""
    net.kind, asked = "directed" if directed else "undirected", reading["kind"]
    if asked not in (None, "bipartite", net.kind):
        raise InputError(f"the graph is {net.kind}: convert it first, if it "
                         f"is meant to be {asked}")
    if asked == net.kind:
        return 1
    attribute, sides = own, _sides(net, own, certain=True)
    if (sides < 0).any() and (_sides(net, other, certain=False) >= 0).all():
        attribute, sides = other, _sides(net, other, certain=False)
    start, end = sides[net.ends.T]
    if not len(sides) or (sides < 0).any():
        doubt = f"the nodes' {attribute!r} does not part them in two"
    elif (start == end).any():
        u, v = net.ends[np.argmax(start == end)]
        raise InputError(
            f"the edge from {net.nodes[u]!r} to {net.nodes[v]!r} joins two "
            f"nodes of one {attribute!r}; kind={net.kind!r} ignores the sides")
    elif directed and start.any() and end.any():
        doubt = "arcs run both ways between them"
    else:
        net.kind, net.right = "bipartite", sides == 1
        return -1 if directed and start.any() else 1
    if asked:
        raise InputError(f"the graph cannot have two sides, since {doubt}")
    if (sides >= 0).any():
        notify(f"ignored the sides, since {doubt}", "kind")
    return 1
