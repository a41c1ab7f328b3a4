import gzip

import pytest
import scipy.sparse as sp

from hkjit.__main__ import _main as main

from ..support import run_python

TEXT = "%%MatrixMarket matrix coordinate real general\n% café\n3 4 3\n1 2 0.0\n2 1 1.5\n3 1 -2e3\n"
VARIANTS = {
    "clean": TEXT.encode(),
    "gzip": gzip.compress(TEXT.encode()),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "bom": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "latin-1": TEXT.encode("latin-1"),
    "blank lines": ("\n" + TEXT.replace("\n", "\n \n")).encode(),
    "upper case": TEXT.upper().encode(),
    "lower case": TEXT.lower().encode(),
    "no last newline": TEXT.strip().encode(),
    "tabs": TEXT.replace(" ", "\t").encode(),
}
ARRAY = b"%%MatrixMarket matrix array real "
UNREADABLE = {
    "symmetric but not square": (ARRAY + b"symmetric\n2 3\n1\n2\n3\n4\n5", "must be square"),
    "too many values": (ARRAY + b"skew-symmetric\n1 1\n3\n3\n3", "0 numbers, but it has 3"),
    "empty": (b"", "%%MatrixMarket"),
    "csv": (b"a,b\n1,2\n", "%%MatrixMarket"),
    "cut short": (TEXT.encode()[:-9], "Truncated"),
    "cut gzip": (VARIANTS["gzip"][:-9], "ended before"),
    "cut npz": (b"PK\3\4", "damaged"),
    "out of range": (TEXT.replace("3 1 ", "9 1 ").encode(), "out of bounds"),
    "decimal comma": (TEXT.replace("1.5", "1,5").encode(), "'2 1 1,5'"),
    "nul": (TEXT.encode() + b"\0", "NUL"),
}


def fields(output):
    return {
        name: value.strip()
        for name, _, value in (line.partition(":") for line in output.splitlines())
    }


def test_the_built_in_example():
    printed = fields(run_python("-m", "hkjit"))
    assert (printed["shape"], printed["size"], printed["verified"][:3]) == ("5 x 5", "5", "yes")


@pytest.mark.parametrize("content", VARIANTS.values(), ids=VARIANTS)
def test_matrix_market(content, tmp_path, capsys):
    (tmp_path / "a.mtx").write_bytes(content)
    assert main([str(tmp_path / "a.mtx"), "-o", str(tmp_path / "pairs")]) == 0
    printed = fields(capsys.readouterr().out)
    assert (printed["size"], printed["free rows"], printed["free columns"]) == (
        "2",
        "1 {2}",
        "2 {2, 3}",
    )
    assert (tmp_path / "pairs").read_text() == "0 1\n1 0\n"


@pytest.mark.parametrize(
    ("rest", "size"),
    [(b"general\n0 3", "0"), (b"general\n1 2\n0\n7", "1"), (b"symmetric\n2 2\n0\n1\n0", "2")],
)
def test_matrix_market_arrays(rest, size, tmp_path, capsys):
    (tmp_path / "a.mtx").write_bytes(ARRAY + rest)
    assert main([str(tmp_path / "a.mtx")]) == 0
    assert fields(capsys.readouterr().out)["size"] == size


def test_npz(tmp_path, capsys):
    sp.save_npz(tmp_path / "a.npz", sp.csc_array([[1, 1], [1, 0]]))
    assert main([str(tmp_path / "a.npz")]) == 0
    assert fields(capsys.readouterr().out)["size"] == "2"


@pytest.mark.parametrize(("content", "cause"), [*UNREADABLE.values(), (None, "No such file")])
def test_an_unreadable_file_gets_one_line(content, cause, tmp_path, capsys):
    if content is not None:
        (tmp_path / "a.mtx").write_bytes(content)
    assert main([str(tmp_path / "a.mtx")]) == 1
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert cause in printed.err


@pytest.mark.parametrize("output", ["a.mtx", "no folder/pairs"])
def test_an_output_that_cannot_be_written(output, tmp_path, capsys):
    (tmp_path / "a.mtx").write_bytes(VARIANTS["clean"])
    assert main([str(tmp_path / "a.mtx"), "-o", str(tmp_path / output)]) == 1
    assert "cannot write" in capsys.readouterr().err
    assert (tmp_path / "a.mtx").read_bytes() == VARIANTS["clean"]
