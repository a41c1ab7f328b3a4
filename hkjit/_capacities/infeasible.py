"""Not written yet."""


class InfeasibleQuotas(ValueError):
    """Not written yet."""
