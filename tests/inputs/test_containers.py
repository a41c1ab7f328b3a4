"""Labels and numbers in the containers of Arrow, Polars, xarray, ml_dtypes and pydata's sparse."""

import collections
import datetime
import decimal
import pickle
import sys

import ml_dtypes
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pytest
import sparse
import xarray as xr

import hkjit
from hkjit._inputs import read_graph
from hkjit._inputs.numbering import as_edge_ends
from hkjit._results.base import Result


class OnlyArray:
    def __init__(self, values):
        self.values = values

    def __array__(self, dtype=None, copy=None):
        return np.array(self.values, object)


def encoded_chunks(values):
    kind = pa.array(values).type
    return pa.chunked_array(
        [pa.array(part, kind).dictionary_encode() for part in (values[:2], values[2:])]
    )


COLUMNS = {
    "arrow": pa.array,
    "chunks": lambda values: pa.chunked_array([values[:1], values[1:]]),
    "encoded chunks": encoded_chunks,
    "null in the dictionary": lambda values: pa.array(values).dictionary_encode("encode"),
    "run ends": lambda values: pc.run_end_encode(pa.array(values)),
    "arrow scalars": lambda values: list(encoded_chunks(values)),
    "arrow in pandas": lambda values: pd.Series(pd.arrays.ArrowExtensionArray(pa.array(values))),
    "polars": pl.Series,
    "polars to arrow": lambda values: pl.Series(values).to_arrow(),
    "xarray": lambda values: xr.DataArray(np.array(values)),
    "xarray scalars": lambda values: list(xr.DataArray(np.array(values))),
    "numpy scalars": lambda values: list(np.array(values)),
    "only __array__": OnlyArray,
}
each_column = pytest.mark.parametrize("make", COLUMNS.values(), ids=COLUMNS)


def row_labels(rows, length):
    return list(hkjit.maximum_matching(hkjit.from_edges(rows, range(length))).to_dict())


@each_column
@pytest.mark.parametrize("pair", [("a", "b"), (2**60 + 1, 2**60), (0.5, 1.5), (b"a", b"b")])
def test_labels_are_plain_values(make, pair):
    found = row_labels(make([*pair, *pair[::-1]]), 4)
    assert [(type(label), label) for label in found] == [(type(label), label) for label in pair]


@each_column
@pytest.mark.parametrize("label", ["a", 7])
def test_a_null_label(make, label):
    with pytest.raises(ValueError, match="position 2 of rows is missing"):
        hkjit.from_edges(make([label, label, None, label]), range(4))


@pytest.mark.parametrize("make", [pa.array, pl.Series])
def test_dates_decimals_and_categories(make):
    for label in (datetime.date(2020, 1, 2), datetime.datetime(2020, 1, 2), decimal.Decimal("1.5")):
        (found,) = row_labels(make([label, label]), 2)
        assert (type(found), found) == (type(label), label)
    categories = pl.Series(["b", "a", "b"], dtype=pl.Categorical)
    assert row_labels(categories, 3) == row_labels(categories.to_arrow(), 3) == ["b", "a"]


def test_times_a_nanosecond_apart_stay_apart():
    for kind in (pa.timestamp("ns"), pa.duration("ns"), pa.time64("ns")):
        times = pa.array([1, 2, 1], kind)
        assert len(row_labels(times, 3)) == len(row_labels(pl.Series(times), 3)) == 2


@pytest.mark.parametrize("make", [pa.array, encoded_chunks, pl.Series])
def test_integer_columns_are_never_boxed(make):
    assert as_edge_ends(make([3, 4, 5]), "rows").dtype == np.int64


def test_wrappers_in_tuples_and_dicts():
    letters, numbers = encoded_chunks(list("abba")), np.array([1, 2, 2, 1])
    assert repr(row_labels(zip(letters, numbers, strict=True), 4)) == "[('a', 1), ('b', 2)]"
    Seat = collections.namedtuple("Seat", "number")
    assert repr(row_labels([Seat(np.int64(1))], 1)) == "[Seat(number=1)]"
    graph = {row: pa.array([col]) for row, col in zip(letters, "wxyz", strict=True)}
    assert hkjit.maximum_matching(graph).to_dict().keys() == {"a", "b"}
    hkjit.verify(graph, {letters[0]: pa.scalar("z"), letters[1]: "x"})


@pytest.mark.parametrize("hole", [float("nan"), None, pd.NA, pa.scalar(None), np.ma.masked])
def test_a_hole_in_a_tuple(hole):
    for label in (("a", hole), ("a", (1, hole))):
        with pytest.raises(ValueError, match="position 1 of rows is missing"):
            hkjit.from_edges([("a", 1), label, label], range(3))


def test_a_hole_in_a_multiindex():
    index = pd.MultiIndex.from_arrays([["a", "a", "a"], [1, np.nan, np.nan]])
    with pytest.raises(ValueError, match="position 1 of rows is missing"):
        hkjit.from_edges(index, range(3))
    with pytest.raises(ValueError, match="position 1 of the index is missing"):
        hkjit.maximum_matching(pd.DataFrame(np.eye(3), index))
    assert row_labels(index.dropna(), 1) == [("a", 1)]


@each_column
def test_columns_of_weights(make):
    graph = hkjit.from_edges([0, 0, 1, 1], [0, 1, 0, 1], make([2**60 + 1, 2**60 + 2, 2**60, 2**60]))
    assert read_graph(graph, weighted=True).weights.tolist()[:2] == [2**60 + 1, 2**60 + 2]
    with pytest.raises(ValueError, match="missing"):
        hkjit.from_edges(range(4), range(4), make([1, 2, None, 3]))


