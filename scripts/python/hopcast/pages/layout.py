# SPDX-License-Identifier: GPL-2.0-only
"""Places for nodes that have only links."""

import math
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components, shortest_path

Link = tuple[int, int]
Points = NDArray[np.float64]

MOST_PIVOTS = 200
MOST_REFINED = 600  # nodes; the work grows with their square
ROUNDS = 150


def scale_classically(hops: Points) -> Points:
    """From each node's hops to some pivots, by Brandes and Pich's pivot MDS."""
    squares = hops**2
    centred = squares - squares.mean(0) - squares.mean(1, keepdims=True) + squares.mean()
    points: Points = np.linalg.svd(centred, full_matrices=False)[0][:, :2]
    return points * float(hops.max() / np.ptp(points[:, 0]))


def reduce_stress(points: Points, hops: Points) -> Points:
    """Moves nodes until their distances are about their hops. Near ones count most."""
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    points = points + np.random.default_rng(0).normal(0, 0.1, points.shape)
    for _ in range(ROUNDS):
        apart = points[:, None] - points
        lengths = np.maximum(np.linalg.norm(apart, axis=2), 1e-9)
        wishes = points + apart * (hops / lengths)[..., None]
        wished = np.einsum("ij,ijk->ik", weights, wishes) / weights.sum(1, keepdims=True)
        points = (points + wished) / 2
    return points


def lay_out_part(graph: coo_array) -> Points:
    count = graph.shape[0]
    if count == 1:
        return np.zeros((1, 2))
    is_small = count <= MOST_REFINED
    pivots = np.linspace(0, count - 1, count if is_small else MOST_PIVOTS).astype(int)
    hops = shortest_path(graph, directed=False, unweighted=True, indices=pivots).T
    points = scale_classically(hops)
    points = reduce_stress(points, hops) if is_small else points
    corner: Points = points.min(0)
    return points - corner


def lay_out(count: int, links: Collection[Link]) -> Points:
    """A link is about 1 long. Parts that no link joins stand in rows, the largest first."""
    ends = np.array(sorted(links), dtype=np.int32).reshape(-1, 2).T
    graph = coo_array((np.ones(len(links)), tuple(ends)), shape=(count, count)).tocsr()
    labels = connected_components(graph, directed=False)[1]
    places = np.zeros((count, 2))
    x = y = row_height = 0.0
    width = math.sqrt(count)
    for label in np.argsort(-np.bincount(labels), kind="stable"):
        nodes = np.flatnonzero(labels == label)
        part = lay_out_part(graph[nodes][:, nodes])
        if x > width:
            x, y, row_height = 0, y + row_height, 0
        places[nodes] = part + (x, y)
        x += part[:, 0].max() + 1
        row_height = max(row_height, part[:, 1].max() + 1)
    return places
