"""The files of groups=, forbid= and pairs=, from the caller's own nodes."""

from __future__ import annotations

from typing import Any, Hashable

import numpy as np

from ._errors import InputError, notify
from ._frames import named_ends
from ._network import Network, categories, is_missing, pairs, text_of

# A file, and what it says whatever the order of the nodes.
File = tuple[bytes, Hashable]


class _Index:
    """Finds the caller's nodes. Those of a file go by their text."""

    def __init__(self, net: Network) -> None:
        self.by_text = net.builder is None
        self.place = {key: i for i, key in enumerate(
            zip(net.sides, net.nodes))}
        self.ambiguous = len(set(net.nodes)) < len(net.nodes)

    def key(self, node: Any) -> Any:
        return self.by_text and text_of(node) or node

    def find(self, pair: Any, sides: tuple[bool, bool]) -> list[int] | None:
        ends = [self.place.get((side, self.key(node)), -1)
                for side, node in zip(sides, pair)]
        return None if -1 in ends else ends

    def across(self, pair: Any) -> list[int] | None:
        return self.find(pair, (False, True)) or (
            None if self.ambiguous else self.find(pair[::-1], (False, True)))


def groups_file(net: Network, groups: Any) -> File:
    if isinstance(groups, str):
        assert net.attribute
        values = list(net.attribute(groups))
        if all(value is None for value in values):
            raise InputError(f"groups=: no node has the attribute {groups!r}; "
                             f"give a file as a pathlib.Path")
    elif hasattr(groups, "items"):
        index = _Index(net)
        if index.ambiguous:
            raise InputError("both sides have the same labels, so groups= "
                             "cannot be a mapping: list the rows' groups and "
                             "then the columns', or give the sides other "
                             "labels")
        given = {index.key(node): group for node, group in groups.items()}
        if len(given) < len(groups):
            raise InputError("groups= names a node twice")
        values = [given.get(node) for node in net.nodes]
    elif not net.ordered or isinstance(groups, (set, frozenset)):
        raise InputError("groups= must be a mapping from node to group, "
                         "as there is no order to go by")
    elif len(values := list(groups)) != len(net.nodes):
        raise InputError(f"groups= has {len(values)} values, and the graph "
                         f"has {len(net.nodes)} nodes")
    for node, value in zip(net.nodes, values):
        if is_missing(value):
            raise InputError(f"groups= gives the node {node!r} no group")
    named, codes = categories(values, "group")
    names = list(named)
    return (net.file(pairs([], []), groups=codes, group_names=names),
            frozenset(zip(net.sides, net.labels, (names[c] for c in codes))))


def listed(value: Any, what: str) -> tuple[list[tuple[Any, ...]], bool]:
    """Return pairs, and whether they are said to be a row and a column."""
    across = False
    if hasattr(value, "columns"):
        across = {"row", "column"} <= set(value.columns)
        ends = ["row", "column"] if across else named_ends(value)
        value = zip(*(value[name].tolist() for name in ends or value.columns))
    elif hasattr(value, "get_edgelist"):
        names = value.vs["name"] if "name" in value.vs.attributes() \
            else range(value.vcount())
        value = [(names[u], names[v]) for u, v in value.get_edgelist()]
    elif callable(getattr(value, "edges", None)):
        value = value.edges()
    found = []
    for pair in value:
        if isinstance(pair, (str, bytes)) or not hasattr(pair, "__len__") or \
                hasattr(pair, "nnz") or len(pair) != 2 or any(
                    isinstance(node, np.bool_) for node in pair):
            raise InputError(f"{what}= must list pairs of nodes, and has "
                             f"{pair!r}; numpy.argwhere lists a mask's")
        found.append(tuple(pair))
    return found, across


def forbid_file(net: Network, given: list[tuple[Any, ...]]) -> File:
    index = _Index(net)
    found = [index.across(pair) if net.right is not None
             else index.find(pair, (False, False)) for pair in given]
    if strangers := [pair for pair, ends in zip(given, found) if not ends]:
        if len(strangers) == len(given):
            raise InputError(f"forbid= has no pair, such as {given[0]!r}, "
                             f"that could be an edge of the graph")
        notify(f"forbid=: ignored {len(strangers):,} of the pairs, such as "
               f"{strangers[0]!r}, which could be no edge of the graph")
    return _edges(net, [ends for ends in found if ends])


def pairs_file(net: Network, given: list[tuple[Any, ...]], across: bool,
               transpose: bool) -> File:
    index, two = _Index(net), net.right is not None
    found = [index.find(pair, (two and transpose,) * 2) for pair in given]
    if two:
        crossing = [index.across(pair) for pair in given]
        if across or found.count(None) > crossing.count(None):
            found = crossing
        elif all(found) and all(crossing):
            notify("pairs=: both sides have these labels, which were read as "
                   "pairs of one side; for a row and a column, pass a data "
                   "frame with the columns 'row' and 'column'")
    if None in found:
        raise InputError(
            f"pairs=: {given[found.index(None)]!r} is not a pair of the "
            f"graph's nodes" + two * "; all must be of two rows, of two "
            "columns with transpose=True, or of a row and a column")
    return _edges(net, [ends for ends in found if ends])


def _edges(net: Network, ends: list[list[int]]) -> File:
    return (net.file(np.array(ends, np.intp).reshape(-1, 2)),
            tuple((net.sides[i], net.labels[i]) for e in ends for i in e))
