"""Times EM by scikit-learn: sklearn_peer.py POINTS START ITERATIONS VARIANCE.

POINTS has a line of x and y for each point. START has a line of weight, mean and
covariance for each component. VARIANCE is added to each covariance's diagonal.
It prints JSON with the seconds, the mean log-likelihood and each point's component.
"""

# Whether numpy and its types are installed differs between machines.
# mypy: no-warn-unused-ignores

import json
import sys
import time

import numpy as np  # type: ignore
from sklearn.mixture import GaussianMixture  # type: ignore


def main() -> None:
    """Fit the mixture that the arguments name."""
    points_path, start_path, iterations, variance = sys.argv[1:]
    points = np.loadtxt(points_path, ndmin=2)
    start = np.loadtxt(start_path, ndmin=2)
    mixture = GaussianMixture(
        len(start),
        tol=0,
        reg_covar=float(variance),
        max_iter=int(iterations),
        warm_start=True,
    )

    # Given a start as arguments, it would still spend time on one of its own.
    mixture.converged_, mixture.lower_bound_ = False, -np.inf
    mixture.weights_, mixture.means_ = start[:, 0], start[:, 1:3]
    mixture.covariances_ = start[:, 3:].reshape(-1, 2, 2)
    roots = np.linalg.cholesky(mixture.covariances_)
    mixture.precisions_cholesky_ = np.linalg.inv(roots).transpose(0, 2, 1)

    began = time.perf_counter()
    labels = mixture.fit_predict(points)
    seconds = time.perf_counter() - began
    fit = {"likelihood": mixture.lower_bound_, "labels": labels.tolist()}
    json.dump({"seconds": seconds, **fit}, sys.stdout)


if __name__ == "__main__":
    main()
