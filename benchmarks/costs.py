"""Figures that have no peer: start-up, memory, labels, priorities and draws."""

import os
import subprocess
import sys
import tempfile
import timeit
import tracemalloc
from pathlib import Path

import networkx as nx
import numpy as np

import hkjit

from . import families

_TIMED = """
import time, hkjit
from benchmarks import cost_families, families
{setup}
start = time.perf_counter()
{call}
print(time.perf_counter() - start)
"""
_HARD = "graph = families.dominoes(200, 0.05)", "hkjit.maximum_matching(graph)"
_README = (
    'can = {"a": ["cook"], "b": ["cook"], "c": ["cook", "drive", "mend"], "d": ["drive"]}',
    "hkjit.maximum_matching(can).to_dict(), repr(hkjit.hall_violator(can))",
)
_MIXED = (
    """graph, costs = families.uniform(250_000, 3), cost_families.distances(1000, 1000, 2)
both = lambda: (hkjit.maximum_matching(graph), hkjit.min_weight_matching(costs))
both()""",
    "for _ in range(5): both()",
)


def measure(options):
    """Return each figure as text, by its line in the table."""
    (cold, warm), readme = first_calls(*_HARD), first_calls(*_README)[0]
    fallback = in_new_process(*_MIXED, HKJIT_WITHOUT="all") / in_new_process(*_MIXED)
    suite, random = families.suite(options.rows), np.random.default_rng(0)
    memory = max(extra_bytes_a_vertex(build()) for build in suite.values())
    labels = random.integers(2 * options.rows, size=(2, 4 * options.rows))
    names = [[f"label {number}" for number in side] for side in labels.tolist()]
    graph = suite["uniform-3"]()
    priority = random.random(graph.shape[0])
    study = families.csr(*np.divmod(random.choice(90_000, 45_000, replace=False), 2000), (45, 2000))
    by_number, by_name = best(hkjit.from_edges, *labels), best(hkjit.from_edges, *names)
    ranked = best(hkjit.maximum_matching, graph, priority=priority)
    draws = 1 / best(hkjit.maximum_matching, study, seed=random, repeat=200)
    network = nx.bipartite.from_biadjacency_matrix(graph)
    by_nodes, by_matrix = (best(hkjit.maximum_matching, form) for form in (network, graph))
    return {
        "The README's first example": f"{readme:.3f} s with an empty cache",
        "First call on a hard input": f"{cold:.1f} s with an empty cache, {warm:.2f} s if warm",
        "Public Numba alone, on uniform-3 and plane": f"{fallback:.1f} times the time",
        "Peak memory beyond one transpose": f"{memory:.0f} bytes a vertex at most, result included",
        f"`from_edges`, {len(labels[0]):,} edges": (
            f"{by_number:.2f} s for integers, {by_name:.2f} s for strings"
        ),
        "uniform-3 as a NetworkX graph": f"{by_nodes:.2f} s, against {by_matrix:.3f} s as CSR",
        "`priority=`, all distinct, on uniform-3": f"{ranked:.1f} s",
        "`seed=` on 45 x 2,000 with 45,000 edges": f"{round(draws, -2):,.0f} draws a second",
    }


def best(function, *arguments, repeat=3, **options):
    return min(timeit.repeat(lambda: function(*arguments, **options), number=1, repeat=repeat))


def first_calls(setup, call):
    """Return a call's time in a new process with an empty cache, and then in another."""
    with tempfile.TemporaryDirectory() as cache:
        return [in_new_process(setup, call, NUMBA_CACHE_DIR=cache) for _ in range(2)]


def in_new_process(setup, call, **variables):
    command = [sys.executable, "-c", _TIMED.format(setup=setup, call=call)]
    settings = {"env": os.environ | variables, "cwd": Path(__file__).parents[1]}
    return float(subprocess.check_output(command, **settings))


def extra_bytes_a_vertex(graph):
    return (peak_memory(graph) - 4 * (graph.nnz + graph.shape[1])) / sum(graph.shape)


def peak_memory(graph):
    """Kernels allocate nothing, so tracing NumPy's allocations sees all the memory."""
    hkjit.maximum_matching(graph)
    tracemalloc.start()
    hkjit.maximum_matching(graph)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak
