"""Ranks and block counts published by the SuiteSparse Matrix Collection.

Set HKJIT_MATRICES to a folder with NAME.npz files and an INDEX.tsv that has the columns name,
published_rank and published_blocks.
"""

import csv
import os
from pathlib import Path

import pytest
import scipy.sparse as sp

import hkjit
from benchmarks import families

FOLDER = os.environ.get("HKJIT_MATRICES")
LINES = Path(FOLDER, "INDEX.tsv").read_text("utf-8").splitlines() if FOLDER else []


@pytest.mark.parametrize("entry", list(csv.DictReader(LINES, delimiter="\t")))
def test_published_figures(entry):
    matrix = sp.load_npz(Path(FOLDER, entry["name"] + ".npz"))
    for graph in (matrix, families.shuffled(matrix)):
        form = hkjit.dulmage_mendelsohn(graph)
        hkjit.verify(graph, form.matching)
        assert entry["published_rank"] in ("", str(form.matching.size))
        assert entry["published_blocks"] in ("", str(form.n_blocks))
    if matrix.shape[0] == matrix.shape[1]:
        hkjit.verify(matrix, hkjit.general_matching(matrix))
