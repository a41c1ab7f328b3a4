"""One result of each kind, on a graph with awkward labels."""

import hkjit

GRAPH = {"<b>x</b>": {"$x^$": 1, 7: 2}, ("a", 1): {"$x^$": 3}, "cy": {"$x^$": 4}}
TRIANGLE = {"<b>x</b>": {"b": 6, "c": 5}, "b": {"c": 5}, "c": {"d": 1}}


def results():
    return {
        "matching": hkjit.min_weight_matching(GRAPH),
        "unlabelled": hkjit.maximum_matching([[0, 1, 0], [1, 0, 0]]),
        "violator": hkjit.hall_violator(GRAPH),
        "decomposition": hkjit.dulmage_mendelsohn(GRAPH),
        "phase": list(hkjit.phases(GRAPH))[-1],
        "general": hkjit.general_matching(GRAPH),
        "capacitated": hkjit.capacitated_matching(GRAPH, row_capacity=2, col_capacity=3),
        "bottleneck": hkjit.bottleneck_matching(GRAPH),
        "quotas": hkjit.min_weight_capacitated_matching(
            GRAPH, col_capacity=2, col_minimum=1, maximize=True, threshold=0
        ),
        "weighted general": hkjit.min_weight_general_matching(TRIANGLE, maximize=True, threshold=0),
        "graph": hkjit.from_edges(["<b>x</b>", "b"], [1, 2], [0.5, 1.5]),
    }
