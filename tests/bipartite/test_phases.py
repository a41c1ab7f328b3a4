import networkx as nx
import numpy as np
import scipy.sparse as sp

import hkjit
from benchmarks import families

from ..support import random_arrays

EXAMPLE = families.from_rows([[0, 1], [0, 4], [2, 3], [0, 4], [1, 3]], 5)


def distances(array, row_to_col, without=()):
    """Return the length of the shortest alternating path from a free row to each vertex."""
    graph = nx.DiGraph()
    graph.add_node("source")
    graph.add_edges_from(("source", ("row", row)) for row in np.flatnonzero(row_to_col < 0))
    for row, col in zip(*np.nonzero(array), strict=True):
        edge = ("row", row), ("col", col)
        graph.add_edge(*(edge[::-1] if row_to_col[row] == col else edge))
    graph.remove_nodes_from(without)
    return {v: d - 1 for v, d in nx.single_source_shortest_path_length(graph, "source").items()}


def shortest(array, row_to_col, without=()):
    found = distances(array, row_to_col, without)
    free = set(range(array.shape[1])) - set(row_to_col)
    return min((found.get(("col", col), np.inf) for col in free), default=np.inf)


def test_the_example():
    first, second = hkjit.phases(EXAMPLE)
    assert (first.number, first.path_length, first.matching.size) == (1, 1, 4)
    assert (second.number, second.path_length, second.matching.size) == (2, 5, 5)
    assert second.paths.tolist() == [[3, 0, 0, 1, 4, 3]]
    assert second.to_dict() == {"layers": [[3], [0, 1], [4]], "paths": [[3, 0, 0, 1, 4, 3]]}
    assert second.to_frame().to_numpy().tolist() == [[0, 0, 3, 0], [0, 1, 0, 1], [0, 2, 4, 3]]


def test_each_phase_takes_a_maximal_set_of_disjoint_shortest_paths():
    for array in random_arrays(200, 30):
        before, length, number = np.full(len(array), -1), 0, 0
        for phase in hkjit.phases(array):
            assert length < phase.path_length == shortest(array, before)
            rows, cols = phase.paths[:, ::2], phase.paths[:, 1::2]
            used = {("row", r) for r in rows.flat} | {("col", c) for c in cols.flat}
            assert len(used) == phase.paths.size
            assert array[rows, cols].all()
            assert np.array_equal(before[rows[:, 1:]], cols[:, :-1])
            assert shortest(array, before, without=used) > phase.path_length
            depth = distances(array, before)
            layers = [depth.get(("row", row), np.inf) for row in range(len(array))]
            assert phase.row_layer.tolist() == [
                d // 2 if d < phase.path_length else -1 for d in layers
            ]
            before[rows] = cols
            assert np.array_equal(before, phase.matching.row_to_col)
            length, number = phase.path_length, phase.number
        final = hkjit.hopcroft_karp(sp.csr_array(array))
        assert np.array_equal(before, final.row_to_col)
        assert number <= 2 * final.size**0.5 + 2


def test_chains_take_a_phase_each():
    assert [p.path_length for p in hkjit.phases(families.chains(20))] == list(range(1, 40, 2))


def test_phases_from_a_warm_start():
    assert [phase.path_length for phase in hkjit.phases(EXAMPLE, initial=[0, 4, 2, -1, 1])] == [5]
