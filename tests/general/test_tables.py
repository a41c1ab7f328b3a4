"""Tables with labels on one side only are one set of vertices, with or without weights."""

import polars as pl
import pytest

import hkjit

FRAME = pl.DataFrame({"a": [0, 1, 5, 9], "b": [1, 0, 9, 5], "c": [5, 9, 0, 2], "d": [9, 5, 2, 0]})


@pytest.mark.parametrize("table", [FRAME, FRAME.to_arrow()], ids=["polars", "arrow"])
def test_column_names_label_the_rows_too(table):
    best = hkjit.min_weight_general_matching(table)
    assert (best.to_dict(), best.weight) == ({"a": "b", "c": "d"}, 3)
    hkjit.verify(table, best)
    assert hkjit.general_matching(table).size == 2
