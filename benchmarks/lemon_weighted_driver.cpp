// LEMON's weighted matchers behind a C interface, so that the graph can be built before the clock
// starts. Both maximise, so for the lightest perfect matching the caller negates the weights.
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

using lemon::SmartGraph;
using Weights = SmartGraph::EdgeMap<long long>;

struct Weighted {
    SmartGraph graph;
    Weights weights{graph};
};

extern "C" Weighted *build_weighted(int n_vertices, int n_edges, const int *one, const int *other,
                                    const long long *weights) {
    auto *built = new Weighted;
    SmartGraph &graph = built->graph;
    for (int vertex = 0; vertex < n_vertices; ++vertex) graph.addNode();
    for (int edge = 0; edge < n_edges; ++edge) {
        auto added = graph.addEdge(graph.nodeFromId(one[edge]), graph.nodeFromId(other[edge]));
        built->weights[added] = weights[edge];
    }
    return built;
}

extern "C" long long heaviest_matching(const Weighted *built) {
    lemon::MaxWeightedMatching<SmartGraph, Weights> matching(built->graph, built->weights);
    matching.run();
    return matching.matchingWeight();
}

extern "C" long long heaviest_perfect_matching(const Weighted *built) {
    lemon::MaxWeightedPerfectMatching<SmartGraph, Weights> matching(built->graph, built->weights);
    matching.run();
    return matching.matchingWeight();
}
