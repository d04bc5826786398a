import copy
import json
import warnings
from collections import Counter
from pathlib import Path

import igraph as ig
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import switchyard_graphs as sy

quiet = pytest.mark.filterwarnings("ignore::switchyard_graphs.Notice")
RANDOM = np.random.default_rng(1)
COUNTS = RANDOM.integers(1, 9, (12, 12)) * (RANDOM.random((12, 12)) < 0.3)
np.fill_diagonal(COUNTS, 0)
SYMMETRIC = COUNTS + COUNTS.T
SIGNED_APART = nx.Graph(
    (u, v, {"weight": SYMMETRIC[u, v], "r": RANDOM.normal()})
    for u, v in np.argwhere(np.triu(SYMMETRIC)).tolist())
TABLES = json.loads((Path(__file__).parents[2] / "tables.json").read_bytes())


def one(g, **options):
    return next(sy.sample(g, seed=1, **options))


def undirected(edges):
    return {frozenset(map(str, edge)) for edge in edges}


def test_every_type_gives_the_commands_samples(karate, command):
    want = undirected(command("sample", "examples/karate.txt"))
    table = nx.to_pandas_edgelist(karate)
    matrix = nx.to_pandas_adjacency(karate)
    plain = one(Path("examples/karate.txt"))
    for edges in (
            one(karate).edges, one(nx.relabel_nodes(karate, str)).edges,
            one(nx.relabel_nodes(karate, np.int16)).edges,
            one(ig.Graph(list(karate.edges))).get_edgelist(),
            one(table, kind="undirected").values,
            one(table.values, kind="undirected", input_format="edgelist"),
            matrix.index.values[np.argwhere(one(matrix).values)],
            np.argwhere(one(nx.to_numpy_array(karate, range(34)))),
            plain.nodes[plain.edges]):
        assert undirected(edges) == want


@quiet
@pytest.mark.parametrize("a, options", [
    (SYMMETRIC, {}), (COUNTS, {}), (COUNTS[:7], {}),
    (COUNTS, {"kind": "bipartite"}), (COUNTS, {"kind": "undirected"}),
    (SYMMETRIC, {"kind": "directed"}),
    (np.triu(SYMMETRIC), {"kind": "undirected", "weights": "shuffle"}),
    (SYMMETRIC + np.eye(12), {"weights": "counts"}),
    (COUNTS, {"kind": "undirected", "weights": "shuffle", "merge": "mean"}),
    (SYMMETRIC / 7 + 1e-12 * COUNTS, {"weights": "strength"}),
    (COUNTS, {"weights": "strength-rewire"}),
    (np.where(SYMMETRIC == 3, np.nan, SYMMETRIC), {"density": 0.2}),
    (np.where(SYMMETRIC == 3, np.nan, SYMMETRIC), {"missing": "present"}),
    (np.where(COUNTS, COUNTS, np.inf), {"missing": "absent"}),
    (np.where(SYMMETRIC, SYMMETRIC - 4.5, 0), {"keep": "signs"}),
    (COUNTS, {"min_weight": 3}),
])
def test_a_matrix_is_read_as_its_file(a, options, command):
    np.save("a.npy", a)
    flags = [f"--{v}" if k == "kind" else f"--{k.replace('_', '-')}={v}"
             for k, v in options.items()]
    want = np.zeros(a.shape)
    for u, v, *weight in command("sample", "a.npy", *flags):
        want[int(u) - 1, int(v) - 1] = float(*weight or [1])
    if one("a.npy", **options).kind == "undirected":
        want += want.T
    assert (one(a, **options) == want).all()
    assert (one(sp.csc_matrix(a), **options).toarray() == want).all()
    assert (one(pd.DataFrame(a), **options).values == want).all()


@quiet
@pytest.mark.parametrize("make", [
    sp.csr_matrix, sp.coo_array, sp.lil_matrix, sp.dok_matrix, np.array])
@pytest.mark.parametrize("dtype", [bool, np.int8, np.float32])
def test_matrices_keep_their_type(make, dtype):
    a = make(SYMMETRIC.astype(dtype))
    null = one(a, weights="shuffle")
    assert (type(null), null.dtype, null.shape) == (type(a), dtype, a.shape)
    assert null.sum() == a.sum()


