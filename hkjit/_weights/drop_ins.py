"""Not written yet."""

from typing import Any


def linear_sum_assignment(cost_matrix: Any, maximize: bool = False) -> Any:
    """Not written yet."""
    raise NotImplementedError
