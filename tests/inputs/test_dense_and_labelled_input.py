import datetime

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import hkjit

from ..support import run_python

EDGES = np.array([[1, 1, 0], [1, 0, 0], [0, 0, 0]])
SKILLS = {"ann": ["x", "y"], "bob": ["x"], "cy": []}
PAIRS = {"ann": "y", "bob": "x"}
FRAME = pd.DataFrame(EDGES, index=list(SKILLS), columns=list("xyz"))


@pytest.mark.filterwarnings("ignore:the matrix subclass")
@pytest.mark.parametrize(
    "make",
    [
        lambda a: a.astype(bool),
        lambda a: -a.astype(np.float16),
        lambda a: a * 1j,
        lambda a: a.astype(">f8"),
        lambda a: a.astype(object),
        lambda a: np.where(a, np.inf, -0.0),
        lambda a: np.kron(a, np.ones((2, 2)))[::2, ::2],
        lambda a: np.ma.array(np.where(a, 1, np.nan), mask=a == 0),
        lambda a: list(np.ma.array(np.ones_like(a), mask=a == 0)),
        np.asfortranarray,
        np.matrix,
        np.ndarray.tolist,
    ],
)
@pytest.mark.parametrize("copies", [1, 30])
def test_non_zero_is_an_edge(make, copies):
    edges = np.kron(np.eye(copies, dtype=int), EDGES)
    assert hkjit.maximum_matching(make(edges)) == hkjit.maximum_matching(edges)


@pytest.mark.parametrize(
    "graph",
    [
        [[1, np.nan]],
        [[1, None]],
        [[1, pd.NA]],
        np.pad(np.full((1, 1), np.nan), (99, 0), constant_values=1),
        FRAME.where(FRAME > 0),
        FRAME.astype("Int64").where(FRAME > 0),
        FRAME.where(FRAME > 0).astype("category"),
        FRAME.where(FRAME > 0).astype(pd.SparseDtype(float)),
    ],
)
def test_missing_values_are_ambiguous(graph):
    with pytest.raises(ValueError, match=r"ambiguous.*notna\(\).*fillna\(0\)"):
        hkjit.maximum_matching(graph)


def test_ragged_lists():
    with pytest.raises(ValueError, match=r"dict.*from_edges"):
        hkjit.maximum_matching([[0, 1], [0]])


@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_a_frame_of_text_is_an_edge_list(dtype):
    with pytest.raises(TypeError, match="from_edges"):
        hkjit.maximum_matching(pd.DataFrame({"who": ["a", "b"], "what": ["1", "2"]}, dtype=dtype))


@pytest.mark.parametrize(
    "dtype",
    [
        bool,
        "boolean",
        "Int8",
        "Float64",
        "category",
        pd.SparseDtype(int, 0),
        pd.SparseDtype(int, 1),
        {"x": float},
    ],
)
def test_frames_keep_their_labels(dtype):
    assert hkjit.maximum_matching(FRAME.astype(dtype)).to_dict() == PAIRS


def test_crosstab():
    table = pd.crosstab(pd.Series(["bob", "ann", "ann"]), pd.Series(["x", "x", "y"]))
    frame = hkjit.maximum_matching(table).to_frame()
    assert frame.to_dict("list") == {"row": ["ann", "bob"], "col": ["y", "x"]}


def test_repeated_or_missing_frame_labels():
    with pytest.raises(ValueError, match="'ann' occurs twice"):
        hkjit.maximum_matching(FRAME.set_axis(["ann", "bob", "ann"]))
    with pytest.raises(ValueError, match="position 1 of the columns is missing"):
        hkjit.maximum_matching(FRAME.set_axis(["x", None, "z"], axis=1))


@pytest.mark.parametrize("kind", [list, set, tuple, iter, dict.fromkeys, np.array])
def test_dict_of_neighbours(kind):
    matching = hkjit.maximum_matching({row: kind(cols) for row, cols in SKILLS.items()})
    assert matching.to_dict() == PAIRS
    assert matching.free_rows.tolist() == [2]


@pytest.mark.parametrize("neighbours", ["xy", None, 3])
def test_neighbours_that_are_no_collection(neighbours):
    with pytest.raises(TypeError, match="neighbours of 'ann'"):
        hkjit.maximum_matching({"ann": neighbours})


def test_sets_give_the_same_pairs_under_any_hash_seed():
    code = """if True:
        import hkjit
        cols = {"a", "b", 1, ("c", "d"), ("c", 2), frozenset("efg"), frozenset("hij")}
        pairs = hkjit.maximum_matching({row: cols for row in range(7)}).to_dict()
        print([sorted(col) if isinstance(col, frozenset) else col for col in pairs.values()])
    """
    assert len({run_python("-c", code, PYTHONHASHSEED=seed) for seed in range(3)}) == 1