@quiet
def test_counts_that_outgrow_the_dtype_widen_it():
    a = np.eye(4, 5, dtype=np.int8) * 127
    a[0], a[:, 0] = 127, 127
    for null in (one(a, weights="counts"),
                 one(pd.DataFrame(a), weights="counts").values):
        assert null.max() > 127 and (null.sum(0) == a.sum(0)).all()


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_networkx_keeps_nodes_and_attributes(kind):
    nodes = [(0, 1), 1, "1", "", "a\0", "\ud800", 2.5, object(), "alone"]
    g = kind(name="mine")
    g.add_nodes_from((node, {"i": i}) for i, node in enumerate(nodes))
    nx.add_cycle(g, nodes[:-1])
    edges = list(g.edges)
    nulls = list(sy.sample(g, 5, seed=1))
    for null in nulls:
        assert type(null) is kind and null.graph == g.graph
        assert all(a is b for a, b in zip(null, nodes))
        assert list(null.nodes(data=True)) == list(g.nodes(data=True))
        assert dict(null.degree) == dict(g.degree)
    assert list(nulls[0].edges) != edges == list(g.edges)
    nulls[0].nodes[1]["i"] = "changed"
    assert g.nodes[1]["i"] == nulls[1].nodes[1]["i"] == 1


def test_igraph_keeps_attributes_sides_and_direction():
    g = ig.Graph([(0, 1), (2, 1), (2, 3), (4, 5), (4, 3)], directed=True)
    g.add_vertex()
    g["title"], g.vs["name"] = "mine", list("aabbccd")
    g.vs["type"], g.es["w"] = [True, False] * 3 + [True], [1, 2, 3, 4, 5]
    for null in sy.sample(g, 9, weights="shuffle", weight="w"):
        assert null["title"] == "mine" and null.vs["name"] == g.vs["name"]
        assert null.outdegree() == g.outdegree()
        assert null.indegree() == g.indegree()
        assert repr(sorted(null.es["w"])) == "[1, 2, 3, 4, 5]"


def test_networkx_sides(command):
    g = nx.davis_southern_women_graph()
    g.graph.clear()
    nx.write_graphml(g, "g.graphml")
    assert undirected(one(g).edges) == undirected(
        command("sample", "g.graphml"))
    g.add_edge("E1", "E2")
    with pytest.raises(sy.InputError, match="'E1' to 'E2' joins two nodes"):
        one(g)
    assert one(g, kind="undirected", arrays=True).kind == "undirected"


def test_the_input_is_copied_at_the_call(karate):
    samples, degrees = sy.sample(karate), dict(karate.degree)
    karate.clear()
    assert dict(next(samples).degree) == degrees


def test_largest_component(karate):
    g = nx.Graph([(-2, -1), *karate.edges])
    with pytest.warns(sy.Notice):
        assert list(one(g, largest_component=True)) == list(g)[2:]
        null = one(ig.Graph.from_networkx(g), largest_component=True)
    assert dict(zip(null.vs["_nx_name"], null.degree())) == dict(karate.degree)


def test_a_labelled_matrix_is_matched_by_name(karate):
    frame = nx.to_pandas_adjacency(karate, dtype=int).iloc[:, ::-1]
    frame.to_csv("m.csv")
    for g in (frame, pd.read_csv("m.csv", index_col=0)):
        null = one(g)
        pd.testing.assert_series_equal(null.sum(), g.sum())
        pd.testing.assert_series_equal(null.sum(axis=1), g.sum(axis=1))
        assert not np.diagonal(null.values[:, ::-1]).any()


def test_a_table_keeps_its_columns_and_dtypes():
    g = pd.DataFrame({"plant": pd.Categorical(list("aabbc")),
                      "count": np.int16([9, 1, 2, 5, 4]), "note": "",
                      "bee": [1, 2, 1, 3, 2]})
    before = copy.deepcopy(g)
    with pytest.warns(sy.Notice, match=r"ignored 1 column \(note\)"):
        null = one(g, columns=["plant", "bee"], kind="bipartite",
                   weights="counts")
    assert null.dtypes.equals(g.dtypes.drop("note")) and g.equals(before)
    for side in ("plant", "bee"):
        assert null.groupby(side)["count"].sum().equals(
            g.groupby(side)["count"].sum())


