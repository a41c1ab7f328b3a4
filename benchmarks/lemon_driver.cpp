// LEMON's MaxMatching behind a C interface, so that the graph can be built before the clock starts.
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

using lemon::SmartGraph;

extern "C" SmartGraph *build_graph(int n_vertices, int n_edges, const int *one, const int *other) {
    auto *graph = new SmartGraph;
    for (int vertex = 0; vertex < n_vertices; ++vertex) graph->addNode();
    for (int edge = 0; edge < n_edges; ++edge)
        graph->addEdge(graph->nodeFromId(one[edge]), graph->nodeFromId(other[edge]));
    return graph;
}

extern "C" int matching_size(const SmartGraph *graph) {
    lemon::MaxMatching<SmartGraph> matching(*graph);
    matching.run();
    return matching.matchingSize();
}
