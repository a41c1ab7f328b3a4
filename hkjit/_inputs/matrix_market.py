"""Matrix files, read through SciPy once what editors and Windows do to text is undone."""

import codecs
import gzip
import inspect
import io
import re
import zipfile
from pathlib import Path
from typing import Any

import scipy.io
import scipy.sparse

_BANNER = b"%%MatrixMarket"
# Older SciPy lacks this argument, and newer SciPy warns if it is left out.
_AS_ARRAY = (
    {"spmatrix": False} if "spmatrix" in inspect.signature(scipy.io.mmread).parameters else {}
)
_WIDE_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_matrix(path: Path) -> Any:
    """Return the matrix in a .npz, .mtx or .mtx.gz file. The contents decide which it is."""
    if zipfile.is_zipfile(path):
        return scipy.sparse.load_npz(path)
    content = path.read_bytes()
    if content.startswith(b"PK"):
        raise ValueError("the .npz archive is damaged or cut short")
    if content.startswith(b"\x1f\x8b"):
        content = gzip.decompress(content)
    return _read_matrix_market(_clean_matrix_market(content))


def _read_matrix_market(content: bytes) -> Any:
    """SciPy's reader trusts the header, and crashes on an array that is empty or belies it."""
    n_rows, n_cols, _, layout, field, symmetry = scipy.io.mminfo(io.BytesIO(content))
    if symmetry != "general" and n_rows != n_cols:
        raise ValueError(f"a {symmetry} matrix must be square, but this is {n_rows} x {n_cols}")
    if layout == "array":
        below = n_rows * (n_rows - 1) // 2
        wanted = {"general": n_rows * n_cols, "skew-symmetric": below}.get(symmetry, below + n_rows)
        wanted *= 2 if field == "complex" else 1
        found = len(content.split(b"\n", 2)[2].split())
        if found != wanted:
            raise ValueError(f"its header calls for {wanted} numbers, but it has {found}")
        if not wanted:
            return scipy.sparse.coo_array((n_rows, n_cols))
    return scipy.io.mmread(io.BytesIO(content), **_AS_ARRAY)


def _clean_matrix_market(content: bytes) -> bytes:
    for mark, encoding in _WIDE_ENCODINGS.items():
        if content.startswith(mark):
            content = content.decode(encoding).encode()
            break
    content = content.removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"\0" in content:
        raise ValueError("it holds NUL bytes; save it as plain text, or with scipy.sparse.save_npz")
    banner, _, rest = content.lstrip().partition(b"\n")
    words = banner.lower().split()
    if words[:1] != [_BANNER.lower()]:
        raise ValueError("it is neither a SciPy .npz file nor text that starts with %%MatrixMarket")
    body = re.sub(rb"\A(?:\s*%[^\n]*(?:\n|\Z))*", b"", rest).strip() + b"\n"
    if stray := re.search(rb"[^\s0-9eE.+\-infatyINFATY]", body):
        line = body[body.rfind(b"\n", 0, stray.start()) + 1 : body.find(b"\n", stray.start())]
        raise ValueError(
            f"the line {line[:60].decode(errors='replace')!r} is not just numbers and spaces"
        )
    return b" ".join([_BANNER, *words[1:]]) + b"\n" + body
