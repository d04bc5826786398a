"""Data frames of pandas, which hold a matrix or a list of edges."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from ._binary import Array
from ._errors import InputError, notify
from ._matrices import cells_of, could_be_edges, dense, from_cells, from_ends
from ._network import Network, Reading, fitted, text_of, weights_of

_ENDS = [("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"),
         ("node1", "node2")]
_WEIGHTS = ("weight", "count", "abundance")
_MARGINS = ("all", "total", "totals", "sum")


def from_frame(g: Any, reading: Reading) -> Network:
    if not g.columns.is_unique:
        raise InputError("two columns of the table have the same name")
    form = reading["input_format"] or _form(g, reading)
    return (_from_matrix if form == "matrix" else _from_edges)(g, reading)


def named_ends(g: Any) -> list[Any] | None:
    """Return the columns whose names say that they are an edge's ends."""
    names = {str(name).lower(): name for name in g.columns}
    return next(([names[a], names[b]] for a, b in _ENDS
                 if a in names and b in names), None)


def _numeric(g: Any) -> list[bool]:
    return [dtype.kind in "biuf" for dtype in g.dtypes]


def _cells(g: Any) -> Array:
    cells: Array = g.astype(float).to_numpy()
    return cells


def _form(g: Any, reading: Reading) -> str:
    numeric = _numeric(g)
    counted = g.index.dtype.kind in "iu"  # the rows may have no names
    if reading["columns"] is not None:
        return "edgelist"
    if all(numeric) and not counted and set(g.index) == set(g.columns):
        return "matrix"
    if named_ends(g) or numeric[:2] == [False, False]:
        return "edgelist"
    if all(numeric) and len(numeric) > 1:
        a, pivoted = _cells(g), g.columns.name is not None
        if g.columns.dtype.kind not in "iu" and not _row_of_columns(g) and (
                counted or g.index.nlevels > 1):  # as in a table of edges
            doubt = not np.isin(a[~np.isnan(a)], (0, 1)).all()
        else:
            doubt = len(numeric) <= 3 and could_be_edges(a)
        if pivoted or not doubt:
            return "matrix"
    raise InputError(
        "the table could be a matrix or a list of edges: name the two "
        "columns of nodes with columns=, or pass input_format='matrix' with "
        "the rows' labels in the index")


def _row_of_columns(g: Any) -> list[int] | None:
    """Return each column's row, if both have the same labels. read_csv
    makes numbers of the rows' labels, and text of the columns'."""
    for key in (lambda label: label, text_of):
        row = {key(label): i for i, label in enumerate(g.index)}
        places = [row.get(key(label), -1) for label in g.columns]
        if sorted(places) == list(range(len(g))):
            return places
    return None


def _from_matrix(g: Any, reading: Reading) -> Network:
    pd = sys.modules["pandas"]
    for name, numeric in zip(g.columns, _numeric(g)):
        if not numeric:
            raise InputError(f"the column {name!r} does not hold numbers; if "
                             f"it has the rows' labels, use set_index")
    if not g.index.is_unique:
        raise InputError("two rows of the matrix have the same label")
    a, index, columns, dtypes = _cells(g), g.index, g.columns, g.dtypes
    for names, lines in ((index, a), (columns, a.T)):
        for name, line in zip(names, lines):
            if str(name).lower() in _MARGINS and not reading["keep_margins"] \
                    and np.allclose(2 * line, np.nansum(lines, 0)):
                raise InputError(f"{name!r} holds the sums of the others: "
                                 f"drop it, or pass keep_margins=True")
    labels, row = _match(g, a, reading["kind"])
    ends, values = cells_of(a)
    ends[:, 1] = row[ends[:, 1]]
    column, fill = np.argsort(row), dense(a.shape, float)
    types = dtypes.iloc[0] if len(set(dtypes)) == 1 else dtypes.to_dict()

    def frame(rows: Array, places: Array, weights: Any) -> Any:
        plain = pd.DataFrame(fill(rows, column[places], weights),
                             index.copy(), columns.copy())
        try:
            cast = plain.astype(types)
        except (TypeError, ValueError):
            return plain
        return cast if weights is None or np.allclose(
            _cells(cast), plain, rtol=1e-7, atol=0) else plain

    return from_cells(a.shape, ends, values, reading, frame, labels)


