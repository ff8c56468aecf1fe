"""The reference problem by RBF-FD in NumPy and SciPy: r^3 with degree 4 on 30 nodes, then SuperLU.

Usage: poisson.py NODES. Prints the largest error, the seconds after start-up and by phase, and the peak memory, as JSON.
"""
import json
import resource
import sys
import time

import numpy as np
import scipy.sparse
import scipy.sparse.linalg
import scipy.spatial

SIZE = 30
BATCH = 128
EXPONENTS = np.array([(i, j) for i in range(5) for j in range(5 - i)])


def solution(p):
    return np.sin(3 * p[:, 0]) * np.cos(2 * p[:, 1]) + np.exp(p[:, 0] * p[:, 1])


def forcing(p):
    growth = np.exp(p[:, 0] * p[:, 1])
    return (p ** 2).sum(axis=1) * growth - 13 * (solution(p) - growth)


def on_circles(radii, angles):
    return np.stack([radii * np.cos(angles), radii * np.sin(angles)], axis=1)


def dissected(p, gap):
    """Nested dissection, with which SuperLU is several times faster than with its own orderings."""
    if len(p) < 65:
        return p
    along = p[:, np.argmax(p.max(axis=0) - p.min(axis=0))]
    side = np.digitize(along - along.mean(), [-gap / 2, gap / 2])
    return np.vstack([dissected(p[side == 0], gap), dissected(p[side == 2], gap), p[side == 1]])


def laplacian_rows(stencils, room):
    """Weights for a stack of stencils, each with its centre first. Their systems are built in `room`."""
    z = stencils - stencils[:, :1]
    reach = abs(z[:, -1:])
    z = z / reach
    powers = [np.vander(part.ravel(), 5, increasing=True)[:, column] for part, column in zip((z.real, z.imag), EXPONENTS.T)]
    terms = (powers[0] * powers[1]).reshape(len(z), SIZE, -1)
    gaps = abs(z[:, None, :] - z[:, :, None])
    system = room[:len(z)]
    system[:, :SIZE, :SIZE] = gaps * gaps * gaps
    system[:, :SIZE, SIZE:] = terms
    system[:, SIZE:, :SIZE] = terms.swapaxes(1, 2)
    of_terms = [2.0 * (sorted(pair) == [0, 2]) for pair in EXPONENTS.tolist()]
    wanted = np.hstack([9 * abs(z), np.tile(of_terms, (len(z), 1))])
    return np.linalg.solve(system, wanted[..., None])[:, :SIZE, 0] / reach ** 2


def measured(count):
    times = [time.perf_counter()]
    spacing = (np.pi / count) ** 0.5
    rim = on_circles(1, np.linspace(0, 2 * np.pi, round(2 * np.pi / spacing), endpoint=False))
    seeds = np.arange(count - len(rim))
    sunflower = on_circles((1 - spacing / 2) * ((seeds + 0.5) / len(seeds)) ** 0.5, (3 - 5 ** 0.5) * np.pi * seeds)
    inner = dissected(sunflower, 1.05 * (SIZE / count) ** 0.5)
    nodes = np.vstack([inner, rim])
    times.append(time.perf_counter())
    _, near = scipy.spatial.cKDTree(nodes).query(inner, k=SIZE)
    times.append(time.perf_counter())
    plane = nodes @ [1, 1j]
    room = np.zeros((BATCH,) + (SIZE + len(EXPONENTS),) * 2)
    weights = np.empty(near.shape)
    for first in seeds[::BATCH]:
        weights[first:first + BATCH] = laplacian_rows(plane[near[first:first + BATCH]], room)
    times.append(time.perf_counter())
    matrix = scipy.sparse.csr_matrix((weights.ravel(), near.ravel(), np.arange(0, near.size + 1, SIZE))).tocsc()
    factors = scipy.sparse.linalg.splu(matrix[:, :len(inner)], "NATURAL", diag_pivot_thresh=0.01, options={"SymmetricMode": True})
    error = abs(factors.solve(forcing(inner) - matrix[:, len(inner):] @ solution(rim)) - solution(inner)).max()
    placing, finding, weighing, solving = np.diff(times + [time.perf_counter()])
    return {"error": error, "seconds": placing + finding + weighing + solving, "stencils": len(inner), "weighing": weighing,
            "phases": {"nodes": placing, "weights": finding + weighing, "solve": solving}}


figures = measured(int(sys.argv[1]))
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2 ** 20 if sys.platform == "darwin" else 2 ** 10)
print(json.dumps({**figures, "megabytes": peak}))
