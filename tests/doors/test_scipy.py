"""The replacements for SciPy's functions, under SciPy's own tests too."""

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse import csgraph
from scipy.sparse.csgraph.tests import test_matching as theirs
from scipy.sparse.csgraph.tests import test_reordering as their_reordering

import hkjit

THEIR_TESTS = [
    test
    for name, test in vars(theirs).items()
    if name.startswith("test_")
    and "maximum_bipartite_matching" in test.__code__.co_names
    and "dense_input" not in name
]


@pytest.mark.parametrize("test", [*THEIR_TESTS, their_reordering.test_graph_structural_rank])
def test_scipys_own_tests(test, monkeypatch):
    monkeypatch.setattr(theirs, "maximum_bipartite_matching", hkjit.maximum_bipartite_matching)
    monkeypatch.setattr(their_reordering, "structural_rank", hkjit.structural_rank)
    assert len(THEIR_TESTS) >= 10
    test()


@pytest.mark.parametrize("perm_type", ["row", "column"])
def test_lengths_and_types_are_scipys(perm_type):
    graph = sp.csr_matrix([[0, 0, 1], [1, 1, 0]])
    ours = hkjit.maximum_bipartite_matching(graph, perm_type)
    expected = csgraph.maximum_bipartite_matching(graph, perm_type)
    assert (ours.shape, ours.dtype, ours.flags.writeable) == (expected.shape, np.int32, True)
    assert np.count_nonzero(ours >= 0) == 2
    assert type(hkjit.structural_rank(graph)) is type(csgraph.structural_rank(graph))


def test_a_misspelt_perm_type():
    with pytest.raises(ValueError, match="'row', 'column'; got 'col'"):
        hkjit.maximum_bipartite_matching([[1]], perm_type="col")