@quiet
def test_layers_come_back_as_they_were(karate):
    g = nx.MultiGraph()
    g.add_node("alone")
    g.add_edges_from(karate.edges, sort=(1, 2))
    g.add_edges_from(list(karate.edges)[::3], sort=7)

    def degrees(edges):
        return Counter((u, k) for *ends, k in edges for u in ends)

    want = degrees(g.edges(data="sort"))
    null = one(g, layers="sort")
    assert degrees(null.edges(data="sort")) == want and list(null) == list(g)
    table = nx.to_pandas_edgelist(g)
    assert degrees(one(table, layers="sort", kind="undirected").values) == want
    seen = []
    sy.compare(g, layers="sort", n=1, func=seen.append)
    assert {(frozenset(e), k) for *e, k in seen[0].edges(data="sort")} == {
        (frozenset(e), k) for *e, k in g.edges(data="sort")}


def test_groups_and_forbidden_pairs(karate, command):
    groups = {u: u % 3 for u in karate}
    forbid = list(nx.non_edges(karate))[::4]
    Path("groups.txt").write_text("".join(f"{u} g{u % 3}\n" for u in karate))
    nx.write_edgelist(nx.Graph(forbid), "forbid.txt", data=False)
    want = undirected(command(
        "sample", "examples/karate.txt", "--keep=group-edges",
        "--groups=groups.txt", "--forbid=forbid.txt"))
    groups = {u: f"g{group}" for u, group in groups.items()}
    nx.set_node_attributes(karate, groups, "group")
    for g, grouping, pairs in [
            (karate, "group", forbid),
            (karate, list(groups.values()), nx.Graph(forbid)),
            (karate, pd.Series(groups).sort_index(), pd.DataFrame(forbid)),
            (karate, Path("groups.txt"), "forbid.txt"),
            ("examples/karate.txt", groups, np.array(forbid))]:
        null = one(g, keep="group-edges", groups=grouping, forbid=pairs,
                   arrays=True)
        assert undirected(null.nodes[null.edges]) == want


@pytest.mark.parametrize("library", ["pandas", "polars"])
@pytest.mark.parametrize("case", TABLES, ids=lambda case: case["name"])
def test_a_table_means_what_its_file_does(case, library):
    columns = {column["name"]: column["values"] for column in case["columns"]}
    if library == "pandas":
        g = pd.DataFrame(columns, case.get("row_names"))
    else:
        labels = {"": case["row_names"]} if "row_names" in case else {}
        g = pytest.importorskip("polars").DataFrame(
            {**labels, **columns}, strict=False)
    options = case.get("options", {})
    if "error" in case:
        with pytest.raises(sy.InputError, match=case["error"]):
            one(g, **options)
        return
    seen = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        sy.compare(g, n=1, func=seen.append, arrays=True, **options)
        sy.compare(g, n=1, func=seen.append, **options)
        assert type(seen[2]) is type(g)
        sy.compare(seen[2], n=1, func=seen.append, arrays=True,
                   **{**options, "min_weight": None})
    for read in (seen[0], seen[4]):  # a sample means the same again
        rows = read.nodes[read.edges].tolist()
        if read.weights is not None:
            rows = [[*row, f"{w:g}"] for row, w in zip(rows, read.weights)]
        assert read.kind == case["kind"]
        assert sorted(" ".join(map(str, row)) for row in rows) == case["edges"]
    assert {w.message.id for w in caught} >= set(case.get("notices", ()))


@quiet
def test_odd_nodes_and_lists_of_edges(karate):
    odd = [((u, "x"), (v, "x")) for u, v in karate.edges]
    halves = [(u + 1234567.5, v + 1234567.5) for u, v in karate.edges]
    for edges in (odd, halves, list(karate.edges)):
        want = dict(nx.Graph(edges).degree)
        assert dict(nx.Graph(one(edges)).degree) == want
        null = one(pd.DataFrame(edges, columns=["from", "to"]))
        assert dict(nx.from_pandas_edgelist(null, "from", "to").degree) == want
    sample = one(nx.to_pandas_edgelist(karate), kind="directed")
    assert one(sample, arrays=True).kind == "directed"


