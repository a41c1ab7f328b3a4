"""Covers, Hall violators, blocks and choices among maximum matchings, against brute force."""

import collections
import itertools

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from scipy.sparse import csgraph

import hkjit
from benchmarks import families

from ..support import METHODS, brute_force, random_arrays, untidy

SMALL = [(array, brute_force(array)) for array in random_arrays(250, 6)]
EXPLAINERS = [
    hkjit.minimum_vertex_cover,
    hkjit.maximum_independent_set,
    hkjit.hall_violator,
    hkjit.dulmage_mendelsohn,
    hkjit.matchable_edges,
    hkjit.all_maximum_matchings,
]


def test_cover_and_independent_set():
    for array, matchings in SMALL:
        size = len(array) - matchings[0].count(-1)
        cover = hkjit.minimum_vertex_cover(array)
        assert len(cover.rows) + len(cover.cols) == size
        assert not np.delete(np.delete(array, cover.rows, 0), cover.cols, 1).any()
        assert cover == hkjit.minimum_vertex_cover(array, matching=matchings[-1])
        loose = hkjit.maximum_independent_set(array)
        assert len(loose.rows) + len(loose.cols) == sum(array.shape) - size
        assert not array[loose.rows][:, loose.cols].any()


def test_hall_violator_is_all_who_can_be_left_free():
    for array, matchings in SMALL:
        exposed = sorted({row for m in matchings for row, col in enumerate(m) if col < 0})
        found, mirrored = hkjit.hall_violator(array), hkjit.hall_violator(array.T, side="cols")
        if not exposed:
            assert found is mirrored is None
            continue
        assert found.rows.tolist() == mirrored.cols.tolist() == exposed
        neighbours = np.flatnonzero(array[exposed].any(axis=0)).tolist()
        assert found.cols.tolist() == mirrored.rows.tolist() == neighbours
        assert len(exposed) - len(neighbours) == matchings[0].count(-1)


def test_hall_violator_says_so():
    graph = {"ann": ["x"], "bob": ["x"], "cy": ["y", "z"]}
    assert hkjit.hall_violator(graph).to_dict() == {"rows": ["ann", "bob"], "cols": ["x"]}
    sentence = "2 columns {'y', 'z'} have only 1 row {'cy'} as neighbours, so 1 must stay free"
    assert sentence in repr(hkjit.hall_violator(graph, side="cols"))
    with pytest.raises(ValueError, match="side must be one of"):
        hkjit.hall_violator(graph, side="left")


@pytest.mark.parametrize("function", EXPLAINERS)
def test_a_matching_that_is_not_maximum_is_refused(function):
    with pytest.raises(hkjit.InvalidMatching, match="not maximum"):
        function([[1, 1], [1, 0]], matching=[0, -1])
    with pytest.raises(hkjit.InvalidMatching, match="not an edge"):
        function([[1, 1], [1, 0]], matching=[0, 1])


def test_decomposition_is_triangular_and_irreducible():
    random = np.random.default_rng(0)
    for array in random_arrays(300, 25):
        form = hkjit.dulmage_mendelsohn(untidy(array, random))
        assert sorted(form.row_perm) == list(range(array.shape[0]))
        assert sorted(form.col_perm) == list(range(array.shape[1]))
        assert (form.row_blocks[-1], form.col_blocks[-1]) == array.shape
        assert np.array_equal(form.matching.row_to_col[form.square.rows], form.square.cols)
        permuted = array[form.row_perm][:, form.col_perm]
        corners = zip(form.row_blocks, form.col_blocks, strict=True)
        for number, ((top, left), (bottom, right)) in enumerate(itertools.pairwise(corners)):
            assert not permuted[bottom:, :right].any()
            block = permuted[top:bottom, left:right]
            height, width = block.shape
            if height == width:
                assert block.diagonal().all()
                assert (
                    csgraph.connected_components(sp.csr_matrix(block), connection="strong")[0] == 1
                )
            else:
                assert number == (0 if width > height else form.n_blocks - 1)


def test_the_coarse_parts():
    form = hkjit.dulmage_mendelsohn(families.csr([0, 1, 2, 5], [0, 2, 2, 3], (6, 4)))
    parts = {
        name: {side: set(v) for side, v in part.items()} for name, part in form.to_dict().items()
    }
    assert parts == {
        "underdetermined": {"rows": set(), "cols": {1}},
        "square": {"rows": {0, 5}, "cols": {0, 3}},
        "overdetermined": {"rows": {1, 2, 3, 4}, "cols": {2}},
    }
    assert (form.matching.size, form.n_blocks) == (3, 4)
    frame = form.to_frame().set_index(["side", "label"])
    assert frame.loc["col", 1].tolist() == ["underdetermined", 0]
    assert frame.loc["row", 4].tolist() == ["overdetermined", 3]


def test_one_long_cycle_is_one_block():
    rows = np.arange(200_000)
    cycle = families.csr(np.r_[rows, rows], np.r_[rows, np.roll(rows, 1)], (len(rows),) * 2)
    assert hkjit.dulmage_mendelsohn(cycle).n_blocks == 1


