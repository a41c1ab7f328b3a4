"""How a kernel is compiled and cached. No other folder knows Numba's internals."""
