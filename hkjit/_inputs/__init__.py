"""Everything that users bring, turned into one checked pattern with its labels."""

from collections.abc import Mapping
from typing import Any

import scipy.sparse

from .._core.optional import is_instance
from .._core.pattern import Pattern
from .dense import read_dense
from .edge_lists import LabelledGraph, read_labelled, read_neighbours
from .frames import read_frame
from .networkx_graphs import read_bipartite
from .sparse import read_sparse


def read_graph(graph: Any, *, weighted: bool = False) -> Pattern:
    """Return the pattern of any accepted input, or raise an error that names the cause.

    With `weighted`, entries are weights: a zero is an edge, an infinity is none, and the pattern
    has sorted rows without repeats and one int64 or float64 weight a slot.
    """
    if scipy.sparse.issparse(graph):
        return read_sparse(graph, weighted)
    if isinstance(graph, LabelledGraph):
        return read_labelled(graph, weighted)
    if is_instance(graph, "pandas", "DataFrame"):
        return read_frame(graph, weighted)
    if is_instance(graph, "networkx", "Graph"):
        return read_bipartite(graph, weighted)
    if is_instance(graph, "sparse", "SparseArray"):
        return read_sparse(graph.to_scipy_sparse(), weighted)
    if type(graph).__module__ == "networkx.classes.reportviews":  # these look like dicts
        raise TypeError(f"pass the NetworkX graph itself, not its {type(graph).__name__}")
    if isinstance(graph, Mapping):
        return read_neighbours(graph, weighted)
    return read_dense(graph, weighted)
