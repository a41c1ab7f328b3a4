"""Random graphs, naive oracles and subprocesses."""

import functools
import itertools
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import scipy.sparse as sp
from scipy.sparse import csgraph

from benchmarks.contenders import flow_network

ROOT = Path(__file__).parents[1]
METHODS = ["auto", "hopcroft_karp", "pothen_fan", "push_relabel", "bfs", "abmp"]


def random_arrays(count, most, seed=0):
    """Yield boolean arrays of random shapes, from nearly empty to a few edges a vertex."""
    random = np.random.default_rng(seed)
    for _ in range(count):
        shape = random.integers(0, most + 1, 2)
        yield random.random(shape) < random.uniform(0.3, 4.5) / max(*shape, 1)


def raw_csr(indptr, indices, shape):
    """Return a CSR matrix that holds exactly these arrays, unchecked."""
    matrix = sp.csr_array(shape, dtype=bool)
    matrix.indptr, matrix.indices = indptr, indices
    matrix.data = np.ones(np.size(indices), bool)
    return matrix


def untidy(array, random):
    """Return the array as CSR with unsorted rows and repeated entries."""
    rows = [
        random.permutation(np.repeat(c, random.integers(1, 3, len(c))))
        for c in map(np.flatnonzero, array)
    ]
    indptr = np.cumsum([0, *map(len, rows)]).astype(np.int32)
    return raw_csr(indptr, np.concatenate([[], *rows]).astype(np.int32), array.shape)


def brute_force(array):
    """Return every maximum matching as a tuple of columns."""
    found = [()]
    for row in array:
        choices = [-1, *np.flatnonzero(row).tolist()]
        found = [(*m, col) for m in found for col in choices if col < 0 or col not in m]
    fewest_free = min(m.count(-1) for m in found)
    return [m for m in found if m.count(-1) == fewest_free]


def flow_value(array, row_capacity=1, col_capacity=1):
    """Return the size that SciPy's maximum flow finds."""
    return csgraph.maximum_flow(*flow_network(array, row_capacity, col_capacity)).flow_value


def general_size(adjacency):
    """Return the size of a maximum matching of a general graph, by trying everything."""

    @functools.cache
    def best(vertices):
        if not vertices:
            return 0
        first, *rest = vertices
        paired = (tuple(v for v in rest if v != mate) for mate in rest if adjacency[first, mate])
        return max(itertools.chain([best(tuple(rest))], (1 + best(others) for others in paired)))

    return best(tuple(range(len(adjacency))))


def start_python(*arguments, cwd=ROOT, **environment):
    return subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {name: str(value) for name, value in environment.items()},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


def finish(process):
    """Return what a process printed. It must succeed."""
    try:
        output = process.communicate(timeout=900)[0]
    finally:
        process.kill()
    assert process.returncode == 0, output
    return output


def run_python(*arguments, **settings):
    return finish(start_python(*arguments, **settings))
