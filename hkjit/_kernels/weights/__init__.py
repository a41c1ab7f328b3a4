"""Kernels that find the best weight between two sides."""
