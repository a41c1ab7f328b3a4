"""The contenders for a maximum matching of a bipartite graph, as `race` wants them."""

import ctypes
import ctypes.util
import functools
import importlib

import numpy as np
import scipy.sparse as sp
from scipy.sparse import csgraph

import hkjit

SUITESPARSE = "apt-get install libsuitesparse-dev"


class Missing(Exception):
    """A peer is not installed. The message says how to install it."""


def load_library(name):
    path = ctypes.util.find_library(name)
    if path is None:
        raise Missing(SUITESPARSE)
    return ctypes.CDLL(path)


def available(**loaders):
    """Return the peers that are installed, and say how to install the others."""
    peers = {}
    for name, load in loaders.items():
        try:
            peers[name] = load()
        except Missing as error:
            print(f"Skipping {name}, which is not installed: {error}")
    return peers


def ours(function, answer=lambda result: result.size, **options):
    """Time a whole public call, after one call to compile."""

    def prepare(graph):
        call = functools.partial(function, graph, **options)
        call()
        return call, answer

    return prepare


def count_matched(mates):
    return int(np.count_nonzero(np.asarray(mates) >= 0))


def scipy_matching(graph):
    """Time SciPy, with the conversion to CSR if the graph is dense."""
    convert = sp.csr_array if isinstance(graph, np.ndarray) else lambda matrix: matrix
    return lambda: csgraph.maximum_bipartite_matching(convert(graph)), count_matched


def load_igraph():
    try:
        igraph = importlib.import_module("igraph")
    except ImportError:
        raise Missing("pip install igraph") from None

    def prepare(graph):
        (n_rows, n_cols), edges = graph.shape, graph.tocoo()
        built = igraph.Graph(n_rows + n_cols, np.column_stack([edges.row, edges.col + n_rows]))
        sides = [False] * n_rows + [True] * n_cols
        call = functools.partial(built._maximum_bipartite_matching, sides)  # the C function
        return call, lambda mates: count_matched(mates) // 2

    return prepare


def load_btf():
    maxtrans = load_library("btf").btf_maxtrans

    def prepare(graph):
        n_rows, n_cols = graph.shape  # BTF reads by columns, so it is given the transpose
        mates, work = np.empty(n_cols, np.int32), np.empty(5 * n_rows, np.int32)
        no_limit, work_done = ctypes.c_double(0), ctypes.byref(ctypes.c_double())
        arrays = graph.indptr.ctypes, graph.indices.ctypes
        arguments = n_cols, n_rows, *arrays, no_limit, work_done, mates.ctypes, work.ctypes
        return lambda: maxtrans(*arguments), int

    return prepare


def matching_peers():
    return {"SciPy": scipy_matching} | available(igraph=load_igraph, BTF=load_btf)


auto = ours(hkjit.maximum_matching)
textbook = ours(hkjit.hopcroft_karp)
