"""Not written yet."""

from typing import Any


def min_weight_general_matching(weights: Any) -> Any:
    """Not written yet."""
    raise NotImplementedError
