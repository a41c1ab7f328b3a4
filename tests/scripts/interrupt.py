"""Press Ctrl-C during each solver on ten million edges, and print how long it took to stop."""

import functools
import os
import signal
import threading
import time

import numpy as np

import hkjit
from benchmarks import families
from tests.support import METHODS

SOLVERS = {
    **{m: functools.partial(hkjit.maximum_matching, method=m) for m in METHODS},
    "general": hkjit.general_matching,
    "micali_vazirani": functools.partial(hkjit.general_matching, method="micali_vazirani"),
    "capacities": hkjit.capacitated_matching,
    "weights": hkjit.min_weight_matching,
    "bottleneck": hkjit.bottleneck_matching,
}


def weighted(n):
    graph = families.uniform(n, 4).astype(float)
    graph.data = np.random.default_rng(0).random(graph.nnz)
    return graph


def seconds_to_stop(solve, graph, delay):
    threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT)).start()
    pressed = time.perf_counter() + delay
    try:
        while True:
            solve(graph)
    except KeyboardInterrupt:
        return time.perf_counter() - pressed


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    small, large = weighted(20_000), weighted(2_500_000)
    for name, solve in SOLVERS.items():
        before = solve(small)
        seconds = seconds_to_stop(solve, large, delay=0.5)
        print(name, solve(small) == before, f"{seconds:.2f}")
