"""Tells the forms of input apart, and hands them over as JSON or as files."""

from __future__ import annotations

import json
import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from pathlib import Path
from typing import Any, Union

from ._errors import InputError, warn

# What one system wrote, or the reference: a text, a list of words with details or a recognizer's
# JSON; a list of those, or a dict of them by id; or a path.
Transcript = Union[str, "os.PathLike[str]", Mapping[Any, Any], Iterable[Any]]
# None stands for a system that failed.
Systems = Union[Mapping[str, Union[Transcript, None]], Sequence[Union[Transcript, None]], "os.PathLike[str]"]

# A small dict with one of these keys is a recognizer's JSON, and any other has ids for keys.
_RECOGNIZER_KEYS = frozenset(
    "text transcript pred_text words segments chunks tokens result results transcription monologues utterances alternatives "  # noqa: SIM905
    "channel phrases recognizedPhrases NBest DisplayText".split()
)
_MOST_RECOGNIZER_KEYS = 200
_FILE_ENDINGS = (".ctm", ".stm", ".trn", ".txt", ".json", ".jsonl", ".srt", ".vtt", ".csv", ".tsv", ".nlp", ".parquet", ".gz")


def _plain(value: Any) -> object:
    if hasattr(value, "tolist"):  # NumPy's and PyTorch's numbers
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, os.PathLike):
        raise TypeError(f"{value} cannot be one recording among others: give its folder, or a pattern such as Path('*.json')")
    raise TypeError(f"a {type(value).__name__} cannot be part of a transcript")


_encoder = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":"), default=_plain)


def encode(value: object) -> bytes:
    try:
        return _encoder.encode(value).encode()
    except ValueError as error:
        raise InputError(f"the input holds a NaN, or a text that is not valid Unicode: {error}") from None


class Source:
    """One system's output, or the reference: either a path, or outputs in memory."""

    def __init__(self, value: Transcript | None) -> None:
        self.path: str | None = None
        self.outputs: list[Any] = []
        # keys is None unless the caller gave ids.
        self.keys: list[str] | None = None
        self.failed = value is None
        if isinstance(value, os.PathLike):
            self.path = os.fsdecode(value)
        elif isinstance(value, str):
            _warn_of_file_name(value)
            self.outputs = [value]
        elif isinstance(value, Mapping) and len(value) <= _MOST_RECOGNIZER_KEYS and not _RECOGNIZER_KEYS.isdisjoint(value):
            self.outputs = [value]
        elif isinstance(value, Mapping):
            self.keys = [str(key) for key in value]
            self.outputs = list(value.values())
        elif isinstance(value, Iterable) and not isinstance(value, (bytes, AbstractSet)) and not hasattr(value, "columns"):
            items = list(value)
            self.outputs = [items] if items and isinstance(items[0], Mapping) and "word" in items[0] else items
        elif value is not None:
            raise TypeError(f"expected a text, a list, a dict or a Path, not {type(value).__name__}")

    @property
    def is_list(self) -> bool:
        """Tells whether its recordings are paired by position."""
        return self.path is None and self.keys is None and not self.failed

    @property
    def ids(self) -> list[str]:
        return self.keys if self.keys is not None else [str(i + 1) for i in range(len(self.outputs))]

    def file(self, stem: Path) -> str:
        """Returns a path that holds it. What is in memory is written to one that begins with stem."""
        if self.path is not None:
            # A file named "-" is not standard input.
            return os.path.join(".", self.path) if self.path.startswith("-") else self.path
        outputs = {key: output for key, output in zip(self.ids, self.outputs) if output is not None}
        if not any(isinstance(output, Mapping) for output in outputs.values()):
            path = stem.with_suffix(".jsonl")
            path.write_bytes(b"".join(encode({"id": key, **_document(output)}) + b"\n" for key, output in outputs.items()))
            return str(path)
        stem.mkdir(exist_ok=True)
        for key, output in outputs.items():
            if "/" in key or key.startswith("."):
                raise InputError(f"the id {key!r} must be fit for a file name, since it has a recognizer's JSON")
            (stem / f"{key}.json").write_bytes(encode(_document(output)))
        return str(stem)


def _document(output: object) -> Mapping[str, object]:
    if isinstance(output, Mapping):
        return output
    if isinstance(output, (list, tuple)) and all(isinstance(word, str) for word in output):
        return {"text": " ".join(output)}
    if isinstance(output, (list, tuple)):
        return {"words": output}
    if isinstance(output, str):
        return {"text": output}
    encode(output)  # which has better words for a NaN or a path
    raise InputError(f"expected a text, a list of words or a recognizer's JSON, not {output!r}")


def _warn_of_file_name(text: str) -> None:
    if " " not in text and (text.endswith(_FILE_ENDINGS) or "/" in text and os.path.exists(text)):
        warn([f"{text!r} is taken as a text; to read a file, give pathlib.Path({text!r})"])


class Recognizers:
    """The systems of a call. names is None where they came as a list."""

    def __init__(self, sources: list[Source], names: list[str] | None) -> None:
        if all(source.failed for source in sources):
            raise InputError("no system has any output")
        check_lengths(sources)
        self.sources = sources
        self.names = names
        # What messages are to call the files that arguments has written.
        self.aliases: dict[str, str] = {}

    @classmethod
    def of(cls, systems: Systems) -> Recognizers:
        if isinstance(systems, os.PathLike):  # a long table
            return cls([Source(systems)], None)
        if isinstance(systems, Mapping):
            return cls([Source(value) for value in systems.values()], [str(name) for name in systems])
        if isinstance(systems, (str, bytes)):
            raise TypeError("expected a list of systems, a dict of them by name, or the Path of a long table")
        return cls([Source(value) for value in systems], None)

    @property
    def ids(self) -> list[str]:
        """Those of the recordings in memory, in the order given."""
        return list(dict.fromkeys(key for source in self.sources for key in source.ids))

    def requests(self) -> list[object]:
        """Returns the "systems" of a stream's request for each of the ids."""
        by_id = [dict(zip(source.ids, source.outputs)) for source in self.sources]
        rows = [[outputs.get(key) for outputs in by_id] for key in self.ids]
        return [row if self.names is None else dict(zip(self.names, row)) for row in rows]

    def arguments(self, folder: Path, names: Sequence[str] | None = None) -> list[str]:
        """Returns the command's HYP arguments. A file in folder is named after its system's place, from 1."""
        names = self.names or names
        args = []
        for i, source in enumerate(self.sources):
            label = f"system {names[i] if names else i + 1}"
            if source.failed:
                warn([f"{label} is None, and is left out"])
                continue
            path = source.file(folder / str(i + 1))
            if source.path is None:
                self.aliases[path] = label
            if names and (not names[i] or "=" in names[i]):
                raise InputError(f"a system's name must be neither empty nor hold '=', as {names[i]!r} does")
            args.append(f"{names[i]}={path}" if names else path)
        return args

    def numbered(self) -> list[str] | None:
        """Names for a list that is all in memory, which has no file names to go by."""
        if any(source.path is not None for source in self.sources):
            return None
        return [str(i + 1) for i in range(len(self.sources))]


def check_lengths(sources: Collection[Source]) -> None:
    lengths = [len(source.outputs) for source in sources if source.is_list]
    if len(set(lengths)) > 1:
        raise InputError(
            f"the lists must be equally long, but have {' and '.join(map(str, lengths))} recordings. "
            "Each str in a list is a recording, not a word"
        )
    if lengths and any(source.keys is not None for source in sources):
        raise InputError("a dict by id cannot be paired with a list or a single recording")
