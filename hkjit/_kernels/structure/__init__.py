"""Kernels that explain a maximum matching: its blocks and its alternatives."""
