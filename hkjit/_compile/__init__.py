"""How a kernel is compiled and cached. No other folder knows Numba's internals.

jit.py         the three decorators, and the way back to public Numba
tricks.py      which uses of Numba's internals still work
pipeline.py    unsigned indices, and the shortcuts.py that make compiling quicker
machine.py     processor instructions
cache.py       compiled code on disk, under the digest of stamp.py
first_call.py  plain Python, until compiling pays
copies.py      a function with its callees exchanged, for both of those other ways to run it
"""
