"""The methods that `maximum_matching` names, each a short sequence of the solver's stages."""

from collections.abc import Callable

from .._kernels.graph import ROW_COST
from .._steps import Steps
from .solver import Solver, transpose_of, transposed_graph

# The budgets of "auto", in passes over the graph. Together they are O(E √V), like Hopcroft-Karp.
REPAIR_PASSES = 4
REPAIR_PATHS = 32
DEPTH_FIRST_PASSES = 1
BLIND_PUSH_PASSES = 0.5
PUSH_RELABEL_PASSES = 64  # and one more for each unit of √V
SMALL_CHANGE = 2**12  # work that costs less than setting up a further stage


def auto(solver: Solver) -> Steps:
    """Try the quick methods under budgets of counted work, and let Hopcroft-Karp finish."""
    one_pass = len(solver.pattern.unchecked.indices) + ROW_COST * solver.n_rows
    if solver.room < solver.n_cols:  # a warm start may be a few paths short of maximum
        solver.list_free_rows()
        yield from solver.breadth_first(REPAIR_PASSES * one_pass, REPAIR_PATHS)
        if solver.done:
            return
    solver.first_fit()
    yield "greedy"
    if solver.done:
        return
    yield from solver.pothen_fan(int(DEPTH_FIRST_PASSES * one_pass) + SMALL_CHANGE)
    if solver.done:
        return
    tally, peeled = solver.peel()
    yield "peel"
    label = solver.first_labels()
    if not solver.done and len(solver.free) <= 2 * solver.room:  # else most pushes are in vain
        solver.push(label, int(BLIND_PUSH_PASSES * one_pass))
        yield "push"
    if solver.done:
        return
    transposed = transposed_graph(solver.pattern.graph, tally, peeled)
    del tally, peeled
    passes = PUSH_RELABEL_PASSES + (solver.n_rows + solver.n_cols) ** 0.5
    yield from solver.push_relabel(transposed, label, int(passes * one_pass))
    del transposed, label
    if not solver.done:
        yield from solver.hopcroft_karp()


def hopcroft_karp(solver: Solver) -> Steps:
    """Hopcroft-Karp as published."""
    solver.list_free_rows()
    yield from solver.hopcroft_karp()


def pothen_fan(solver: Solver) -> Steps:
    """First fit, then Pothen-Fan."""
    solver.first_fit()
    yield "greedy"
    yield from solver.pothen_fan()


def push_relabel(solver: Solver) -> Steps:
    """First fit, then push-relabel."""
    solver.first_fit()
    yield "greedy"
    if not solver.done:
        yield from solver.push_relabel(transpose_of(solver.pattern), solver.first_labels())


def bfs(solver: Solver) -> Steps:
    """First fit, then one breadth-first augmentation at a time."""
    solver.first_fit()
    yield "greedy"
    yield from solver.breadth_first()


def abmp(solver: Solver) -> Steps:
    """Distance labels for the short paths, then Hopcroft-Karp for the long ones."""
    solver.list_free_rows()
    yield from solver.distance_labels()
    yield from solver.hopcroft_karp()


METHODS: dict[str, Callable[[Solver], Steps]] = {
    "auto": auto,
    "hopcroft_karp": hopcroft_karp,
    "pothen_fan": pothen_fan,
    "push_relabel": push_relabel,
    "bfs": bfs,
    "abmp": abmp,
}
