"""Times rovertune.wer and cer against jiwer's, in one process. Install both, then run this file."""

from __future__ import annotations

import random
import statistics
import string
import time
from collections.abc import Callable
from functools import partial

import jiwer

import rovertune


def corpus(size: int) -> tuple[list[str], list[str]]:
    """Utterances of 5 to 25 words, drawn by Zipf's law from 20,000, with about 12% errors."""
    rng = random.Random(1)
    vocabulary = ["".join(rng.choices(string.ascii_lowercase, k=rng.randint(2, 8))) for _ in range(20_000)]
    words = iter(rng.choices(vocabulary, [1 / rank for rank in range(1, 20_001)], k=30 * size))
    refs = [[next(words) for _ in range(rng.randint(5, 25))] for _ in range(size)]

    def heard(word: str) -> list[str]:
        if rng.random() > 0.12:
            return [word]
        return rng.choice([[], [word, next(words)], [next(words)], [next(words)]])

    return [" ".join(ref) for ref in refs], [" ".join(new for word in ref for new in heard(word)) for ref in refs]


def timed(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def main() -> None:
    refs, hyps = corpus(100_000)
    for ours, theirs in ((rovertune.wer, jiwer.wer), (rovertune.cer, jiwer.cer)):
        rounds = [(timed(partial(ours, refs, hyps)), timed(partial(theirs, refs, hyps))) for _ in range(3)]
        own, other = map(statistics.median, zip(*rounds))
        print(f"{ours.__name__} of 100,000: {own:.2f} s; jiwer {other:.2f} s; {other / own:.1f} times as fast")
        print(f"  rates: {ours(refs, hyps):.6f} and {theirs(refs, hyps):.6f}")
    for call in (partial(rovertune.wer, refs[0], hyps[0]), partial(rovertune.combine, [refs[0], hyps[0], refs[0]])):
        print(f"{call.func.__name__} of one sentence: {1000 * statistics.median(timed(call) for _ in range(2000)):.3f} ms")


if __name__ == "__main__":
    main()
