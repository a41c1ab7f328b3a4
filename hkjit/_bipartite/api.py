"""The public functions that find a maximum matching of a bipartite graph."""

from typing import Any

from .._inputs import check_choice, read_graph
from .._inputs.matchings import read_matching
from .._results.matching import Matching
from .methods import METHODS
from .solve import solve


def maximum_matching(
    graph: Any,
    *,
    method: str = "auto",
    initial: Any = None,
    progress: bool = False,
) -> Matching:
    """Find a maximum matching of a bipartite graph.

    Parameters
    ----------
    graph : sparse matrix, 2-D array, DataFrame, dict, NetworkX graph or `from_edges` result
        Rows are one side and columns the other. Each stored entry of a sparse matrix is an edge,
        and each non-zero entry of a dense one. For the adjacency matrix of a graph without two
        sides, use `general_matching`: here a triangle would give three pairs.
    method : {"auto", "hopcroft_karp", "pothen_fan", "push_relabel", "bfs", "abmp"}
        "auto" runs the quick methods under a budget and lets Hopcroft-Karp finish. It,
        "hopcroft_karp" and "abmp" take O(E √V) at worst, and the others O(V E).
    initial : Matching, row-to-column vector or dict, optional
        A matching to start from. Pairs that are no longer edges are dropped, and a labelled result
        is lined up by label. Its other pairs may change too.
    progress : bool
        Show a tqdm bar if the solve takes long.

    Returns
    -------
    Matching
        The same pairs on every run. Which of several maximum matchings it is may change between
        releases.

    Raises
    ------
    ValueError, TypeError
        If the graph is malformed or ambiguous, or `initial` is no matching.

    Examples
    --------
    >>> import hkjit
    >>> hkjit.maximum_matching([[1, 1], [1, 0]]).row_to_col.tolist()
    [1, 0]
    >>> hkjit.maximum_matching({"ann": ["x", "y"], "bob": ["x"], "cy": []}).to_dict()
    {'ann': 'y', 'bob': 'x'}
    """
    check_choice("method", method, METHODS)
    pattern = read_graph(graph)
    start = None if initial is None else read_matching(initial, pattern, drop_unknown=True)
    mates = solve(pattern, method, start, progress)
    return Matching(*mates, pattern.labels)


def hopcroft_karp(graph: Any, *, initial: Any = None, progress: bool = False) -> Matching:
    """Find a maximum matching by Hopcroft and Karp's algorithm, as published. O(E √V).

    `maximum_matching` has the same bound and is usually much faster; `phases` shows this algorithm
    at work.

    Parameters
    ----------
    graph, initial, progress
        As for `maximum_matching`.

    Returns
    -------
    Matching

    Examples
    --------
    >>> import hkjit
    >>> hkjit.hopcroft_karp([[1, 1], [1, 0]])
    <Matching: 2 pairs in 2 x 2, perfect>
    """
    return maximum_matching(graph, method="hopcroft_karp", initial=initial, progress=progress)
