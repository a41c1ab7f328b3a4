"""Kernels that match every row of a full matrix, which has no more rows than columns."""
