"""Print a digest of every function's answers, to compare between ways of running."""

import hashlib
import itertools

import numpy as np

import hkjit
from benchmarks import families
from tests.support import METHODS


def answers():
    random = np.random.default_rng(0)
    for graph in (families.dominoes(40, 0.1), families.uniform(500, 3), families.dense(9, 0.3)):
        yield from (hkjit.maximum_matching(graph, method=method) for method in METHODS)
        yield hkjit.maximum_matching(graph, priority=random.random(graph.shape[0]), seed=1)
        yield from hkjit.phases(graph)
        yield hkjit.dulmage_mendelsohn(graph)
        yield from itertools.islice(hkjit.all_maximum_matchings(graph), 20)
        yield hkjit.capacitated_matching(graph, row_capacity=2, col_capacity=3)
        for weights in (random.random(graph.nnz), random.integers(1, 99, graph.nnz)):
            graph.data = weights
            yield hkjit.min_weight_matching(graph)
            yield hkjit.bottleneck_matching(graph)
    for fill in (0.002, 0.02, 0.5):
        yield hkjit.maximum_matching(random.random((150, 130)) < fill)
    for graph in (families.disc(500, 5), families.triangles(100), families.mesh(8)):
        for method in ("auto", "edmonds", "micali_vazirani"):
            yield (matching := hkjit.general_matching(graph, method=method))
            hkjit.verify(graph, matching)


if __name__ == "__main__":
    for answer in answers():
        print(answer, hashlib.sha256(repr(answer.to_dict()).encode()).hexdigest()[:12])
