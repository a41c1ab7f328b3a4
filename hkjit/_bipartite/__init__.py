"""Drivers for bipartite graphs: choose a method, budget it, return to Python between steps."""
