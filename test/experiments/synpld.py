#!/usr/bin/env python3
"""Repeat the paper's mixing experiment on SynPld, and print a Markdown table.

Usage: synpld.py [GRAPHS]    with switchyard on the PATH; 40 graphs by default
"""

import json
import subprocess
import sys
from statistics import mean

THINNINGS = [1, 2, 4, 8, 16]


def switchyard(*args: object, stdin: bytes = b"") -> bytes:
    command = ["switchyard", "--quiet", *map(str, args)]
    return subprocess.run(command, input=stdin, capture_output=True,
                          check=True).stdout


def fractions(nodes: int, gamma: float, seed: int) -> list[list[float]]:
    """Return each chain's fractions of non-independent pairs."""
    graph = switchyard("generate", "powerlaw", "--nodes", nodes,
                       "--gamma", gamma, "--seed", seed)
    result = json.loads(switchyard(
        "mixing", "-", "--all-pairs", "--runs", 1, "--seed", seed, "--json",
        "--thinning", ",".join(map(str, THINNINGS)), stdin=graph))
    return [[row["non_independent"] for row in chain["thinnings"]]
            for chain in result["chains"]]


def main() -> None:
    graphs = int(sys.argv[1]) if len(sys.argv) > 1 else 40
    print("| n | γ |", " | ".join(f"k = {k}" for k in THINNINGS), "|")
    print("|--:|--:|" + "--:|" * len(THINNINGS))
    for nodes in (2**7, 2**10):
        for gamma in (2.01, 2.1, 2.2, 2.5):
            runs = [fractions(nodes, gamma, seed) for seed in range(graphs)]
            cells = [
                " / ".join(f"{100 * mean(run[chain][i] for run in runs):.2f}"
                           for chain in (0, 1))
                for i in range(len(THINNINGS))
            ]
            print(f"| {nodes} | {gamma} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
