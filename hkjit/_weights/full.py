"""The best matching of a full matrix."""

from .._kernels.graph import Array, Mates


def solve_full(
    array: Array, maximize: bool, threshold: float | None, progress: bool
) -> tuple[Mates, Array, Array] | None:
    """Return the pairs and both prices, or None to leave the matrix to the sparse solver."""
    return None
