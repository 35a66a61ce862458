"""Error rates."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

from ._errors import InputError
from ._input import Recognizers, Source, Systems, Transcript, check_lengths, encode
from ._options import OF_SCORE_STREAM, CountOptions, ScoreOptions, flags, given, version_of_files
from ._process import MOST_BYTES, Json, Pool, run, shared_pool

if TYPE_CHECKING:
    from typing_extensions import Unpack

# As in jiwer, it takes a list of texts, and returns a list of words or characters for each.
Transform = Callable[[list[str]], Any]

_PAIRS_A_REQUEST = 10_000
_COUNTS = ("words", "sub", "del", "ins")


@dataclass(frozen=True)
class Score:
    """One system's errors. words is the length of the reference, in the unit that was counted."""

    words: int
    substitutions: int
    deletions: int
    insertions: int
    details: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)
    """What the options added to the system's row of `score --json`, such as "groups". Rates there are in percent."""

    @property
    def errors(self) -> int:
        return self.substitutions + self.deletions + self.insertions

    @property
    def wer(self) -> float:
        """A fraction. An empty reference counts as one word."""
        return self.errors / max(self.words, 1)


def wer(
    reference: Transcript,
    hypothesis: Transcript,
    reference_transform: Transform | None = None,
    hypothesis_transform: Transform | None = None,
    **options: Unpack[CountOptions],
) -> float:
    """Returns the word error rate, as a fraction. As in jiwer, case counts, unless normalize is given."""
    return _rate(_transformed(reference, reference_transform, " "), _transformed(hypothesis, hypothesis_transform, " "), options)


def cer(
    reference: Transcript,
    hypothesis: Transcript,
    reference_transform: Transform | None = None,
    hypothesis_transform: Transform | None = None,
    **options: Unpack[CountOptions],
) -> float:
    """Returns the character error rate, as a fraction. As in jiwer, spaces count; unit="char" leaves them out."""
    options["unit"] = options.get("unit") or "spaced"
    return _rate(_transformed(reference, reference_transform, ""), _transformed(hypothesis, hypothesis_transform, ""), options)


def _rate(ref: Source, hyp: Source, options: CountOptions) -> float:
    options.setdefault("case_sensitive", not options.get("normalize"))
    return _score(ref, hyp, given(options, CountOptions)).wer


def _transformed(value: Transcript, transform: Transform | None, separator: str) -> Source:
    source = Source(value)
    if transform is None:
        return source
    if not source.is_list:
        raise TypeError("a transform needs a text or a list of texts; for other input, give normalize")
    return Source([text if isinstance(text, str) else separator.join(text) for text in transform(source.outputs)])


@overload
def score(reference: Transcript, hypothesis: Transcript, **options: Unpack[ScoreOptions]) -> Score: ...
@overload
def score(reference: Transcript, *, systems: Systems, **options: Unpack[ScoreOptions]) -> dict[str, Score]: ...
def score(
    reference: Transcript, hypothesis: Transcript | None = None, *, systems: Systems | None = None, **options: Unpack[ScoreOptions]
) -> Score | dict[str, Score]:
    """Counts errors as `rovertune score` does: of one hypothesis, or of several systems, by name."""
    chosen = given(options, ScoreOptions)
    if (hypothesis is None) == (systems is None):
        raise TypeError("give either a hypothesis or systems")
    if systems is None:
        return _score(Source(reference), Source(hypothesis), chosen)
    return _score_files(Source(reference), Recognizers.of(systems), chosen)


def _score(ref: Source, hyp: Source, options: Mapping[str, object]) -> Score:
    if ref.failed or hyp.failed:
        raise TypeError('neither the reference nor the hypothesis can be None; for no words, give ""')
    check_lengths([ref, hyp])
    if ref.is_list and hyp.is_list and options.keys() <= OF_SCORE_STREAM:
        pool = shared_pool(["score", *flags(options)], version_of_files(options))
        return _score_of(_count(pool, ref.outputs, hyp.outputs, 0))
    scores = _score_files(ref, Recognizers([hyp], None), options)
    if len(scores) != 1:
        raise InputError(f"{hyp.path} holds the systems {', '.join(scores)}; give it to score as systems")
    return next(iter(scores.values()))


def _count(pool: Pool, refs: Sequence[object], hyps: Sequence[object], first: int) -> Json:
    """Sums the counts of as many requests as it takes. first is the index of refs[0] in the caller's list."""
    if len(refs) <= _PAIRS_A_REQUEST:
        request = _request(refs, hyps, first)
        if len(request) <= MOST_BYTES or len(refs) == 1:
            answer = pool.ask(request)
            return {name: answer[name] for name in _COUNTS}
    half = len(refs) // 2
    before = _count(pool, refs[:half], hyps[:half], first)
    after = _count(pool, refs[half:], hyps[half:], first + half)
    return {name: before[name] + after[name] for name in _COUNTS}


def _request(refs: Sequence[object], hyps: Sequence[object], first: int) -> bytes:
    if all(issubclass(kind, str) for kind in {*map(type, refs), *map(type, hyps)}):
        return encode({"refs": refs, "hyps": hyps})
    for side, outputs in (("reference", refs), ("hypothesis", hyps)):
        for i, output in enumerate(outputs, first):
            if output is None or isinstance(output, (int, float)):
                raise InputError(f'{side}[{i}] is {output}, not a text; for no words, give ""')
    return encode({"batch": [{"ref": ref, "hyp": hyp} for ref, hyp in zip(refs, hyps)]})


def _score_files(ref: Source, systems: Recognizers, options: Mapping[str, object]) -> dict[str, Score]:
    check_lengths([ref, *systems.sources])
    with tempfile.TemporaryDirectory(prefix="rovertune-") as name:
        folder = Path(name)
        hyps = systems.arguments(folder, systems.numbered())
        reference = ref.file(folder / "reference")
        aliases = systems.aliases if ref.path else {**systems.aliases, reference: "the reference"}
        rows = json.loads(run(["score", "--json", f"--ref={reference}", *flags(options), "--", *hyps], aliases))
    return {row.pop("name"): _score_of(row) for row in rows}


def _score_of(row: Json) -> Score:
    details = {key: value for key, value in row.items() if key not in (*_COUNTS, "name", "wer")}
    return Score(row["words"], row["sub"], row["del"], row["ins"], details)
