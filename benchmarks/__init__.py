"""Races of hkjit against other libraries. Run ``python -m benchmarks --help``."""
