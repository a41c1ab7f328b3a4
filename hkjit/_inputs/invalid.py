"""The error for a matching that is wrong."""


class InvalidMatching(ValueError):
    """A matching is not what it was claimed to be. The message names the fault.

    Examples
    --------
    >>> import hkjit
    >>> try:
    ...     hkjit.verify([[1], [1]], [0, 0])
    ... except hkjit.InvalidMatching as error:
    ...     print(error)
    not a matching: rows 0 and 1 both have column 0
    """

    __module__ = "hkjit"
