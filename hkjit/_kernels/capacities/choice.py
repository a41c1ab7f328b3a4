"""What a row would choose at the columns' prices: its few cheapest edges. O(degree log few)."""

from typing import Any

from ..._compile.jit import inlined, kernel
from ..graph import Array, Graph, slots, span, wide
from ..heap import Heap, heap_drop_least, heap_push


@inlined
def cheapest(
    graph: Graph, costs: Array, price: Array, used: Array, row: int, count: int, heap: Heap
) -> int:
    """Put up to `count` unused slots of least cost plus price in a heap, and return how many.

    Keys are negated, so the dearest of them is on top. `count` must be positive.
    """
    slot, stop = span(graph, row)
    size = 0
    while size < count and slot < stop:
        if not used[slot]:
            size = heap_push(heap, size, -(costs[slot] + price[graph.indices[slot]]), slot)
        slot += 1
    bar = -heap.keys[0]
    for later in range(slot, stop):
        value = costs[later] + price[graph.indices[later]]
        if value < bar and not used[later]:
            heap_push(heap, heap_drop_least(heap, size), -value, later)
            bar = -heap.keys[0]
    return size


@kernel
def choose_levels(
    graph: Graph,
    costs: Array,
    price: Array,
    quota: tuple[Array, Array],
    level: Array,
    heap: Heap,
    unused: Array,
) -> None:
    """Give each row the level at which it wants as many edges as its quota allows.

    A row wants the edges whose cost plus price is below its level, which is zero unless its minimum
    raises it or its capacity lowers it. No flag of `unused` may be set.
    """
    for row in range(len(level)):
        minimum, capacity = wide(quota[0][row]), wide(quota[1][row])
        gainful = 0 if minimum == capacity else _count_below(graph, costs, price, row, 0)
        count = min(max(gainful, minimum), capacity)
        level[row] = 0
        is_bound = gainful < minimum or gainful >= capacity
        if is_bound and cheapest(graph, costs, price, unused, row, max(count, 1), heap) > 0:
            level[row] = -heap.keys[0]


@inlined
def _count_below(graph: Graph, costs: Array, price: Array, row: int, level: Any) -> int:
    count = 0
    for slot in slots(graph, row):
        count += costs[slot] + price[graph.indices[slot]] < level
    return count
