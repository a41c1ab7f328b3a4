"""Prove a result right, with no help from the solvers."""

from typing import Any

from .._results.capacitated import CapacitatedMatching
from .._results.general import GeneralMatching
from .._results.matching import Matching
from . import capacitated, weighted, weighted_general
from .bipartite import verify_bipartite
from .claims import check_weighted
from .general import verify_general

_FAMILIES = {
    Matching: weighted,
    CapacitatedMatching: capacitated,
    GeneralMatching: weighted_general,
}


def verify(graph: Any, matching: Any) -> None:
    """Prove that a matching is as large, and its weight as good, as can be. O(V + E).

    Every pair must be an edge and no vertex may be used twice. Size is proved by a vertex cover, by
    a cut under quotas, and by a barrier in a graph without sides. A total weight is proved by the
    result's prices, and a bottleneck by a cover of the better edges.

    Parameters
    ----------
    graph
        As for the function that gave the result.
    matching : result, row-to-column vector, dict, (rows, cols) or set of pairs
        From hkjit or from anywhere else; only hkjit's results have a weight to prove. A vector,
        dict or Series has the graph read as bipartite. `(rows, cols)` are positions, as SciPy
        returns them. A set goes by label, as NetworkX returns it. With a NetworkX graph it is taken
        for a matching without sides, as a dict is if the nodes lack the `bipartite` attribute, and
        finding the barrier to check costs a solve.

    Raises
    ------
    InvalidMatching
        With a message that names the fault.

    Warns
    -----
    UserWarning
        If the pairs' weights in `graph` do not add up to the result's, so that only the size is
        proved. A boolean graph, or a result pickled in format 1, proves the size without a warning.

    Notes
    -----
    Integer weights are proved exactly. With floats, no other matching is better by more than 1e-12
    times the summed magnitudes of the pairs' weights and of the prices.

    Booleans can be solved as the weights 0 and 1. So a weighted result that fails on a boolean
    graph as a pattern still passes if it is proved the best for those weights.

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
    family = _FAMILIES.get(type(matching))
    if family is not None and matching.weight is not None:
        check_weighted(graph, matching, family.prove_size, family.prove_weight)
    elif isinstance(matching, GeneralMatching):
        verify_general(graph, matching)
    elif isinstance(matching, CapacitatedMatching):
        capacitated.prove_size(graph, matching)
    else:
        verify_bipartite(graph, matching)
