"""Prove a result right, with no help from the solvers."""

from typing import Any

from .._inputs.matchings import is_weighted
from .._results.capacitated import CapacitatedMatching
from .._results.general import GeneralMatching
from .bipartite import verify_bipartite
from .capacitated import verify_capacitated
from .general import verify_general
from .weighted import verify_weighted


def verify(graph: Any, matching: Any) -> None:
    """Check that a matching is a maximum matching of a graph, in O(V + E).

    Every pair must be an edge, no vertex may be used twice, and a vertex cover of the same size
    must exist: each pair needs its own vertex of a cover, so no matching can be larger.

    Parameters
    ----------
    graph
        As for `maximum_matching`.
    matching : result, row-to-column vector or dict
        From hkjit or from anywhere else. With a vector, dict or Series the graph is read as
        bipartite. A result with a `weight` has it read as weights; its size is proved, but not that
        its weight is the best. A `GeneralMatching` is proved by its barrier, and a result of
        `capacitated_matching` by a cut.

    Raises
    ------
    InvalidMatching
        With a message that names the fault.

    Examples
    --------
    >>> import hkjit
    >>> graph = [[1, 1], [1, 0]]
    >>> hkjit.verify(graph, [1, 0])
    >>> hkjit.verify(graph, [0, 1])
    Traceback (most recent call last):
        ...
    hkjit.InvalidMatching: the pair (1, 1) is not an edge
    """
    if isinstance(matching, GeneralMatching):
        verify_general(graph, matching)
    elif isinstance(matching, CapacitatedMatching):
        verify_capacitated(graph, matching)
    elif is_weighted(matching):
        verify_weighted(graph, matching)
    else:
        verify_bipartite(graph, matching)
