"""The NetworkX backend, under NetworkX's own tests too."""

import functools

import networkx as nx
import pytest
from networkx.algorithms.bipartite.tests import test_matching as theirs

from ..support import run_python

pytestmark = pytest.mark.filterwarnings("ignore:(?s).*cached graph")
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
