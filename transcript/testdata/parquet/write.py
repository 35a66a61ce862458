"""Writes one small table into a folder, in each way that pyarrow can store it."""

import json
import sys
from decimal import Decimal
from pathlib import Path

import pyarrow as pa  # type: ignore[import-untyped]
import pyarrow.parquet as pq  # type: ignore[import-untyped]


def data_set(rows: int, audio: bytes) -> pa.Table:
    """Returns a table that is laid out as Hugging Face saves speech."""
    numbers = range(rows)
    table = pa.table(
        {
            "audio": [{"bytes": audio, "path": f"clips/c{i}.wav"} for i in numbers],
            "samples": [[0.5, 0.25]] * rows,
            "sentence": [
                None if i % 5 == 4 else f"café number {i % 7}" for i in numbers
            ],
            "gender": [i % 2 for i in numbers],
            "votes": pa.array([i - 2 for i in numbers], pa.int32()),
            "snr": pa.array(
                [None if i % 3 == 2 else i + 0.1 for i in numbers], pa.float32()
            ),
            "duration": [i + 0.25 for i in numbers],
            "price": pa.array(
                [Decimal(i - 1) / 4 for i in numbers], pa.decimal128(9, 2)
            ),
            "checked": [i % 3 == 0 for i in numbers],
        }
    )
    features = {
        "gender": {"names": ["female", "male"], "_type": "ClassLabel"},
        "samples": [{"dtype": "float32"}],
    }
    return table.replace_schema_metadata(
        {"huggingface": json.dumps({"info": {"features": features}})}
    )


def main(folder: Path) -> None:
    table = data_set(300, b"AUDIO")
    for version in ("1.0", "2.0"):
        for codec in ("none", "snappy", "gzip", "zstd", "lz4"):
            pq.write_table(
                table,
                folder / f"same-{codec}-{version}.parquet",
                compression=codec,
                data_page_version=version,
            )
        pq.write_table(
            table,
            folder / f"same-pages-{version}.parquet",
            data_page_version=version,
            use_dictionary=False,
            row_group_size=70,
            data_page_size=64,
            write_batch_size=9,
            write_page_checksum=True,
            store_decimal_as_integer=True,
        )
    encodings = {
        "audio.path": "DELTA_BYTE_ARRAY",
        "sentence": "DELTA_LENGTH_BYTE_ARRAY",
        "gender": "DELTA_BINARY_PACKED",
        "votes": "DELTA_BINARY_PACKED",
        "snr": "BYTE_STREAM_SPLIT",
        "duration": "BYTE_STREAM_SPLIT",
    }
    pq.write_table(
        table,
        folder / "same-delta.parquet",
        use_dictionary=False,
        column_encoding=encodings,
    )
    pq.write_table(table, folder / "brotli.parquet", compression="brotli")
    pq.write_table(table.slice(0, 0), folder / "empty.parquet")
    pq.write_table(
        data_set(300, b"AUDIO" * 10_000),
        folder / "audio.parquet",
        compression="none",
        use_dictionary=False,
    )
    pq.write_table(data_set(5, b"AUDIO"), folder / "small.parquet")
    long = {
        "model": ["a", "b", "a"],
        "id": ["u1", "u1", "u2"],
        "reference": ["x", "x", "y"],
        "prediction": ["x", "z", "y"],
    }
    pq.write_table(pa.table(long), folder / "long.parquet")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
