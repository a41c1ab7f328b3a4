"""Figures that have no peer: start-up, memory, labels, priorities and draws."""

import os
import subprocess
import sys
import tempfile
import timeit
import tracemalloc
from pathlib import Path

import numpy as np

import hkjit

from . import families

_FIRST_CALL = """
import time, hkjit
from benchmarks import families
graph = families.dominoes(200, 0.05)  # it goes through every stage but the last
start = time.perf_counter()
hkjit.maximum_matching(graph)
print(time.perf_counter() - start)
"""


def measure(options):
    """Return each figure as text, by its line in the table."""
    cold, warm = np.min([first_calls() for _ in range(3)], axis=0)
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
    return {
        "First call on a hard input": f"{cold:.1f} s with an empty cache, {warm:.2f} s if warm",
        "Peak memory beyond one transpose": f"{memory:.0f} bytes a vertex at most, result included",
        f"`from_edges`, {len(labels[0]):,} edges": (
            f"{by_number:.2f} s for integers, {by_name:.2f} s for strings"
        ),
        "`priority=`, all distinct, on uniform-3": f"{ranked:.1f} s",
        "`seed=` on 45 x 2,000 with 45,000 edges": f"{round(draws, -2):,.0f} draws a second",
    }


def best(function, *arguments, repeat=3, **options):
    return min(timeit.repeat(lambda: function(*arguments, **options), number=1, repeat=repeat))


def first_calls():
    """Return the first call's time in a new process with an empty cache, and then in another."""
    with tempfile.TemporaryDirectory() as cache:
        settings = {
            "env": os.environ | {"NUMBA_CACHE_DIR": cache},
            "cwd": Path(__file__).parents[1],
        }
        command = [sys.executable, "-c", _FIRST_CALL]
        return [float(subprocess.check_output(command, **settings)) for _ in range(2)]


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
