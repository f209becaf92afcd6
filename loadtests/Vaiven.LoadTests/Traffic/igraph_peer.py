"""Times one measure by igraph: igraph_peer.py EDGES MEASURE CUTOFF RUNS.

EDGES has a line of source, target and weight for each edge.
It prints JSON with the seconds of each run and each vertex's score.
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path

import igraph  # type: ignore


def prepare(edges: Path, measure: str, cutoff: int) -> Callable[[], object]:
    """Build the graph that a measure needs, so that only the measure is timed."""
    rows = [[int(n) for n in line.split()] for line in edges.read_text().splitlines()]
    graph = igraph.Graph(edges=[row[:2] for row in rows], directed=True)
    if measure == "pagerank":
        weights = [row[2] for row in rows]
        return lambda: graph.pagerank(damping=0.85, weights=weights)
    if measure == "eigenvector":
        simple = graph.as_undirected(mode="collapse")
        return lambda: simple.eigenvector_centrality(directed=False)
    return lambda: graph.betweenness(directed=True, cutoff=cutoff or None)


def main() -> None:
    """Run the measure that the arguments name."""
    edges, measure, cutoff, runs = sys.argv[1:]
    compute = prepare(Path(edges), measure, int(cutoff))
    seconds: list[float] = []
    scores: object = None
    for _ in range(int(runs)):
        start = time.perf_counter()
        scores = compute()
        seconds.append(time.perf_counter() - start)
    json.dump({"seconds": seconds, "scores": scores}, sys.stdout)


if __name__ == "__main__":
    main()
