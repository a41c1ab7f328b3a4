"""A graph and a matching of it, read and checked for drawing."""

from typing import Any

import numpy as np

from .._bipartite.solve import solve
from .._inputs import read_graph
from .._inputs.adjacency import read_adjacency, read_mate
from .._inputs.matchings import check_same_graph, read_matching
from .._inputs.pattern import Pattern, from_scipy
from .._kernels.graph import FREE, Array
from .._results.general import GeneralMatching
from .._results.matching import CapacitatedMatching, Matching
from .._verify.bipartite import check_edges


def read_subject(graph: Any, matching: Any) -> tuple[Pattern, Array, Array]:
    """Return the pattern, and the rows and columns of the pairs. They need not be the most."""
    if isinstance(matching, GeneralMatching):
        pattern = read_adjacency(graph)
        mate, one_way = read_mate(matching, pattern), pattern.to_scipy()
        pattern = from_scipy((one_way + one_way.T).tocsr(), pattern.labels)
    elif isinstance(matching, CapacitatedMatching):
        pattern = read_graph(graph)
        check_same_graph(pattern, matching._shape, matching._labels)
        return pattern, *matching.pairs
    else:
        pattern = read_graph(
            graph, weighted=isinstance(matching, Matching) and matching.weight is not None
        )
        mates = solve(pattern) if matching is None else read_matching(matching, pattern)
        check_edges(pattern, mates)
        mate = mates.row_to_col
    rows = np.flatnonzero(mate != FREE)
    return pattern, rows, mate[rows]
