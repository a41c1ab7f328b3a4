import os

import pytest

os.environ.setdefault("MPLBACKEND", "agg")
os.environ["HKJIT_ALWAYS_COMPILE"] = "1"  # or small inputs would not reach the compiled code


@pytest.fixture
def staged(monkeypatch):
    """Send even tiny graphs through the stages of "auto", and past Pothen-Fan."""
    monkeypatch.setattr("hkjit._bipartite.solve.SMALL_GRAPH", -1)
    monkeypatch.setattr("hkjit._bipartite.methods.SMALL_CHANGE", 0)
