"""The NetworkX backend, under NetworkX's own tests too."""

import functools
import pickle
import random

import networkx as nx
import pytest
from networkx.algorithms.bipartite.tests import test_matching as theirs
from networkx.algorithms.tests import test_matching as their_general

from hkjit._networkx import BackendGraph

from ..support import run_python

matching = functools.partial(nx.bipartite.hopcroft_karp_matching, backend="hkjit")
cover = functools.partial(nx.bipartite.to_vertex_cover, backend="hkjit")


@pytest.mark.parametrize(
    "name", [n for n in vars(theirs.TestMatching) if n.startswith("test_") and "eppstein" not in n]
)
def test_networkxs_own_tests(name, monkeypatch):
    monkeypatch.setattr(theirs, "hopcroft_karp_matching", matching)
    monkeypatch.setattr(theirs, "maximum_matching", matching)
    monkeypatch.setattr(theirs, "to_vertex_cover", cover)
    case = theirs.TestMatching()
    case.setup_method()
    getattr(case, name)()


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.DiGraph])
def test_the_same_size_and_cover(kind):
    for seed in range(30):
        graph = kind(nx.bipartite.random_graph(9, 7, 0.2, seed, directed=kind is nx.DiGraph))
        ours, expected = (
            matching(graph, iter(range(9))),
            nx.bipartite.maximum_matching(graph, range(9)),
        )
        assert len(ours) == len(expected)
        assert all(ours[ours[node]] == node for node in ours)
        assert all(graph.has_edge(node, ours[node]) for node in range(9) if node in ours)
        if kind is not nx.DiGraph:
            assert cover(graph, ours, range(9)) == nx.bipartite.to_vertex_cover(
                graph, ours, range(9)
            )


@pytest.mark.parametrize(
    ("graph", "top", "error"),
    [
        (nx.Graph([(0, 1), (2, 3)]), None, nx.AmbiguousSolution),
        (nx.cycle_graph(3), None, nx.NetworkXError),
        (nx.Graph(), None, nx.NetworkXPointlessConcept),
        (nx.path_graph(3), [0, 1], KeyError),
        (nx.path_graph(3), [1, 9], KeyError),
    ],
)
def test_the_same_errors(graph, top, error):
    for function in (nx.bipartite.hopcroft_karp_matching, matching):
        with pytest.raises(error):
            function(graph, top)


@pytest.mark.parametrize("top", [[0, 1], [0]])
def test_wrong_sides(top):
    with pytest.raises(nx.NetworkXError, match=r"top_nodes must be exactly one side.*same side"):
        matching(nx.path_graph(3), top)


def test_importing_networkx_leaves_numba_alone():
    code = """if True:
        import sys, networkx as nx
        print("hkjit" in nx.bipartite.hopcroft_karp_matching.backends, "numba" in sys.modules)
    """
    assert run_python("-c", code).split() == ["True", "False"]


def through_hkjit(function):
    return functools.partial(function, backend="hkjit")


def cases_of(*classes):
    """Yield each test of these classes, with each set of its parameters."""
    for case in classes:
        for name, test in vars(case).items():
            if name.startswith("test_"):
                marks = [m for m in getattr(test, "pytestmark", []) if m.name == "parametrize"]
                for values in marks[0].args[1] if marks else [()]:
                    one = not isinstance(values, tuple | list)
                    yield pytest.param(case, name, (values,) if one else values, id=name)


@pytest.mark.parametrize(
    ("case", "name", "values"),
    list(cases_of(theirs.TestMinimumWeightFullMatching, their_general.TestMaxWeightMatching)),
)
def test_networkxs_own_tests_of_weights(case, name, values, monkeypatch):
    full = through_hkjit(nx.bipartite.minimum_weight_full_matching)
    monkeypatch.setattr(theirs, "minimum_weight_full_matching", full)
    for function in ("max_weight_matching", "min_weight_matching"):
        monkeypatch.setattr(nx, function, through_hkjit(getattr(nx, function)))
    getattr(case(), name)(*values)


def test_the_same_weights():
    for seed in range(25):
        graph, draw = nx.gnp_random_graph(11, 0.35, seed), random.Random(seed)
        graph.add_edge(0, 0, cost=99)
        for *_, data in list(graph.edges(data=True))[1:]:  # the first counts as 1
            data["cost"] = draw.randint(-3, 9)
        for function, options in [
            (nx.max_weight_matching, {}),
            (nx.max_weight_matching, {"maxcardinality": True}),
            (nx.min_weight_matching, {}),
        ]:
            found = [
                f(graph, weight="cost", **options) for f in (function, through_hkjit(function))
            ]
            assert nx.is_matching(graph, found[1])
            assert len({sum(graph.edges[e].get("cost", 1) for e in pairs) for pairs in found}) == 1


def test_a_graph_keeps_nothing_of_hkjit():
    graph = nx.path_graph(4)
    cover(graph, matching(graph))
    through_hkjit(nx.max_weight_matching)(graph)
    through_hkjit(nx.min_weight_matching)(graph)
    through_hkjit(nx.bipartite.minimum_weight_full_matching)(graph)
    with pytest.raises(KeyError):
        matching(graph, [9])
    assert b"hkjit" not in pickle.dumps(graph)


@pytest.mark.filterwarnings("ignore:(?s).*cached graph")
def test_a_graph_pickled_with_the_wrapper_inside_opens():
    graph = nx.path_graph(4)
    wrapper = BackendGraph(graph)
    graph.__networkx_cache__["backends"] = {"hkjit": {(False, False): wrapper}}
    assert len(matching(pickle.loads(pickle.dumps(graph)))) == 4
