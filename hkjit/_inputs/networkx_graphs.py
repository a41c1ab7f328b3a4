"""NetworkX graphs whose nodes say which side they are on."""

from typing import Any

import numpy as np

from .._core.labels import Labels, positions_by_label
from .._core.pattern import Pattern, from_coordinates
from .._kernels.graph import Array
from .edge_lists import from_weighted_edges
from .values import as_weights


def read_bipartite(graph: Any, weighted: bool) -> Pattern:
    """Return the pattern with the nodes marked `bipartite=0` as rows. Directions are ignored."""
    sides: dict[int, list[Any]] = {0: [], 1: []}
    for node, side in graph.nodes(data="bipartite"):
        if side not in (0, 1):
            found = "no 'bipartite' attribute" if side is None else f"bipartite={side!r}"
            raise ValueError(
                f"the node {node!r} has {found}; mark rows with bipartite=0 and columns with "
                "bipartite=1, as with nx.set_node_attributes(G, nx.bipartite.color(G), "
                "'bipartite'), or call hkjit.general_matching if the graph has no two sides"
            )
        sides[side].append(node)
    return from_sides(graph, sides[0], sides[1], weighted=weighted)


def from_sides(graph: Any, top: list[Any], bottom: list[Any], *, weighted: bool = False) -> Pattern:
    """Return the pattern of a graph whose nodes are split into rows and columns."""
    labels = Labels(tuple(top), tuple(bottom))
    ends = edge_ends(graph, (*top, *bottom))
    rows, cols = ends.min(axis=1), ends.max(axis=1) - len(top)
    one_sided = np.flatnonzero((rows >= len(top)) | (cols < 0))
    if one_sided.size:
        edge = list(graph.edges())[one_sided[0]]
        raise ValueError(
            f"the edge {edge} joins two nodes of the same side; correct the sides, or call "
            "hkjit.general_matching if the graph is not bipartite"
        )
    if not weighted:
        return from_coordinates(rows, cols, (len(top), len(bottom)), labels)
    weights = []
    for *edge, weight in graph.edges(data="weight"):
        if weight is None:
            raise ValueError(
                f"the edge {tuple(edge)} has no 'weight' attribute; give each edge one"
            )
        weights.append(weight)
    return from_weighted_edges(rows, cols, as_weights(weights), labels)


def edge_ends(graph: Any, nodes: tuple[Any, ...]) -> Array:
    """Return the positions in `nodes` of each edge's two ends."""
    number = positions_by_label(nodes, len(nodes))
    return np.array([number[node] for edge in graph.edges() for node in edge], int).reshape(-1, 2)