def _match(g: Any, a: Array, kind: str | None) -> tuple[list[Any], Array]:
    """Return one list of nodes or two, and each column's place in its list."""
    sides, places = [list(g.index), list(g.columns)], np.arange(a.shape[1])
    if kind == "bipartite":
        return sides, places
    if same := _row_of_columns(g):
        return sides[:1], np.array(same)
    named = [side for side in sides if side != list(range(len(side)))]
    square = a.shape[0] == a.shape[1]
    if square and kind and len(named) == 1:
        return named, places
    words = [{label.strip().lower() for label in side
              if isinstance(label, str)} for side in sides]
    shared = words[0] & words[1]
    if not kind and square and (shared or not a.diagonal().any() or
                                np.array_equal(a, a.T, equal_nan=True)):
        raise InputError(
            "the matrix looks like one set of nodes, but its rows and columns "
            "have different labels: give them the same, or pass "
            "kind='bipartite'")
    if not kind and (shared or square and len(named) == 1):
        notify("read as bipartite; if rows and columns are the same nodes, "
               "give them the same labels")
    return sides, places


def _from_edges(g: Any, reading: Reading) -> Network:
    pd = sys.modules["pandas"]
    chosen, layer = reading["columns"], reading["layers"]
    ends = list(chosen if chosen is not None
                else named_ends(g) or g.columns[:2])
    if isinstance(chosen, str) or len(ends) != 2 or ends[0] == ends[1]:
        raise InputError("a list of edges needs two columns of nodes; "
                         "columns= names them, and weight= the weights")
    for name in ends + [layer] * (layer is not None):
        if name not in g.columns:
            raise InputError(f"the table has no column {name!r}")
        if g[name].isna().any():
            raise InputError(f"the column {name!r} has no value in row "
                             f"{g.index[g[name].isna()][0]!r}")
    sources, targets = (g[name].tolist() for name in ends)
    if reading["kind"] is None and ends != named_ends(g) and \
            set(sources).isdisjoint(targets):
        raise InputError(f"no node is in both {ends[0]!r} and {ends[1]!r}: "
                         f"pass kind='bipartite', 'undirected' or 'directed'")
    weight = _weight_column(g, reading, [*ends, layer])
    net = from_ends(sources, targets, reading["kind"])
    if weight is not None:
        net.weights = weights_of(g[weight].tolist(), weight)
    if layer is not None:
        net.layers = g[layer].tolist()
    dtypes = g.dtypes.to_dict()
    if net.kind == "undirected" and dtypes[ends[0]] != dtypes[ends[1]]:
        dtypes.update(dict.fromkeys(ends, object))  # a node may change column
    weight_type = dtypes.get(weight, np.dtype(int))

    def build(places: Array, weights: Array | None,
              layers: Array | None) -> Any:
        columns = dict(zip(ends, net.nodes[places.T]))
        if layers is not None:
            columns[layer] = layers
        data = {name: pd.Series(values, dtype=object).astype(dtypes[name])
                for name, values in columns.items()}
        if weights is not None:
            data["weight" if weight is None else weight] = fitted(
                weights, weight_type if isinstance(weight_type, np.dtype)
                else float)
        return pd.DataFrame({**{k: data[k] for k in dtypes if k in data},
                             **data})

    net.builder = lambda _: build
    return net


def _weight_column(g: Any, reading: Reading, used: list[Any]) -> Any:
    others = [name for name in g.columns if name not in used]
    weight = reading.weight_among(others, _WEIGHTS)
    if weight is None and "weight" not in reading.options:
        for name, numeric in zip(others, _numeric(g[others])):
            if numeric and (g[name] == 0).any():
                raise InputError(
                    f"the column {name!r} has zeros: pass weight={name!r} if "
                    f"they mean no edge, or weight=None to keep every row")
    if ignored := [name for name in others if name != weight]:
        notify(f"ignored the columns {ignored}")
    return weight
