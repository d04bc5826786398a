"""Print, as JSON, the edges that igraph and NetworkX find in a file."""

import csv
import json
import sys

import igraph  # type: ignore[import]
import networkx as nx  # type: ignore[import]
import scipy.io  # type: ignore[import]

Edges = list[tuple[str, str]]


def by_igraph(g: igraph.Graph, key: str) -> Edges:
    return [(g.vs[u][key], g.vs[v][key]) for u, v in g.get_edgelist()]


def load(form: str, path: str) -> dict[str, Edges]:
    if form == "graphml":
        return {"igraph": by_igraph(igraph.Graph.Read_GraphML(path), "name"),
                "networkx": list(nx.read_graphml(path).edges())}
    if form == "gml":
        return {"igraph": by_igraph(igraph.Graph.Read_GML(path), "label"),
                "networkx": list(nx.read_gml(path).edges())}
    if form == "pajek":
        g = igraph.Graph.Read_Pajek(path)
        key = "name" if "name" in g.vs.attributes() else "id"
        if "type" in g.vs.attributes():  # NetworkX reads no two-mode file
            return {"igraph": by_igraph(g, key)}
        return {"igraph": by_igraph(g, key),
                "networkx": list(nx.read_pajek(path).edges())}
    if form == "tsv":
        g = nx.read_edgelist(path, delimiter="\t", comments=None,
                             create_using=nx.DiGraph)
        return {"networkx": list(g.edges())}
    with open(path, newline="", encoding="utf-8") as file:
        if form == "mtx":
            names: dict[str, list[str]] = {"node": [], "row": [], "column": []}
            for line in file:
                if line.startswith("% "):
                    _, what, _, label = line.split(" ", 3)
                    names[what].append(json.loads(label))
            rows = names["node"] or names["row"]
            columns = names["node"] or names["column"]
            cells = zip(*scipy.io.mmread(path).nonzero())
            return {"scipy": [(rows[i], columns[j]) for i, j in cells]}
        table = list(csv.reader(file))
    if form == "csv":
        return {"csv": [(u, v) for u, v in table[1:]]}
    return {"csv": [(row[0], table[0][j]) for row in table[1:]
                    for j in range(1, len(row)) if row[j] == "1"]}


files = zip(sys.argv[1::2], sys.argv[2::2])
print(json.dumps([load(form, path) for form, path in files]))