@quiet
def test_an_index_may_hold_the_nodes(karate):
    table = nx.to_pandas_edgelist(nx.relabel_nodes(karate, {
        0: "source", 1: "target"})).astype(str).assign(weight=2, n=1)
    for levels in (["source"], ["source", "target"]):
        null = one(table.set_index(levels), weights="shuffle")
        assert list(null.index.names) == levels and len(null) == 78


def test_a_labelled_matrix_is_the_job_of_its_graph(karate):
    jobs = {sy.compare(g, "edges", n=1, seed=1).attrs["job"]
            for g in (karate, nx.to_pandas_adjacency(karate))}
    assert len(jobs) == 1


@quiet
def test_groups_in_every_form():
    g = nx.karate_club_graph()
    clubs = dict(g.nodes(data="club"))
    sets = [{u for u in g if clubs[u] == club}
            for club in ("Mr. Hi", "Officer")]
    membership = [int(u in sets[1]) for u in g]
    turned = ig.Graph.from_networkx(nx.empty_graph(list(g)[::-1]))
    for groups in (g.nodes(data="club"), clubs.items(), sets,
                   pd.DataFrame(clubs.items(), columns=["node", "club"]),
                   pd.DataFrame({"club": clubs.values(), "id": clubs.keys()}),
                   pd.DataFrame({"age": np.arange(34) % 5,
                                 "group": pd.Series(clubs)}),
                   pd.Series(clubs).to_frame("club")[::-1], iter(membership),
                   ig.VertexClustering(turned, membership[::-1]),
                   ig.VertexClustering(ig.Graph(34), membership)):
        got = sy.compare(g, "modularity", groups=groups, n=1)
        assert got["observed"].item() == pytest.approx(0.358, abs=1e-3)


def test_an_undirected_graph_forbids_both_directions():
    g = nx.cycle_graph(8, nx.DiGraph)
    forbid = nx.Graph([(u, (u + 3) % 8) for u in g])
    mask = nx.to_numpy_array(forbid, list(g), bool)
    for pairs in (forbid, ig.Graph.from_networkx(forbid), mask,
                  sp.csr_matrix(mask), pd.DataFrame(mask)):
        for null in sy.sample(g, 30, seed=1, forbid=pairs):
            assert not any(forbid.has_edge(*edge) for edge in null.edges)


def test_any_two_values_are_sides_in_either_library():
    g = nx.davis_southern_women_graph()
    for node, side in g.nodes(data="bipartite"):
        g.nodes[node]["bipartite"] = ["woman", "event"][side]
    h = ig.Graph.from_networkx(g)
    typed = ig.Graph.Full_Bipartite(2, 3)
    for graph in (g, h, h.to_networkx(), typed.to_networkx()):
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*only one graph")
            assert one(graph, arrays=True).kind == "bipartite"


def test_forbidden_cells_count_from_0():
    a = (COUNTS[:7] > 0).astype(int)
    forbid = np.argwhere(a == 0)[::3]
    total = sum(sy.sample(a, 200, seed=1, forbid=forbid))
    assert not total[tuple(forbid.T)].any() and total[a == 0].any()


