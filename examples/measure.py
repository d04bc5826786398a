"""A statistic of your own, for switchyard compare --exec.

Each line of input is a graph. Answer each with one line of JSON, and flush.
"""

import json
import sys
from collections import Counter
from itertools import combinations

for line in sys.stdin:
    graph = json.loads(line)
    neighbours: dict[str, set[str]] = {node: set() for node in graph["nodes"]}
    for u, v in graph["edges"]:
        neighbours[u].add(v)
        neighbours[v].add(u)
    shared = Counter(pair for others in neighbours.values()
                     for pair in combinations(sorted(others), 2))
    answer = {"most-shared-neighbours": max(shared.values(), default=0),
              "pairs-with-a-shared-neighbour": len(shared)}
    print(json.dumps(answer), flush=True)
