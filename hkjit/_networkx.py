"""The NetworkX backend. NetworkX imports this module, through an entry point, on first use."""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

import networkx as nx

from ._bipartite.solve import solve
from ._core.pattern import Pattern
from ._inputs.networkx_graphs import from_sides
from ._results.matching import Matching
from ._structure.covers import cover_of
from ._structure.maximum import maximum_mates


class BackendGraph:
    """A NetworkX graph as it is. The matrix depends on `top_nodes`, so each call builds its own."""

    __networkx_backend__ = "hkjit"

    def __init__(self, graph: Any) -> None:
        self.graph = graph

    def is_directed(self) -> bool:
        return bool(self.graph.is_directed())

    def is_multigraph(self) -> bool:
        return bool(self.graph.is_multigraph())


class _WrongSides(nx.NetworkXError, KeyError, ValueError):
    """Where NetworkX fails on wrong sides at all it raises KeyError, so this is one too."""

    __str__ = Exception.__str__


def hopcroft_karp_matching(G: BackendGraph, top_nodes: Any = None) -> dict[Any, Any]:
    """Return a maximum matching as a dict that has each pair both ways."""
    pattern = _pattern(G.graph, top_nodes)
    pairs = Matching(*solve(pattern), pattern.labels).to_dict()
    return pairs | {col: row for row, col in pairs.items()}


def to_vertex_cover(
    G: BackendGraph, matching: Mapping[Any, Any], top_nodes: Any = None
) -> set[Any]:
    """Return the minimum vertex cover that König's construction gives."""
    pattern = _pattern(G.graph, top_nodes)
    top = set(pattern.labels.rows or ())
    pairs = dict(pair if pair[0] in top else pair[::-1] for pair in matching.items())
    cover = cover_of(pattern, maximum_mates(pattern, pairs)).to_dict()
    return {*cover["rows"], *cover["cols"]}


def _pattern(graph: Any, top_nodes: Any) -> Pattern:
    """Split the nodes as NetworkX does, with its errors, but keep them in the graph's order."""
    top, _ = nx.bipartite.sets(graph, top_nodes, backend="networkx")
    for node in top:
        if node not in graph:
            raise _WrongSides(f"top_nodes has {node!r}, which is not a node of the graph")
    rows, cols = (
        [node for node in graph if node in top],
        [node for node in graph if node not in top],
    )
    if graph.is_directed():  # NetworkX follows only the edges that leave the top nodes
        graph = nx.subgraph_view(
            graph, filter_edge=lambda tail, head, *key: tail in top or head not in top
        )
    try:
        return from_sides(graph, rows, cols)
    except ValueError as error:
        raise _WrongSides(f"top_nodes must be exactly one side, but {error}") from None


def _convert_from_nx(graph: Any, *arguments: Any, **options: Any) -> BackendGraph:
    return BackendGraph(graph)


def _convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result.graph if isinstance(result, BackendGraph) else result


backend = SimpleNamespace(
    convert_from_nx=_convert_from_nx,
    convert_to_nx=_convert_to_nx,
    hopcroft_karp_matching=hopcroft_karp_matching,
    to_vertex_cover=to_vertex_cover,
)
