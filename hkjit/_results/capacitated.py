"""The result of matching with quotas."""

from dataclasses import dataclass

from .._kernels.graph import Array
from .base import EdgeSet


@dataclass(frozen=True, eq=False, repr=False)
class CapacitatedMatching(EdgeSet, stored_as="CapacitatedMatching"):
    """Pairs in row order, with the capacities that they keep to, for `verify`."""

    _row_capacity: Array
    _col_capacity: Array
