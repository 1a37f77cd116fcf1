"""A sparse matrix that can be cached, and read again without importing SciPy."""

from typing import TYPE_CHECKING

import msgspec
import numpy as np

from recap.model.arrays import Floats, Ints

if TYPE_CHECKING:
    from scipy.sparse import csr_array


class SparseRows(msgspec.Struct, frozen=True):
    starts: bytes
    columns: bytes
    values: bytes

    @classmethod
    def of(cls, matrix: "csr_array[np.float64]", *, values: bool = True) -> "SparseRows":
        """Without `values`, only the columns of each row are kept."""
        return cls(
            matrix.indptr.astype("<i8").tobytes(),
            matrix.indices.astype("<i4").tobytes(),
            matrix.data.astype("<f8").tobytes() if values else b"",
        )

    def columns_of(self, row: int) -> Ints:
        return np.frombuffer(self.columns, "<i4")[self._span(row)]

    def products_with(self, row: int) -> Floats:
        """The dot product of every row of a square matrix with this one."""
        starts, values = np.frombuffer(self.starts, "<i8"), np.frombuffer(self.values, "<f8")
        size = len(starts) - 1
        dense = np.zeros(size)
        dense[self.columns_of(row)] = values[self._span(row)]
        products = values * dense[np.frombuffer(self.columns, "<i4")]
        owners = np.repeat(np.arange(size), np.diff(starts))
        return np.bincount(owners, products, minlength=size).astype(np.float64)

    def _span(self, row: int) -> slice:
        starts = np.frombuffer(self.starts, "<i8")
        return slice(starts[row], starts[row + 1])
