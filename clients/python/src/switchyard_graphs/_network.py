"""What every type of input is turned into."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Callable, NamedTuple, Optional, Sequence

import numpy as np

from ._binary import Array, Graph, Header, encode
from ._errors import InputError

Build = Callable[[Array, Optional[Array], Optional[Array]], Any]


class Arrays(NamedTuple):
    """A sample as plain arrays. ``nodes[edges]`` has the edges' nodes."""

    edges: Array  # m × 2 places in nodes
    weights: Array | None
    layers: Array | None  # each edge's
    nodes: Array  # of objects
    kind: str  # undirected, directed or bipartite
    right: Array | None  # if bipartite, whether each node is on the right


@dataclass
class Reading:
    """How the caller wants an object read."""

    options: dict[str, Any]
    signs: bool

    def __getitem__(self, name: str) -> Any:
        return self.options.get(name)


@dataclass
class Network:
    """A graph whose nodes are places in the caller's own order."""

    kind: str
    nodes: Array
    ends: Array
    # Returns what turns a sample into the input's type, given the places
    # of the nodes that remain, or None for all.
    builder: Callable[[Optional[Array]], Build] | None = None
    right: Array | None = None
    weights: Array | None = None
    layers: Sequence[Any] | None = None  # each edge's
    read_labels: list[str] | None = None  # if the program gave them
    ordered: bool = True  # the caller knows the order of the nodes
    attribute: Callable[[str], Any] | None = None
    layer_named: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def sides(self) -> list[bool]:
        return [False] * len(self.nodes) if self.right is None \
            else list(self.right.tolist())

    @cached_property
    def own_labels(self) -> list[str] | None:
        """The nodes' texts, if they have ones that tell them apart."""
        labels = [text_of(node) or "" for node in self.nodes]
        distinct = len(set(zip(self.sides, labels))) == len(labels)
        return labels if distinct and all(labels) else None

    @cached_property
    def labels(self) -> list[str]:
        return self.read_labels or self.own_labels or [
            str(i) for i in range(len(self.nodes))]

    @cached_property
    def place_of_label(self) -> dict[tuple[bool, str], int]:
        return {key: i for i, key in enumerate(zip(self.sides, self.labels))}

    def place(self, right: bool, label: str) -> int:
        place = self.place_of_label.get((right, label))
        if place is None:  # the program spells some fractions in another way
            return self.place_of_label[right, repr(float(label))]
        return place

    def places(self, header: Header) -> Array:
        """Find each of the program's nodes among the caller's."""
        left = header.left if self.kind == "bipartite" else len(header.labels)
        return np.array([self.place(i >= left, label) for i, label
                         in enumerate(header.labels)], np.intp)

    def encode(self) -> bytes:
        layers = None
        if self.layers is not None and len(self.ends):
            self.layer_named, layers = categories(self.layers, "layer")
        return self.file(self.ends, self.weights, layers)

    def file(self, ends: Array, weights: Array | None = None,
             layers: Array | None = None, groups: Array | None = None,
             group_names: Sequence[str] = ()) -> bytes:
        """Encode edges or groups of these nodes, the left side first."""
        order = np.argsort(self.sides, kind="stable")
        header = Header(
            self.kind, [self.labels[i] for i in order.tolist()],
            0 if self.right is None else self.sides.count(False),
            weights is not None,
            () if layers is None else list(self.layer_named), group_names)
        graph: Graph = (np.argsort(order)[ends], weights, layers)
        return encode(header, graph, None if groups is None else groups[order])

    def as_arrays(self) -> Build:
        nodes, kind = self.nodes.copy(), self.kind
        right = None if self.right is None else self.right.copy()
        for shared in (nodes, right):
            if shared is not None:
                shared.setflags(write=False)
        return lambda ends, weights, layers: Arrays(
            ends, weights, layers, nodes, kind, right)


@dataclass
class Input:
    """One of a call's graphs: the file that stands for it, if it is no path,
    and a way to get its nodes from what the program says that it has read."""

    file: bytes | None
    read: Callable[[dict[str, Any]], Network] | None = None
    network: Network | None = None
    # Whether a file of groups or pairs can name its nodes.
    has_labels: bool = True
    flags: dict[str, Any] = field(default_factory=dict)


def from_header(header: Header) -> Network:
    """Return the nodes of a file, which only the program has read."""
    right = np.arange(len(header.labels)) >= header.left
    return Network(header.kind, objects(header.labels), pairs([], []),
                   right=right if header.kind == "bipartite" else None,
                   ordered=False)


def objects(values: Sequence[Any]) -> Array:
    """Make an array in which a tuple stays one element."""
    return np.fromiter(values, object, len(values))


def pairs(sources: Any, targets: Any) -> Array:
    return np.array([sources, targets], np.intp).T


def text_of(node: Any) -> str | None:
    """Spell a whole number or text as a file would."""
    if isinstance(node, str):
        text = str.__str__(node)
        if text.isascii() and len(text) < 1 << 16 and "\0" not in text:
            return text
        data = text.encode(errors="replace")
        fits = data.decode() == text and len(data) < 1 << 16
        return text if fits and "\0" not in text else None
    whole = isinstance(node, (int, np.integer)) or isinstance(
        node, (float, np.floating)) and float(node).is_integer()
    return str(int(node)) if whole and not isinstance(node, bool) else None


def is_missing(value: Any) -> bool:
    return value is None or type(value).__name__ in ("NAType", "NaTType") \
        or isinstance(value, (float, np.floating)) and bool(np.isnan(value))


def categories(values: Sequence[Any],
               what: str) -> tuple[dict[str, Any], Array]:
    """Return the distinct values by name, and each value's number."""
    number: dict[Any, int] = {}
    try:
        codes = [number.setdefault(value, len(number)) for value in values]
    except TypeError as error:
        raise InputError(f"a {what} must be a name: {error}") from None
    named: dict[str, Any] = {}
    for value in number:
        name = text_of(value) or str(value)
        if is_missing(value) or not text_of(name):
            raise InputError(f"a {what} is missing or unusable: {value!r}")
        if name in named:
            raise InputError(f"the {what}s {named[name]!r} and {value!r} "
                             f"are spelled alike")
        named[name] = value
    return named, np.array(codes)


def fitted(weights: Array, dtype: Any) -> Array:
    """Give weights the input's type, unless that would change them."""
    with np.errstate(invalid="ignore", over="ignore"):
        cast = weights.astype(dtype)
    if (cast == weights).all() or cast.dtype.kind == "f" and np.allclose(
            cast, weights, rtol=1e-6, atol=0) and (weights % 1).any():
        return cast
    return weights if (weights % 1).any() else weights.astype(np.int64)
