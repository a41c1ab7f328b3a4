"""Drivers for graphs that are not bipartite."""
