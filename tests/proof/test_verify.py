"""`verify` on wrong answers."""

import dataclasses
import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import hkjit

from ..support import brute_force, random_arrays

PATH = np.eye(4, k=1)


def is_accepted(graph, matching):
    try:
        hkjit.verify(graph, matching)
    except hkjit.InvalidMatching:
        return False
    return True


def test_it_accepts_exactly_the_maximum_matchings():
    for array in random_arrays(60, 4):
        vectors = itertools.product(range(-1, array.shape[1]), repeat=len(array))
        assert {v for v in vectors if is_accepted(array, list(v))} == set(brute_force(array))


@pytest.mark.parametrize(
    ("matching", "message"),
    [
        ({"a": "x", "b": "y"}, r"\('b', 'y'\) is not an edge"),
        ({"a": "x", "b": "x"}, "rows 'a' and 'b' both have column 'x'"),
        ({"a": "x"}, "not maximum: an augmenting path ends at column 'y'"),
        ({"a": "y", "b": "x", "c": "z"}, "there is no row 'c'"),
    ],
)
def test_it_names_the_fault(matching, message):
    with pytest.raises(hkjit.InvalidMatching, match=message):
        hkjit.verify({"a": ["x", "y"], "b": ["x"]}, matching)


def test_the_two_vectors_must_agree():
    with pytest.raises(hkjit.InvalidMatching, match="inverse"):
        hkjit.verify(np.eye(2), hkjit.Matching(np.array([0, 1]), np.array([1, 0])))


@pytest.mark.parametrize(
    ("mate", "barrier", "message"),
    [
        ([-1, 2, 1, -1], [], "not maximum"),
        ([-1, 2, 1, -1], [1], "not maximum"),
        ([1, 0, 3, 2], [0, 3], "barrier is wrong"),
        ([1, 0, 3, 2], [4], "out of range"),
        ([3, 2, 1, 0], [], "not an edge"),
        ([1, 2, 1, -1], [], "not a matching"),
        ([0, -1, 3, 2], [], "not a matching"),
    ],
)
def test_wrong_general_matchings(mate, barrier, message):
    with pytest.raises(hkjit.InvalidMatching, match=message):
        hkjit.verify(PATH, hkjit.GeneralMatching(np.array(mate), np.array(barrier, int)))


@pytest.mark.parametrize(
    ("rows", "cols", "message"),
    [
        ([0], [0], "not maximum"),
        ([0, 0], [0, 0], "used twice"),
        ([0, 2], [1, 1], "not an edge"),
        ([0, 1, 2], [0, 0, 0], "column 0 is over"),
    ],
)
def test_wrong_capacitated_matchings(rows, cols, message):
    graph = [[1, 1], [1, 0], [1, 0]]
    right = hkjit.capacitated_matching(graph, col_capacity=2)
    with pytest.raises(hkjit.InvalidMatching, match=message):
        hkjit.verify(graph, dataclasses.replace(right, _rows=np.array(rows), _cols=np.array(cols)))


def test_a_series_goes_by_label():
    hkjit.verify(np.eye(2), pd.Series({1: 1, 0: 0}))
    with pytest.raises(hkjit.InvalidMatching, match="not an edge"):
        hkjit.verify(np.eye(2), pd.Series({1: 0, 0: 1}))
    hkjit.verify([[1], [1]], pd.Series([-1, 0]))
    hkjit.verify({"ann": ["x"], "bob": ["x"]}, pd.Series({"bob": "x", "ann": None}))
    triangle = nx.cycle_graph("abc")
    assert hkjit.general_matching(triangle, initial=pd.Series({"c": "b"})).to_dict() == {"b": "c"}


def test_a_dict_from_networkx():
    graph = nx.complete_bipartite_graph(2, 3)
    hkjit.verify(graph, nx.bipartite.maximum_matching(graph))
    with pytest.raises(hkjit.InvalidMatching, match="there is no row 4"):
        hkjit.verify(graph, {0: 2, 1: 3, 4: 0})


@pytest.mark.parametrize(
    ("matching", "message"),
    [
        ({(0, 0)}, "got set"),
        ({0: [0]}, "one mate"),
        (hkjit.maximum_matching([[1]]), "another size"),
    ],
)
def test_what_is_no_matching_of_this_graph(matching, message):
    with pytest.raises(hkjit.InvalidMatching, match=message):
        hkjit.verify(np.eye(2), matching)
