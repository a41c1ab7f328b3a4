"""Compiled searches over integer arrays: one algorithm a file, no SciPy, no allocation."""
