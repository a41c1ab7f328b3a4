"""Kernels that find the most pairs between two sides. Read `hopcroft_karp` first."""