@quiet
@pytest.mark.parametrize("g, options, message", [
    (np.array([[1, 2], [2, 3], [3, 4]]), {}, "input_format='edgelist'"),
    (pd.DataFrame({"w": [.5, .2], "a": [1, 2], "b": 3}), {}, "matrix or a"),
    (pd.DataFrame({"weight": 1}, [["a", "b"], ["b", "c"]]), {}, "reset_index"),
    (pd.DataFrame({"source": [1, None], "target": 3}), {}, "row 2: a node's"),
    (pd.DataFrame({"u": [1, 2], "v": 3, "x": [0, 1]}), {}, "column='x'"),
    (COUNTS[:7], {"kind": "directed"}, "cannot be directed"),
    (COUNTS, {"kind": "undirected", "weights": "shuffle"}, "not symmetric"),
    (np.where(COUNTS, np.inf, 0), {}, "infinite"),
    (COUNTS * 1j, {}, "real numbers"),
    (np.zeros((2, 2, 2)), {}, "2 dimensions"),
    (COUNTS, {"forbid": Path("pairs.txt")}, "cannot name these nodes"),
    (COUNTS, {"forbid": COUNTS[:7] == 0}, "as a mask needs"),
    (COUNTS[:7], {"groups": {0: "a"}}, "cannot be a mapping"),
    (nx.path_graph(4), {"kind": "directed"}, "convert it"),
    (nx.path_graph(4), {"kind": "two"}, "kind= is one of"),
    (nx.path_graph(4), {"weight": "w"}, "not among"),
    (nx.path_graph(4), {"weights": "shuffle"}, "needs weights"),
    (nx.path_graph(4), {"groups": "club"}, "no node has the attribute"),
    (nx.path_graph(4), {"groups": {1: "a"}}, "node 0 no group"),
    (nx.path_graph(4), {"groups": [1, "1", 1, 1]}, "spelled alike"),
    (nx.path_graph(4), {"forbid": [("0", "2")]}, "has no pair"),
    (nx.Graph([(0, 1, {"weight": "2"})]), {}, "must be numbers"),
    (nx.Graph([(0, 1, {"weight": 2, "sign": -1})]),
     {"keep": "signs", "weights": "shuffle"}, "sign_column='sign'"),
    (nx.Graph([(0, 1, {"weight": 2, "sign": -1})]),
     {"keep": "signs", "min_weight": 1}, "have both"),
    (SIGNED_APART, {"keep": "signs"}, r"among \['r', 'weight'\] with sign_"),
    (nx.Graph([(0, 1, {"strength": 5, "sign": -1})]),
     {"keep": "signs", "min_weight": 4}, r"among \['strength', 'sign'\]"),
    (SIGNED_APART, {"sign_column": "r"}, "needs keep='signs'"),
    (SIGNED_APART, {"keep": "signs", "sign_column": "s"}, "not among"),
    (SIGNED_APART, {"keep": "signs", "sign_column": "r", "min_weight": 1},
     "does not combine"),
    (SIGNED_APART, {"keep": "signs", "weights": "shuffle", "weight": "r",
                    "sign_column": "weight"}, "is negative, but"),
    (nx.Graph(), {}, "no edges"),
])
def test_what_is_unclear_is_refused(g, options, message):
    with pytest.raises(sy.InputError, match=message):
        one(g, **options)


@quiet
@pytest.mark.parametrize("convert", [nx.Graph, ig.Graph.from_networkx])
@pytest.mark.parametrize("options", [
    {}, {"weights": "shuffle"}, {"density": 0.3}])
def test_signs_beside_the_weights_read_as_in_a_table(convert, options):
    g = nx.empty_graph(12)
    g.add_edges_from(SIGNED_APART.edges(data=True))
    stats = ["balance"] + ["weighted-clustering"] * ("weights" in options)
    options = dict(options, keep="signs", sign_column="r", seed=1, n=30)
    of_graph = sy.compare(convert(g), stats, **options)
    of_table = sy.compare(nx.to_pandas_edgelist(g), stats, **options)
    assert 0 < of_graph.loc["balance", "observed"] < 1
    pd.testing.assert_frame_equal(of_graph, of_table)


def test_a_sample_has_the_signs_of_another_attribute():
    g = SIGNED_APART
    signs = [np.sign(r) for *_, r in g.edges(data="r")]
    sizes = [w for *_, w in g.edges(data="weight")]
    null = one(g, keep="signs", sign_column="r")
    assert sorted(r for *_, r in null.edges(data="r")) == sorted(signs)
    null = one(g, keep="signs", sign_column="r", weights="shuffle")
    assert sorted(w for *_, w in null.edges(data="weight")) == sorted(
        np.multiply(signs, sizes))


def test_mistaken_arguments(karate):
    for g, options in [([[1, 2]], {}), (karate, {"sed": 1}),
                       (karate, {"n": 1.5}), (karate, {"sheet": 1}),
                       ("a.txt", {"weight": "w"})]:
        with pytest.raises(TypeError):
            sy.sample(g, **options)
