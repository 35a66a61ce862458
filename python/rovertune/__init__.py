"""Score, combine and benchmark speech recognizers.

The rovertune binary does the work. A str is always a text, and a pathlib.Path
is a file or folder. Error rates are fractions.
"""

from ._combine import Model, combine
from ._errors import Error, InputError, ProcessError, RovertuneWarning
from ._process import binary
from ._result import Candidate, Combined, Dispute, Recording, Word
from ._score import Score, cer, score, wer
from ._survey import Estimate, survey
from ._train import Run, train

__all__ = [
    "Candidate",
    "Combined",
    "Dispute",
    "Error",
    "Estimate",
    "InputError",
    "Model",
    "ProcessError",
    "Recording",
    "RovertuneWarning",
    "Run",
    "Score",
    "Word",
    "binary",
    "cer",
    "combine",
    "score",
    "survey",
    "train",
    "wer",
]
