"""The decoder's trigram, read through libsphinxbase.

sphinx_lm_convert aborts on the en-us model, and the Python bindings do not say
which order a lookup used, so this calls the C library.
"""

import ctypes
import functools
import math
from ctypes import POINTER, c_char_p, c_double, c_int32, c_void_p

LOG_BASE = 1.0001  # of the library's integer scores


def _function(library, name, result, *arguments):
    function = getattr(library, name)
    function.restype, function.argtypes = result, arguments
    return function


class Trigram:
    """A backoff trigram. N-grams are tuples of words, scores are log10."""

    def __init__(self, path):
        library = ctypes.CDLL("libsphinxbase.so.3")
        _function(library, "err_set_logfp", None, c_void_p)(None)
        logmath = _function(library, "logmath_init", c_void_p, c_double, c_int32, c_int32)(LOG_BASE, 0, 0)
        read = _function(library, "ngram_model_read", c_void_p, c_void_p, c_char_p, c_int32, c_void_p)
        self._model = read(None, path.encode(), 0, logmath)
        if not self._model:
            raise SystemExit(f"{path}: not a language model")
        self._id = _function(library, "ngram_wid", c_int32, c_void_p, c_char_p)
        self._prob = _function(
            library, "ngram_ng_prob", c_int32, c_void_p, c_int32, POINTER(c_int32), c_int32, POINTER(c_int32)
        )
        self.lookup = functools.cache(self._lookup)

    def knows(self, word):
        return self._id(self._model, word.encode()) >= 0

    def _lookup(self, ngram):
        """Returns the last word's score, and the order of the n-gram that gave it."""
        word, *history = (self._id(self._model, w.encode()) for w in reversed(ngram))
        order = c_int32()
        score = self._prob(self._model, word, (c_int32 * len(history))(*history), len(history), order)
        return score * math.log10(LOG_BASE), order.value

    def backoff(self, history):
        """Returns a history's backoff weight: what it adds to a word never seen after it."""
        for word in ("aardvark", "zucchini", "yodel", "quagmire"):
            score, order = self.lookup(history + (word,))
            if self.knows(word) and order <= len(history):
                return score - self.lookup(history[1:] + (word,))[0]
        raise SystemExit(f"every probe word follows {history}")

    def arpa(self, lookups):
        """Returns, in ARPA format, the part of the model that gives these lookups their scores."""
        kept = set()
        for ngram in lookups:
            for start in range(len(ngram)):
                for end in range(start + 1, len(ngram) + 1):
                    if self.lookup(ngram[start:end])[1] == end - start:
                        kept.add(ngram[start:end])
        orders = {n: sorted(g for g in kept if len(g) == n) for n in (1, 2, 3)}
        lines = ["\\data\\"] + [f"ngram {n}={len(ngrams)}" for n, ngrams in orders.items()]
        for n, ngrams in orders.items():
            lines += ["", f"\\{n}-grams:"]
            for ngram in ngrams:
                line = f"{self.lookup(ngram)[0]:.3f}\t{' '.join(ngram)}"
                if n < 3 and (weight := round(self.backoff(ngram), 3)):
                    line += f"\t{weight:.3f}"
                lines.append(line)
        return "\n".join(lines + ["", "\\end\\", ""])
