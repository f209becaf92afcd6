"""Times k-means by scikit-learn: sklearn_peer.py COUNTS K RUNS.

COUNTS has a line of pair, hour and events for each hour that a pair has.
It prints JSON with the seconds of each run and the inertia, for dense and sparse input.
"""

import json
import sys
import time

import numpy as np
from scipy.sparse import csr_matrix  # type: ignore
from sklearn.cluster import KMeans  # type: ignore
from sklearn.preprocessing import normalize  # type: ignore

HOURS = 168
RESTARTS = 10


def fit(vectors: object, clusters: int, runs: int) -> dict[str, object]:
    """Fit the same vectors several times."""
    seconds: list[float] = []
    inertia = 0.0
    for _ in range(runs):
        start = time.perf_counter()
        model = KMeans(clusters, n_init=RESTARTS, random_state=0).fit(vectors)
        seconds.append(time.perf_counter() - start)
        inertia = float(model.inertia_)
    return {"seconds": seconds, "inertia": inertia}


def main() -> None:
    """Build the vectors, so that only the clustering is timed."""
    counts, clusters, runs = sys.argv[1:]
    pair, hour, events = np.loadtxt(counts, np.int32, delimiter=",", unpack=True)
    raw = csr_matrix((events, (pair, hour)), (pair.max() + 1, HOURS), np.float32)
    shares = normalize(raw, norm="l1")
    result = {
        "pairs": shares.shape[0],
        "dense": fit(shares.toarray(), int(clusters), int(runs)),
        "sparse": fit(shares, int(clusters), int(runs)),
    }
    json.dump(result, sys.stdout)


if __name__ == "__main__":
    main()
