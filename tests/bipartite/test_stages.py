"""What each stage promises the next, and the short cuts inside the kernels."""

import numpy as np
import pytest
import scipy.sparse as sp

import hkjit
from benchmarks import families
from hkjit._bipartite.solve import size_of
from hkjit._bipartite.solver import Solver
from hkjit._core.mates import empty_mates
from hkjit._core.steps import run
from hkjit._inputs import read_graph

from ..support import flow_value


def after_first_fit(graph):
    pattern = read_graph(graph)
    solver = Solver(pattern, empty_mates(pattern.shape), 0)
    solver.first_fit()
    return solver


@pytest.mark.parametrize("degree", [2, 3, 40])
def test_pushes_keep_a_matching_and_count_the_room(degree):
    graph = families.uniform(3000, degree)
    solver = after_first_fit(graph)
    label = solver.first_labels()
    for _ in range(10):
        before = label.copy()
        solver.push(label, 3000)
        row_to_col, col_to_row = solver.mates
        rows = np.flatnonzero(row_to_col >= 0)
        assert (col_to_row[row_to_col[rows]] == rows).all()
        assert solver.room == np.count_nonzero(col_to_row < 0) == 3000 - len(rows)
        assert (row_to_col[solver.free] < 0).all()
        assert (label >= before).all()
    run(solver.hopcroft_karp())
    assert size_of(solver.mates) == flow_value(graph.toarray())


def test_a_label_that_fills_its_byte_rules_out_no_row():
    n = 600  # a band, whose only free column is at the far end
    rows = [[c for c in range(r - 1, r + 2) if 0 <= c < n] for r in range(n - 1)] + [[0, 1]]
    solver = after_first_fit(families.from_rows(rows, n))
    label = solver.first_labels()
    label[:300] = 254  # still lower bounds
    solver.push(label, 10**4)
    assert len(solver.free) == 1
    run(solver.hopcroft_karp())
    assert size_of(solver.mates) == n


def test_first_fit_takes_no_column_from_the_next_row():
    """A search of 16 slots at a time reaches past the end of a short row."""
    rows = [[r] for r in range(2000)]
    rows[1000], rows[1001] = [0], [1000, 1001]
    graph = families.from_rows(rows, 2000)
    assert after_first_fit(graph).free.tolist() == [1000]


def test_searches_in_a_graph_too_large_for_the_cache():
    hard = families.geometric(3000, 8)
    graph = sp.block_diag([hard, sp.eye_array(2**19)], format="csr")
    assert hkjit.maximum_matching(graph, method="bfs").size == flow_value(hard.toarray()) + 2**19


def test_failed_trees_stay_marked_across_pauses():
    graph = families.geometric(3000, 8)
    solver = after_first_fit(graph)
    search = solver.new_search()
    while not solver.done:
        run(solver.breadth_first(search, budget=0))
    contested = hkjit.dulmage_mendelsohn(graph).overdetermined.cols
    assert np.flatnonzero(search.seen).tolist() == sorted(contested)
    assert len(contested) > 100
