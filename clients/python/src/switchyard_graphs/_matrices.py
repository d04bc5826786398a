"""Matrices of NumPy and SciPy, read by the command's rules."""

from __future__ import annotations

import sys
from typing import Any, Callable, Sequence

import numpy as np

from ._binary import Array
from ._errors import InputError, notify
from ._network import (Build, Network, Reading, fitted, objects, pairs)

# Makes a matrix of the rows, the columns and the values of its cells.
Fill = Callable[[Array, Array, Any], Any]


def could_be_edges(a: Array) -> bool:
    """Whether the first two columns could be nodes, and not just cells."""
    ends = a[:, :2].astype(float)
    ends = ends[~np.isnan(ends)]
    hollow = a.shape == (3, 3) and not a.diagonal().any()
    return a.shape[1] > 1 and not hollow and bool(
        np.isfinite(ends).all() and (ends % 1 == 0).all()
        and ((ends != 0) & (ends != 1)).any())


def from_array(g: Any, reading: Reading) -> Network:
    if g.ndim != 2:
        raise InputError(f"a matrix has 2 dimensions, and this has {g.ndim}")
    if reading["input_format"] == "edgelist":
        return _from_edge_array(np.asarray(g), reading)
    _check_numbers(g.dtype)
    masked = hasattr(g, "mask")
    a = np.asarray(g.astype(float).filled(np.nan) if masked else g)
    if reading["input_format"] is None and any(
            b.shape[1] <= 3 and could_be_edges(b) for b in (
                [a] if a.shape[1] <= min(3, len(a)) else [a, a.T])):
        raise InputError(
            f"this {a.shape[0]}×{a.shape[1]} array could be a matrix or a "
            f"list of edges: pass input_format='matrix' or 'edgelist'")
    fill = dense(a.shape, g.dtype)
    return from_cells(a.shape, *cells_of(a), reading, (
        lambda *cells: np.asmatrix(fill(*cells))
    ) if isinstance(g, np.matrix) else fill)


def from_sparse(g: Any, reading: Reading) -> Network:
    _check_numbers(g.dtype)
    if len(g.shape) != 2 or reading["input_format"] == "edgelist":
        raise InputError("a sparse array must be a matrix")
    cells = g.tocoo(copy=True)
    cells.sum_duplicates()
    cells.eliminate_zeros()
    kind, shape, dtype = type(g), g.shape, g.dtype

    def fill(rows: Array, columns: Array, weights: Any) -> Any:
        values = np.ones(len(rows), dtype) if weights is None \
            else fitted(weights, dtype)
        return kind(sys.modules["scipy.sparse"].coo_matrix(
            (values, (rows, columns)), shape))

    return from_cells(shape, pairs(cells.row, cells.col), cells.data, reading,
                      fill)


def _check_numbers(dtype: Any) -> None:
    if dtype.kind not in "biuf":
        raise InputError(f"a matrix must hold real numbers, not {dtype}; for "
                         f"a list of edges pass input_format='edgelist'")


def cells_of(a: Array) -> tuple[Array, Array]:
    rows, columns = np.nonzero(a)
    return pairs(rows, columns), a[rows, columns]


def dense(shape: tuple[int, ...], dtype: Any) -> Fill:
    def fill(rows: Array, columns: Array, weights: Any) -> Array:
        values: Any = 1 if weights is None else fitted(weights, dtype)
        a = np.zeros(shape, dtype if weights is None else values.dtype)
        a[rows, columns] = values
        return a
    return fill


def from_cells(shape: tuple[int, ...], ends: Array, values: Array,
               reading: Reading, fill: Fill,
               labels: Sequence[Sequence[Any]] | None = None) -> Network:
    """Read the cells that are not 0. Labels are one list if the rows and
    the columns are the same nodes, and otherwise two."""
    for name in ("layers", "weight", "columns"):
        if reading[name] is not None:
            raise InputError(f"{name}= does not apply to a matrix")
    (height, width), kind = shape, reading["kind"]
    two = kind == "bipartite" or (
        len(labels) == 2 if labels else height != width)
    if two and kind not in (None, "bipartite"):
        raise InputError(f"a matrix of {height} rows and {width} columns "
                         f"that are not the same nodes cannot be {kind}")
    ends, values = _without_gaps(ends, values.astype(float), two, reading)
    if two:
        kind, ends = "bipartite", ends + [0, height]
    elif kind != "directed":
        kind, ends, values = _fold(ends, values, height, reading)
    sides = labels or [range(height), range(width)][:1 + two]

    def build(ends: Array, weights: Array | None, _: Array | None) -> Any:
        if kind != "undirected":
            return fill(ends[:, 0], ends[:, 1] - height * two, weights)
        return fill(ends.T.ravel(), ends.T[::-1].ravel(),
                    None if weights is None else np.tile(weights, 2))

    return Network(
        kind, objects([node for side in sides for node in side]), ends,
        lambda _: build, np.arange(height + width) >= height if two else None,
        values, numbered=not labels)


