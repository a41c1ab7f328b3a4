"""Kernels that check an answer. No solver uses them."""
