"""The Tutte-Berge certificate: each odd component outside a barrier needs a mate inside it."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from .._core.labels import label_of, labels_of, positions_by_label
from .._core.pattern import Pattern
from .._inputs.adjacency import read_adjacency, read_mate
from .._inputs.matchings import InvalidMatching, needs_lining_up
from .._kernels.graph import FREE, Array
from .._results.general import GeneralMatching


def verify_general(adjacency: object, matching: GeneralMatching) -> None:
    """Refuse anything but a matching of the graph whose barrier proves it maximum."""
    pattern = read_adjacency(adjacency)
    mate = read_mate(matching, pattern)
    one, other = pattern.edges()
    unlinked, is_pair = mate != FREE, mate[one] == other
    unlinked[one[is_pair]] = unlinked[other[is_pair]] = False
    if unlinked.any():
        vertex, side = np.argmax(unlinked), pattern.labels.rows
        pair = label_of(side, vertex), label_of(side, mate[vertex])
        raise InvalidMatching(f"the pair {pair} is not an edge")
    outside = np.ones(len(mate), bool)
    outside[_barrier(matching, pattern)] = False
    rest = pattern.subgraph(outside[one] & outside[other]).to_scipy()
    component = connected_components(rest, directed=False)[1]
    n_odd = np.count_nonzero(np.bincount(component[outside]) % 2)
    forced, n_free = n_odd - np.count_nonzero(~outside), np.count_nonzero(mate == FREE)
    if forced != n_free:
        raise InvalidMatching(
            f"the matching is not maximum, or its barrier is wrong: {n_free} vertices are free, "
            f"but the barrier accounts for {forced}"
        )


def _barrier(matching: GeneralMatching, pattern: Pattern) -> Array:
    """Return the barrier in the pattern's numbering."""
    barrier, n = np.asarray(matching.barrier, np.int64), len(matching.mate)
    if np.any((barrier < 0) | (barrier >= n)):
        raise InvalidMatching(f"the barrier has a vertex that is out of range for {n} vertices")
    if not needs_lining_up(matching._labels, pattern.labels):
        return barrier
    position = positions_by_label(pattern.labels.rows, pattern.shape[0])
    labels = labels_of(matching._labels.rows, barrier)
    return np.array([position[label] for label in labels if label in position], np.int64)
