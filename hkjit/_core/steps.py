"""Drivers are generators that yield after each bounded piece of work. This runs one to its end."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from .._kernels.graph import FREE, Array
from .optional import require

Steps: TypeAlias = Iterator[str]  # each step is the name of the stage that has just worked

UNLIMITED = 2**62  # a budget of work that never runs out
SMALL_CHANGE = 2**12  # work that costs less than setting up a further stage
SLICE = 2**23  # the work, in scanned slots, after which a kernel that can pause does so
_QUIET_SECONDS = 0.1  # a solve that ends sooner shows no bar


def run(steps: Steps) -> None:
    """Take all the steps."""
    for _ in steps:
        pass


def run_with_bar(steps: Steps, row_to_col: Array, most: int) -> None:
    """Take all the steps, showing the number of pairs out of the `most` that could be."""
    tqdm = require("tqdm.auto", "progress=True").tqdm
    with tqdm(total=most, unit="pair", unit_scale=True, delay=_QUIET_SECONDS, miniters=0) as bar:
        for stage in steps:
            bar.set_description(stage, refresh=False)
            bar.update(np.count_nonzero(row_to_col != FREE) - bar.n)
        bar.total = bar.n  # no more pairs exist, so the bar is full
