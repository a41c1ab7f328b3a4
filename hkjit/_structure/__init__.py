"""Why a matching is no larger, and what the other maximum matchings are."""
