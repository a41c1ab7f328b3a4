"""Maximum matching for the scientific Python stack.

A bipartite graph is a matrix: rows are one side, columns the other, and an entry is an edge.
Start with `maximum_matching`.
"""

from ._bipartite.api import hopcroft_karp, maximum_matching
from ._bipartite.phases import phases
from ._inputs.edge_lists import from_edges
from ._inputs.matchings import InvalidMatching
from ._results.decomposition import Decomposition
from ._results.matching import Matching
from ._results.phase import Phase
from ._results.vertex_set import VertexSet
from ._scipy import maximum_bipartite_matching, structural_rank
from ._structure.covers import hall_violator, maximum_independent_set, minimum_vertex_cover
from ._structure.dulmage_mendelsohn import dulmage_mendelsohn, matchable_edges
from ._structure.enumeration import all_maximum_matchings
from ._verify import verify

__version__ = "0.1.0"
