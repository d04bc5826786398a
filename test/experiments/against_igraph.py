#!/usr/bin/env python3
"""Time Switchyard's engine and igraph's rewire side by side.

Both attempt 10 switches for each edge, which is 20 supersteps. The graphs are
generated ones, and any undirected edge lists named on the command line.
It needs Go and python-igraph, and prints a Markdown table.
"""

import argparse
import json
import subprocess
import tempfile
import time
from pathlib import Path

import igraph  # type: ignore[import]

GENERATED = {
    "random, m = 2^16": ["gnp", "--nodes", "16384", "--p", "4.883e-4"],
    "random, m = 2^22": ["gnp", "--nodes", "1048576", "--p", "7.6294e-6"],
    "power law 2.2": ["powerlaw", "--nodes", "262144", "--gamma", "2.2"],
}


def switchyard_ns(binary: Path, graph: Path, threads: int) -> float:
    command = [str(binary), "bench", str(graph), "--undirected", "--json"]
    output = subprocess.check_output([*command, f"--threads={threads}"])
    return float(json.loads(output)["ns_per_switch"])


def igraph_ns(binary: Path, graph: Path, scratch: Path) -> tuple[int, float]:
    """Return the edges and igraph's time, on a sample that Switchyard made.

    Going through a sample gives igraph the degrees that Switchyard read.
    """
    copy = scratch / "graph.net"
    with copy.open("wb") as out:
        subprocess.run(
            [str(binary), "sample", str(graph), "--undirected", "--quiet",
             "--supersteps=1", "--format=pajek"], stdout=out, check=True)
    g = igraph.Graph.Read_Pajek(str(copy))
    switches = 10 * g.ecount()
    repeats = max(1, 1_000_000 // switches)
    began = time.perf_counter()
    for _ in range(repeats):
        g.rewire(n=switches)
    return g.ecount(), 1e9 * (time.perf_counter() - began) / switches / repeats


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", type=Path, metavar="GRAPH")
    parser.add_argument("--threads", type=int, default=2)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        binary = scratch / "switchyard"
        subprocess.run(["go", "build", "-o", str(binary), "./cmd/switchyard"],
                       cwd=Path(__file__).resolve().parents[2], check=True)
        graphs = {path.name: path for path in args.graphs}
        for i, (title, arguments) in enumerate(GENERATED.items()):
            graphs[title] = scratch / f"generated-{i}.tsv"
            with graphs[title].open("wb") as out:
                subprocess.run(
                    [str(binary), "generate", *arguments, "--seed=1", "-q"],
                    stdout=out, check=True)
        print(f"| graph | edges | igraph | 1 thread | {args.threads} threads "
              "| speed-up on 1 |\n|---|--:|--:|--:|--:|--:|")
        for title, graph in graphs.items():
            edges, theirs = igraph_ns(binary, graph, scratch)
            one = switchyard_ns(binary, graph, 1)
            many = switchyard_ns(binary, graph, args.threads)
            print(f"| {title} | {edges:,} | {theirs:,.0f} | {one:.1f} "
                  f"| {many:.1f} | {theirs / one:.0f}x |", flush=True)


if __name__ == "__main__":
    main()