def _without_gaps(ends: Array, values: Array, two: bool,
                  reading: Reading) -> tuple[Array, Array]:
    missing, gaps = reading["missing"], np.isnan(values)
    if missing is None and np.isinf(
            values[two | (ends[:, 0] != ends[:, 1])]).any():
        raise InputError("the matrix has infinite cells: pass "
                         "missing='absent' or missing='present'")
    if missing == "present" and gaps.any() and reading.merges:
        raise InputError("missing='present' gives no weight to the cells "
                         "without a value, and every edge needs one")
    if missing == "absent":
        gaps |= np.isinf(values)
    if gaps.any():
        notify(f"read the cells without a value, {gaps.sum():,} in all, as " +
               (missing or "absent; if they are edges, pass "
                           "missing='present'"))
    if missing == "present":
        return ends, np.where(gaps, 1.0, values)
    return ends[~gaps], values[~gaps]


def _fold(ends: Array, values: Array, n: int,
          reading: Reading) -> tuple[str, Array, Array]:
    """Decide a square matrix's kind, and list an undirected edge once."""
    rows, columns = ends.T
    keys, pair = np.unique(ends.min(1) * n + ends.max(1), return_inverse=True)
    upper, lower = np.zeros((2, len(keys)))
    upper[pair[rows <= columns]] = values[rows <= columns]
    lower[pair[rows >= columns]] = values[rows >= columns]
    once = pairs(keys // n, keys % n)
    with np.errstate(all="ignore"):  # single precision forgives rounding
        symmetric = (upper.astype("f4") == lower.astype("f4")).all()
        close = ((upper == lower) | ((upper % 1 != 0) | (lower % 1 != 0)) & (
            abs(upper - lower) <= 1e-6 * np.minimum(abs(upper), abs(lower))))
    triangle = (rows <= columns).all() or (rows >= columns).all()
    if not symmetric and reading["kind"] is None:
        notify("read as directed, from row to column, since " + (
            "only one triangle of the matrix is filled; if it stands for "
            "both, pass kind='undirected'" if triangle else
            "the two triangles differ by rounding; if that is not meant, "
            "pass kind='undirected'" if close.all() else
            "the matrix is square but not symmetric; if its rows and columns "
            "are different things, pass kind='bipartite'"))
        return "directed", ends, values
    if symmetric and not reading.merges:
        return "undirected", once, upper
    if triangle:
        return "undirected", ends, values
    if not reading.merges:
        notify("the matrix is not symmetric: either cell makes an edge")
        return "undirected", ends, values
    if not close.all():  # the program merges the two, or refuses them
        back = once[:, 0] != once[:, 1]
        return ("undirected", np.vstack([once, once[back, ::-1]]),
                np.concatenate([upper, lower[back]]))
    if (upper != lower).any():
        notify("the two triangles of the matrix differ by rounding; took "
               "their mean")
    return "undirected", once, np.where(
        upper == lower, upper, upper / 2 + lower / 2)


def _from_edge_array(a: Array, reading: Reading) -> Network:
    weighted = a.shape[1] == 3
    if a.shape[1] not in (2, 3) or a.dtype.kind not in "iuf" or \
            not np.isfinite(a[:, :2]).all() or (a[:, :2] % 1).any():
        raise InputError("an array of edges has a row for each: two whole "
                         "numbers, and perhaps a weight")
    for name in ("layers", "weight", "columns"):
        if reading[name] is not None:
            raise InputError(f"{name}= does not apply to an array")
    net = from_ends(a[:, 0].tolist(), a[:, 1].tolist(), reading["kind"])
    net.weights = a[:, 2] if weighted else None
    nodes = net.nodes.astype(a.dtype)
    build: Build = (
        lambda ends, weights, _: nodes[ends] if weights is None
        else np.column_stack([nodes[ends], fitted(weights, nodes.dtype)]))
    net.builder = lambda _: build
    return net


def from_ends(sources: Sequence[Any], targets: Sequence[Any],
              kind: str | None) -> Network:
    """Number the nodes of a list of edges."""
    if kind is None:
        notify("read as undirected, since a list of edges does not say; pass "
               "kind='undirected', 'directed' or 'bipartite'")
    left: dict[Any, int] = {}
    right = {} if kind == "bipartite" else left
    ends = pairs([left.setdefault(u, len(left)) for u in sources],
                 [right.setdefault(v, len(right)) for v in targets])
    if right is left:
        return Network(kind or "undirected", objects(list(left)), ends,
                       ordered=False)
    nodes = objects([*left, *right])
    return Network("bipartite", nodes, ends + [0, len(left)], ordered=False,
                   right=np.arange(len(nodes)) >= len(left))