@pytest.mark.parametrize("kind", [list, np.array, pd.Series, pd.Categorical, iter])
def test_from_edges_has_separate_sides(kind):
    matching = hkjit.maximum_matching(hkjit.from_edges(kind([1, 2, 2]), kind([2, 1, 1])))
    assert matching.to_dict() == {1: 2, 2: 1}


@pytest.mark.parametrize(
    "labels",
    [
        [1, "1", (1, 2), 1.5, datetime.date(2020, 1, 1), 2**63, 2**63 + 1, -1, -2],
        [2**63 + 1, 2**63 + 2, 0.5],
        np.array([2**63 + 1, 2**63 + 2], np.uint64).tolist(),
        np.array(["2020-01-01", "2021-01-01"], "datetime64[ns]"),
        pd.Series(pd.date_range("2020", periods=2, tz="UTC")),
    ],
)
def test_labels_come_back_as_given(labels):
    matching = hkjit.maximum_matching(hkjit.from_edges(labels, range(len(labels))))
    assert [(type(x), x) for x in matching.to_dict()] == [(type(x), x) for x in labels]
    assert matching.to_frame()["row"].tolist() == list(labels)


@pytest.mark.parametrize("make", [int, str, lambda n: n << 50, lambda n: -n, lambda n: (n,)])
def test_many_labels_are_numbered_by_first_appearance(make):
    """Large multiples of two, and -1 with -2, have hashes that collide."""
    labels = [make(n) for n in np.random.default_rng(0).integers(8000, size=70_000).tolist()]
    for given in (labels, pd.Series(labels)):
        graph = hkjit.from_edges(given, given)
        assert list(hkjit.maximum_matching(graph).to_dict().items()) == [
            (x, x) for x in dict.fromkeys(labels)
        ]


@pytest.mark.parametrize(
    "rows",
    [
        *([1, missing] for missing in (None, np.nan, pd.NA, pd.NaT)),
        pd.Series([1, None], dtype="Int64"),
        np.ma.array([1, 2], mask=[0, 1]),
        np.array(["2020", "NaT"], "datetime64[ns]"),
    ],
)
def test_a_missing_label(rows):
    with pytest.raises(ValueError, match="position 1 of rows is missing"):
        hkjit.from_edges(rows, [1, 2])


def test_other_faults_of_from_edges():
    with pytest.raises(ValueError, match="got 1 and 2"):
        hkjit.from_edges([1], [1, 2])
    with pytest.raises(TypeError, match="position 0 of cols is not hashable"):
        hkjit.from_edges([1], [[1]])
    with pytest.raises(TypeError, match="got str"):
        hkjit.from_edges("ab", "cd")
    with pytest.raises(ValueError, match="1-D"):
        hkjit.from_edges(np.ones((2, 2), int), [1, 2])
    with pytest.raises(ValueError, match="weights has the shape"):
        hkjit.from_edges([1], [1], [1, 2])


def test_initial_is_lined_up_by_label():
    everyone = list("xyz")
    before = hkjit.maximum_matching({"a": ["z"], "b": ["y"], "gone": ["x"]})
    after = hkjit.maximum_matching({"b": everyone, "new": everyone, "a": everyone}, initial=before)
    assert after.to_dict() == {"a": "z", "b": "y", "new": "x"}


def test_a_networkx_graph_needs_its_sides():
    graph = nx.Graph([("x", "ann"), ("ann", "y"), ("bob", "x")])
    with pytest.raises(ValueError, match="no 'bipartite' attribute; mark rows"):
        hkjit.maximum_matching(graph)
    nx.set_node_attributes(graph, {"ann": 0, "bob": 0, "x": 1, "y": 1}, "bipartite")
    for kind in (nx.Graph, nx.DiGraph, nx.MultiGraph):
        assert hkjit.maximum_matching(kind(graph)).to_dict() == PAIRS
    graph.add_edge("x", "y")
    with pytest.raises(ValueError, match="same side"):
        hkjit.maximum_matching(graph)


@pytest.mark.parametrize("function", [hkjit.maximum_matching, hkjit.general_matching])
@pytest.mark.parametrize("view", ["edges", "nodes"])
def test_a_networkx_view_is_no_dict_of_neighbours(function, view):
    with pytest.raises(TypeError, match="the NetworkX graph itself"):
        function(getattr(nx.path_graph(4), view))


def test_a_series_of_neighbours():
    table = pd.DataFrame({"who": ["ann", "ann", "bob"], "task": [7, 8, 7]})
    groups = dict(iter(table.groupby("who").task))
    assert hkjit.maximum_matching(groups).to_dict() == {"ann": 8, "bob": 7}
    with pytest.raises(TypeError, match="ambiguous"):
        hkjit.maximum_matching(dict(FRAME.iterrows()))
