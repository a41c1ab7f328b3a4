"""What NetworkX reads about the hkjit backend on every `import networkx`.

This is outside the package so that reading it imports neither hkjit nor Numba.
"""

from typing import Any

_SAME_WEIGHT = {"additional_docs": "The pairs may differ; their total weight does not."}


def get_info() -> dict[str, Any]:
    """Describe the backend, for NetworkX's dispatcher and its docstrings."""
    return {
        "backend_name": "hkjit",
        "project": "hkjit",
        "package": "hkjit",
        "short_summary": "Maximum matching with compiled, non-recursive searches.",
        "functions": {
            "hopcroft_karp_matching": {
                "additional_docs": "The pairs may differ; the size does not."
            },
            "to_vertex_cover": {"additional_docs": "A matching that is not maximum is an error."},
            "minimum_weight_full_matching": _SAME_WEIGHT,
            "max_weight_matching": _SAME_WEIGHT,
            "min_weight_matching": _SAME_WEIGHT,
        },
    }