def test_matchable_edges():
    random = np.random.default_rng(0)
    for array, matchings in [*SMALL, (np.triu(np.ones((4, 4), bool)), [(0, 1, 2, 3)])]:
        edge_sets = [{(r, c) for r, c in enumerate(m) if c >= 0} for m in matchings]
        for which, combine in (("some", set.union), ("every", set.intersection)):
            found = hkjit.matchable_edges(untidy(array, random), which=which)
            assert (type(found), found.dtype, found.shape) == (sp.csr_array, bool, array.shape)
            assert sorted(zip(*found.nonzero(), strict=True)) == sorted(combine(*edge_sets))


def test_every_maximum_matching_comes_once():
    random = np.random.default_rng(0)
    for array, matchings in [*SMALL, (np.ones((4, 4)), itertools.permutations(range(4)))]:
        found = list(hkjit.all_maximum_matchings(untidy(array, random)))
        assert sorted(tuple(m.row_to_col) for m in found) == sorted(matchings)
        for matching in found[:5]:
            hkjit.verify(array, matching)


def test_enumeration_takes_at_most_two_searches_a_matching(monkeypatch):
    from hkjit._structure import enumeration

    searches, search = [], enumeration.find_exchange
    monkeypatch.setattr(enumeration, "find_exchange", lambda *a: searches.append(1) or search(*a))
    first = itertools.islice(hkjit.all_maximum_matchings(np.ones((200, 200))), 100)
    assert len(set(first)) == 100
    assert len(searches) <= 200


@pytest.mark.parametrize("function", [hkjit.all_maximum_matchings, hkjit.phases])
def test_a_lazy_iterator_survives_an_edit_of_the_matrix(function):
    graph = families.uniform(12, 3)
    expected, lazy = list(function(graph)), function(graph)
    graph.indices[:] = 10**9
    assert list(lazy) == expected


@pytest.mark.parametrize("method", METHODS)
def test_priority(method):
    random = np.random.default_rng(0)
    for array, matchings in SMALL:
        priority = random.integers(-3, 4, len(array))
        best = max(priority[np.array(m, int) >= 0].sum() for m in matchings)
        for options in ({}, {"seed": 1}, {"initial": matchings[-1]}):
            matching = hkjit.maximum_matching(array, priority=priority, method=method, **options)
            hkjit.verify(array, matching)
            assert priority[matching.pairs[0]].sum() == best


@pytest.mark.parametrize("family", ["tall", "geometric", "dominoes"])
def test_priority_agrees_with_weights(family):
    graph = families.suite(2000)[family]()
    priority = np.random.default_rng(0).permutation(graph.shape[0]) + 1
    matched = hkjit.maximum_matching(graph, priority=priority).pairs[0]
    weights = graph.multiply(priority[:, None])
    assert priority[matched].sum() == hkjit.min_weight_matching(weights, maximize=True).weight


def test_priority_by_label():
    graph = {"ann": ["x"], "bob": ["x"]}
    for priority in (
        {"bob": 2**62 + 1, "ann": 2**62},
        pd.Series({"bob": np.inf, "ann": 0, "cy": 1}),
    ):
        assert hkjit.maximum_matching(graph, priority=priority).to_dict() == {"bob": "x"}
    for priority, message in (
        ({"ann": 1}, "missing for 'bob'"),
        ([1, np.nan], "for 'bob'"),
        ([1], "2 entries"),
    ):
        with pytest.raises(ValueError, match=message):
            hkjit.maximum_matching(graph, priority=priority)


def test_a_seed_can_draw_any_maximum_matching():
    random = np.random.default_rng(0)
    for array, matchings in SMALL[:80]:
        if len(matchings) <= 8:
            drawn = (hkjit.maximum_matching(array, seed=random) for _ in range(300))
            assert {tuple(m.row_to_col) for m in drawn} == set(matchings)


def test_draws_repeat_and_treat_equals_alike():
    graph = np.ones((3, 12))
    assert hkjit.maximum_matching(graph, seed=5) == hkjit.maximum_matching(graph, seed=5)
    draws = (hkjit.maximum_matching(graph, seed=seed).row_to_col[0] for seed in range(1200))
    counts = collections.Counter(draws)
    assert all(60 < counts[col] < 140 for col in range(12))


def test_bad_seeds():
    with pytest.raises(ValueError, match="seed cannot be combined with initial"):
        hkjit.maximum_matching([[1]], seed=0, initial=[0])
    with pytest.raises(TypeError, match="seed must be"):
        hkjit.maximum_matching([[1]], seed=0.5)
    with pytest.raises(ValueError, match="negative"):
        hkjit.maximum_matching([[1]], seed=-1)


@pytest.mark.parametrize("n_cols", [1500, 2000, 2500])
@pytest.mark.parametrize("form_of", [sp.csr_array, sp.csc_array])
def test_the_outer_parts_are_what_alternating_searches_reach(form_of, n_cols):
    graph = families.uniform(2000, 2.8, cols=n_cols)
    form = hkjit.dulmage_mendelsohn(form_of(graph))
    for side, part in (("cols", form.underdetermined), ("rows", form.overdetermined)):
        reached = hkjit.hall_violator(graph, side=side)
        assert sorted(part.rows) == sorted(reached.rows)
        assert sorted(part.cols) == sorted(reached.cols)
    rows, cols = graph[form.row_perm][:, form.col_perm].nonzero()
    row_block = np.searchsorted(form.row_blocks, rows, side="right")
    assert (row_block <= np.searchsorted(form.col_blocks, cols, side="right")).all()
