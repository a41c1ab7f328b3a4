"""One phase: search levels in turn, until one has augmenting paths."""

from ...graph import NONE, Array, Graph, wide
from ...jit import inlined, kernel
from ..sets import absorb, base_of, make_set
from .double_search import double_search
from .levels import search_level, set_max_level, start_levels
from .paths import augment
from .state import HORIZON, N_QUEUED, UNCOLOURED, Levels, Path, Petals, Trees


@kernel
def run_phase(
    graph: Graph, mate: Array, levels: Levels, trees: Trees, petals: Petals, path: Path
) -> tuple[int, int]:
    """Augment along a maximal set of disjoint shortest paths. Returns their number and length.

    If there are none, the vertices with only an odd level are a Tutte-Berge barrier.
    """
    start_levels(mate, levels)
    for vertex in range(len(mate)):
        trees.colour[vertex] = UNCOLOURED
        make_set(petals.buds, vertex)
    level, start = wide(0), wide(0)
    while level <= levels.counts[HORIZON]:
        stop = levels.counts[N_QUEUED]
        search_level(graph, mate, levels, level, start, stop)
        gained = _search_bridges(graph, mate, levels, trees, petals, path, level)
        if gained > 0:
            return gained, 2 * level + 1
        level, start = level + 1, stop
    return 0, 0


@inlined
def _search_bridges(
    graph: Graph, mate: Array, levels: Levels, trees: Trees, petals: Petals, path: Path, level: int
) -> int:
    """Vazirani's procedure MAX: each bridge of tenacity 2 level + 1 gives a path or a petal."""
    gained = 0
    while levels.first_bridge[level] != NONE:
        bridge = wide(levels.first_bridge[level])
        levels.first_bridge[level] = levels.next_bridge[bridge]
        red, green = wide(levels.ends[bridge, 0]), wide(levels.ends[bridge, 1])
        if levels.removed[red] or levels.removed[green]:
            continue
        if base_of(petals.buds, red) == base_of(petals.buds, green):
            continue
        bud, n_visited = double_search(graph, mate, levels, trees, petals, bridge)
        if bud == NONE:
            augment(graph, mate, levels, trees, petals, path, bridge)
            gained += 1
        else:
            petal = _record_petal(trees, petals, bridge, bud)
            for vertex in trees.visited[:n_visited]:
                if vertex != bud:
                    petals.petal[vertex] = petal
                    absorb(petals.buds, bud, vertex)
                    set_max_level(graph, mate, levels, vertex, 2 * level + 1)
    return gained


@inlined
def _record_petal(trees: Trees, petals: Petals, bridge: int, bud: int) -> int:
    """Keep what opening the petal will need, and return its number."""
    petal = trees.visited[1] if trees.visited[0] == bud else trees.visited[0]
    petals.bud[petal], petals.bridge[petal] = bud, bridge
    for colour in range(2):
        petals.bud_link[petal, colour, 0] = trees.claim[colour, 0]
        petals.bud_link[petal, colour, 1] = trees.claim[colour, 1]
    return petal