@pytest.mark.parametrize("make", [pl.DataFrame, pa.table, pa.RecordBatch.from_pydict])
def test_tables_keep_their_column_names(make):
    table = make({"x": [True, True], "y": [2.5, 0.0]})
    assert hkjit.maximum_matching(table).to_dict() == {0: "y", 1: "x"}
    best = hkjit.min_weight_matching(make({"x": [2**53 + 1, 2**53], "y": [0, 0]}))
    assert (best.to_dict(), best.weight) == ({0: "y", 1: "x"}, 2**53)
    assert hkjit.general_matching(table).to_dict() == {"x": "y"}
    with pytest.raises(TypeError, match=r"column 'who'.*from_edges"):
        hkjit.maximum_matching(make({"who": ["a"], "task": [1]}))
    with pytest.raises(ValueError, match="1-D"):
        hkjit.from_edges(table, [1, 2])


def test_a_null_in_a_list_of_arrow_rows():
    with pytest.raises(ValueError, match="missing"):
        hkjit.maximum_matching([encoded_chunks([1, None, 1])])


def test_an_arrow_table_keeps_the_index_of_its_frame():
    table = pa.table(pd.DataFrame({"x": [1, 1, 0], "y": [1, 0, 0]}, index=[30, 10, 70]))
    assert hkjit.maximum_matching(table).to_dict() == {30: "y", 10: "x"}


@pytest.mark.parametrize("store", [np.array, sparse.COO.from_numpy])
def test_xarray_keeps_its_coordinates(store):
    array = xr.DataArray(store(np.array([[1, 2], [3, 0]])), dims=("who", "task"))
    assert hkjit.maximum_matching(array) == hkjit.maximum_matching([[1, 1], [1, 0]])
    array = array.assign_coords(who=["a", "b"])
    assert hkjit.maximum_matching(array).to_dict() == {"a": 1, "b": 0}
    assert hkjit.general_matching(array).to_dict() == {"a": "b"}
    array = array.assign_coords(task=["x", "y"])
    assert hkjit.min_weight_matching(array.T, maximize=True).to_dict() == {"x": "b", "y": "a"}
    with pytest.raises(ValueError, match="'a' occurs twice in the coordinate 'who'"):
        hkjit.maximum_matching(array.assign_coords(who=["a", "a"]))
    with pytest.raises(ValueError, match="2-D"):
        hkjit.maximum_matching(array[0])


@pytest.mark.parametrize("name", ["bfloat16", "float8_e5m2", "float8_e4m3fn", "int4"])
def test_narrow_dtypes(name):
    array = np.array([[1, 2], [3, 0]]).astype(getattr(ml_dtypes, name))
    for form in (array, list(array), np.ma.array(array), xr.DataArray(array)):
        assert hkjit.maximum_matching(form).to_dict() == {0: 1, 1: 0}
        assert hkjit.min_weight_matching(form).weight == 1
    assert hkjit.min_weight_matching(hkjit.from_edges([0, 0], [0, 1], array[0])).weight == 1


def test_an_array_that_will_not_convert():
    class Tensor:
        def __array__(self, dtype=None, copy=None):
            raise TypeError("unsupported type")

    with pytest.raises(TypeError, match=r"Tensor \(unsupported type\); convert it"):
        hkjit.maximum_matching(Tensor())


@pytest.mark.parametrize("form", ["coo", "dok", "gcxs"])
@pytest.mark.parametrize("fill", [0, np.inf, -np.inf])
def test_pydata_sparse(form, fill):
    array = sparse.COO.from_numpy(np.array([[1.0, 2], [3, fill]]), fill).asformat(form)
    assert hkjit.maximum_matching(array).to_dict() == {0: 1, 1: 0}
    assert hkjit.min_weight_matching(array).weight == 5


@pytest.mark.parametrize("beyond", [np.longdouble("1e308"), decimal.Decimal("1e308"), 10**308])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_weight_beyond_float64(beyond, sign):
    if isinstance(beyond, np.longdouble) and np.finfo(np.longdouble).maxexp <= 1024:
        pytest.skip("long doubles are doubles here")
    weights = [[0.5, sign * 100 * beyond]]
    for form in (weights, np.array(weights), pd.DataFrame(np.array(weights), dtype=object)):
        with pytest.raises(OverflowError, match=r"float64.*np\.inf or mask"):
            hkjit.min_weight_matching(form)
    assert hkjit.min_weight_matching(np.array([[0.5, np.inf]], np.longdouble)).weight == 0.5


def test_the_largest_integers_are_read_exactly():
    rows = [[1, sys.maxsize], [sys.maxsize - 1, 1]]
    for form in (rows, pd.DataFrame(rows, dtype="Int64"), pl.DataFrame(rows, orient="row")):
        assert read_graph(form, weighted=True).weights.tolist() == [*rows[0], *rows[1]]


def test_a_labelled_graph_is_a_value_but_no_result():
    graph = hkjit.from_edges(["a"], ["x"], [2])
    assert not isinstance(graph, Result)
    assert pickle.loads(pickle.dumps(graph)) == graph != hkjit.from_edges(["a"], ["x"], [3])
    assert graph.__reduce__()[1][1] == "LabelledGraph"
    with pytest.raises(TypeError, match="LabelledGraph is not a matching"):
        hkjit.verify(graph, graph)
