"""Pictures of graphs and matchings. Matplotlib is imported when one is drawn.

Each function takes `ax=` and returns the axes. Colours are from Okabe and Ito's palette for
colour-blind readers, and shape or line style repeats what colour says.
"""

from ._graph import graph
from ._matrix import blocks, matrix
from ._phase import phase

__all__ = ["blocks", "graph", "matrix", "phase"]
