"""Kernels for graphs that are not bipartite.

The graph is a symmetric `Graph`, in which a vertex's row lists its neighbours; loops are ignored.
A matching is one vector, `mate`.
"""
