"""The benchmark's harness. No test looks at a time."""

import math
import os
import time

import pytest

from benchmarks import contenders, report
from benchmarks.race import race

from .support import run_python

pytestmark = [
    pytest.mark.skipif(os.name != "posix", reason="needs fork"),
    pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning"),
]


def contender(call):
    return lambda graph: (call, int)


def test_a_hang_or_a_crash_is_a_time_out():
    field = {
        "hkjit": contender(lambda: 1),
        "hangs": contender(lambda: time.sleep(60)),
        "crashes": contender(lambda: os._exit(1)),
    }
    times = race(field, None, rounds=2, limit=2)
    assert times["hkjit"] < times["hangs"] == times["crashes"] == math.inf
    assert report.ratios({"input": times}) == {}


def test_answers_must_agree():
    with pytest.raises(AssertionError, match="differ"):
        race(
            {"hkjit": contender(lambda: 1), "peer": contender(lambda: 2)}, None, rounds=1, limit=60
        )


def test_a_missing_peer_is_skipped_with_advice(capsys):
    assert contenders.available(Peer=lambda: contenders.load_library("no such library")) == {}
    assert "apt-get install libsuitesparse-dev" in capsys.readouterr().out


def test_the_command_prints_a_table():
    output = run_python("-m", "benchmarks", "tiny", "capacities", "--rows", 1000, "--rounds", 1)
    assert "| `capacitated_matching` | SciPy | **" in output
