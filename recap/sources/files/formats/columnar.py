"""Parquet files, and pandas and polars frames, as the columns of a table."""

import io
from collections.abc import Iterator
from typing import Any

import numpy as np

from recap.errors import RecapError
from recap.sources.files.documents import Document
from recap.sources.limits import check_expansion, check_nesting
from recap.sources.property_graph import Column

Columns = list[tuple[str, Column]]

_BYTES_A_CELL = 4
_LONGEST_FOOTER = 1 << 24


def of_parquet(document: Document) -> Columns:
    try:
        import pyarrow as pa
        from pyarrow import parquet
    except ImportError:
        remedy = "Install it with: pip install 'recap-kg[parquet]'"
        raise document.error("this is Parquet, which needs the package pyarrow", remedy) from None
    raw = b"".join(document.chunks())
    try:
        limits = {"thrift_string_size_limit": _LONGEST_FOOTER}
        layout = parquet.ParquetFile(io.BytesIO(raw), **limits).metadata
        _check_limits(document, layout, len(raw))
        # A long text that many rows share stays one text.
        paths = [layout.schema.column(at).path for at in range(layout.num_columns)]
        file = parquet.ParquetFile(pa.BufferReader(raw), metadata=layout, read_dictionary=paths)
        return list(_of_arrow(document, file))
    except (MemoryError, RecapError):
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        problem = (
            f"the Parquet file is damaged, cut short or encrypted ({str(error)[:120].strip()})"
        )
        raise document.error(problem, "Download or write it again.") from None


def _check_limits(document: Document, layout: Any, size: int) -> None:
    """A few bytes of Parquet can stand for a billion equal cells."""
    groups = [layout.row_group(at) for at in range(layout.num_row_groups)]
    chunks = [group.column(at) for group in groups for at in range(group.num_columns)]
    unpacked = sum(max(c.total_uncompressed_size, _BYTES_A_CELL * c.num_values) for c in chunks)
    check_expansion(document.name, size, unpacked, document.limits)
    depths = (layout.schema.column(at).max_definition_level for at in range(layout.num_columns))
    check_nesting(document.name, max(depths, default=0), document.limits)


def _of_arrow(document: Document, file: Any) -> Iterator[tuple[str, Column]]:
    import pyarrow as pa

    for heading in dict.fromkeys(file.schema_arrow.names):
        document.run.check()
        if heading.startswith("__index_level_"):  # The row numbers that pandas adds.
            continue
        for cells in file.read([heading], use_threads=False).columns:
            if pa.types.is_nested(cells.type):
                yield heading, Column.of(cells.to_pylist())
                continue
            if pa.types.is_timestamp(cells.type):
                cells = cells.cast(pa.timestamp("s", cells.type.tz), safe=False)
            coded = cells.dictionary_encode().combine_chunks()
            values = map(_decoded, coded.dictionary.to_pylist())
            yield (
                heading,
                Column.coded(values, coded.indices.cast("int32").fill_null(-1).to_numpy()),
            )


def _decoded(value: object) -> object:
    """Older writers do not mark their text as text."""
    return value.decode(errors="replace") if isinstance(value, bytes) else value


def of_pandas(frame: Any) -> Columns:
    """An index with a name, or one of texts, is a column too."""
    levels = enumerate(frame.index.names)
    named = [(name, frame.index.get_level_values(at)) for at, name in levels if name is not None]
    if not named and frame.index.inferred_type == "string":
        named = [("id", frame.index)]
    columns = []
    for heading, cells in (*(pair for pair in named if pair[0] not in frame), *frame.items()):
        try:
            codes, values = cells.factorize()
            column = Column.coded(values.tolist(), codes)
        except TypeError:  # Lists cannot be hashed.
            column = Column.coded(cells.tolist(), np.where(cells.isna(), -1, np.arange(len(cells))))
        columns.append((str(heading), column))
    return columns


def of_polars(frame: Any) -> Columns:
    frame = frame.collect() if hasattr(frame, "collect") else frame
    columns = []
    for cells in frame.get_columns():
        if cells.dtype.is_nested() or cells.dtype.is_object() or cells.is_null().all():
            columns.append((cells.name, Column.of(cells.to_list())))
        else:
            codes = (cells.rank("dense").cast(int) - 1).fill_null(-1).to_numpy()
            values = cells.drop_nulls().unique().sort().to_list()
            columns.append((cells.name, Column.coded(map(_decoded, values), codes)))
    return columns
