"""Maximum matching for the scientific Python stack."""

from ._bipartite.api import hopcroft_karp, maximum_matching
from ._inputs.edge_lists import from_edges
from ._inputs.matchings import InvalidMatching
from ._results.matching import Matching
from ._scipy import maximum_bipartite_matching, structural_rank
from ._verify import verify

__version__ = "0.1.0"
