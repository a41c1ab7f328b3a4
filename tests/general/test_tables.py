"""Tables and full matrices as one set of vertices."""

import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse as sp

import hkjit

FRAME = pl.DataFrame({"a": [0, 1, 5, 9], "b": [1, 0, 9, 5], "c": [5, 9, 0, 2], "d": [9, 5, 2, 0]})


@pytest.mark.parametrize("table", [FRAME, FRAME.to_arrow()], ids=["polars", "arrow"])
def test_column_names_label_the_rows_too(table):
    best = hkjit.min_weight_general_matching(table)
    assert (best.to_dict(), best.weight) == ({"a": "b", "c": "d"}, 3)
    hkjit.verify(table, best)
    assert hkjit.general_matching(table).size == 2


def test_a_pandas_frame_is_told_how_to_label_its_rows():
    frame = FRAME.to_pandas()
    with pytest.raises(ValueError, match=r"frame\.set_axis\(frame\.columns\)"):
        hkjit.min_weight_general_matching(frame)
    assert hkjit.min_weight_general_matching(frame.set_axis(frame.columns)).weight == 3


@pytest.mark.parametrize(
    "container", [np.array, np.ndarray.tolist, np.ma.masked_invalid, pd.DataFrame]
)
def test_a_pair_that_is_forbidden_in_one_triangle_only_gets_a_warning(container):
    weights = FRAME.to_numpy().astype(float)
    weights[1, 0] = np.inf
    with pytest.warns(UserWarning, match=r"\(1, 0\) is forbidden in one triangle") as caught:
        assert hkjit.min_weight_general_matching(container(weights)).weight == 3
    assert caught[0].filename == __file__


def test_a_triangle_that_is_left_out_gets_no_warning():
    weights = FRAME.to_numpy().astype(float)
    upper = np.where(np.tri(4, k=-1), np.inf, weights)
    weights[1, 0] = 0
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for graph in (upper, np.ma.masked_invalid(upper), sp.csr_array(weights)):
            assert hkjit.min_weight_general_matching(graph).weight == 3


@pytest.mark.parametrize("container", [np.array, np.ndarray.tolist, pd.DataFrame])
def test_a_hole_gets_the_error_that_it_gets_with_two_sides(container):
    graph, errors = container(np.array([[0, np.nan], [np.nan, 0]])), []
    for solve in (hkjit.min_weight_matching, hkjit.min_weight_general_matching):
        with pytest.raises(ValueError, match="NaN") as caught:
            solve(graph)
        errors.append(repr(caught.value))
    assert errors[0] == errors[1]
