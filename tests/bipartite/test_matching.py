"""Every method against maximum flow and certificates."""

import numpy as np
import pytest
import scipy.sparse as sp

import hkjit
from benchmarks import families

from ..support import METHODS, flow_value, random_arrays, raw_csr, untidy

SUITE = families.suite(3000)


@pytest.mark.parametrize("method", METHODS)
def test_random_graphs(method, staged):
    random = np.random.default_rng(1)
    for array in random_arrays(300, 40):
        matching = hkjit.maximum_matching(untidy(array, random), method=method)
        hkjit.verify(array, matching)
        assert matching.size == flow_value(array)


def test_tall_graphs(staged):
    random = np.random.default_rng(3)
    for _ in range(300):
        n_cols = random.integers(1, 40)
        shape = n_cols * random.integers(1, 8), n_cols
        array = random.random(shape) < random.random(n_cols) ** 4 * 8 / n_cols
        assert hkjit.maximum_matching(untidy(array, random)).size == flow_value(array)


def test_a_free_column_that_first_fit_skips_in_a_long_unsorted_row():
    rows = [[0]] * 2000 + [[0, 1] + [0] * 200]
    indptr = np.cumsum([0, *map(len, rows)]).astype(np.int32)
    graph = raw_csr(indptr, np.concatenate(rows).astype(np.int32), (len(rows), 3))
    assert hkjit.maximum_matching(graph).size == 2


def test_small_graphs_in_one_call():
    for array in random_arrays(300, 30):
        assert hkjit.maximum_matching(array).size == flow_value(array)


@pytest.mark.parametrize("family", SUITE)
def test_families(family):
    graph = SUITE[family]()
    for method in METHODS:
        matching = hkjit.maximum_matching(graph, method=method)
        hkjit.verify(graph, matching)
        assert matching == hkjit.maximum_matching(graph, method=method)


@pytest.mark.parametrize("method", METHODS)
def test_inputs_that_hang_or_overflow_elsewhere(method):
    n = 1_000_000
    rows = np.arange(n - 1)
    path = families.csr(np.r_[rows, rows, n - 1], np.r_[rows, rows + 1, 0], (n, n))
    for graph in (families.ladder(40), families.triangle(2000), path):
        assert hkjit.maximum_matching(graph, method=method).is_perfect


@pytest.mark.parametrize("method", METHODS)
def test_warm_start_after_an_edit(method):
    random = np.random.default_rng(2)
    for array in random_arrays(100, 90):
        before = hkjit.maximum_matching(array)
        edited = array ^ (random.random(array.shape) < 0.01)
        for graph in (edited, sp.csr_array(edited)):
            for initial in (before, before.row_to_col.tolist(), before.to_dict()):
                after = hkjit.maximum_matching(graph, method=method, initial=initial)
                hkjit.verify(edited, after)


def test_warm_start_from_a_much_sparser_graph():
    graph = families.uniform(20_000, 3)
    initial = hkjit.maximum_matching(sp.triu(graph))
    warm = hkjit.maximum_matching(graph, initial=initial)
    hkjit.verify(graph, warm)
    assert warm.size == hkjit.maximum_matching(graph).size


@pytest.mark.parametrize(
    ("initial", "message"),
    [
        ([0, 0], "both have column 0"),
        ([0, 2], "out of range"),
        ([0, -2], "out of range"),
        ([0, 2**32 + 1], "out of range"),
        (np.array([0, 2**64 - 1], np.uint64), "out of range"),
        ([0], "2 integers"),
        ([0.0, 1.0], "float64"),
        ([True, False], "bool"),
        ([[0], [0, 1]], "ragged"),
    ],
)
def test_an_initial_that_is_no_matching(initial, message):
    with pytest.raises(hkjit.InvalidMatching, match=message):
        hkjit.maximum_matching(np.ones((2, 2)), initial=initial)


def test_an_unknown_method_lists_the_choices():
    with pytest.raises(ValueError, match=r"'hopcroft_karp'.*got 'hk'"):
        hkjit.maximum_matching([[1]], method="hk")


@pytest.mark.parametrize("width", [63, 64, 65, 127, 200])
@pytest.mark.parametrize("fill", [0.002, 0.01, 0.03, 0.5])
def test_packed_arrays(width, fill):
    random = np.random.default_rng(width)
    for height in (70, width, 300):
        array = random.random((height, width)) < fill
        size = flow_value(array)
        for form in (
            array,
            np.asfortranarray(array),
            -2.5 * array,
            array[::-1, ::-1],
            array.view("u1") * 7,
        ):
            for method in ("auto", "hopcroft_karp"):
                matching = hkjit.maximum_matching(form, method=method)
                assert matching.size == size
                hkjit.verify(form, matching)


@pytest.mark.parametrize(
    "graph", [families.triangle(300), families.chains(15), families.decoy(80, 3)]
)
def test_structured_packed_arrays(graph):
    assert hkjit.maximum_matching(graph.toarray()).is_perfect
    assert hkjit.hopcroft_karp(graph.toarray()) == hkjit.hopcroft_karp(graph)
