"""What can be told without references."""

from __future__ import annotations

import json
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ._input import Recognizers, Systems
from ._options import SurveyOptions, flags, given
from ._process import run

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Estimate:
    """One system's row of `survey --json`, with estimated_wer and distance as fractions."""

    name: str
    estimated_wer: float
    rank: int
    recordings: int
    nearest: str | None
    distance: float
    twins: list[str]
    faults: list[str]
    worst_recordings: list[str]


def survey(systems: Systems, **options: Unpack[SurveyOptions]) -> list[Estimate]:
    """Estimates each system's error rate from their agreement. The list is in the order given."""
    chosen = given(options, SurveyOptions)
    recognizers = Recognizers.of(systems)
    with tempfile.TemporaryDirectory(prefix="rovertune-") as folder:
        hyps = recognizers.arguments(Path(folder), recognizers.numbered())
        rows = json.loads(run(["survey", "--json", *flags(chosen), "--", *hyps], recognizers.aliases))
    return [
        Estimate(
            name=row["name"],
            estimated_wer=row["estimated_wer"] / 100,
            rank=row["rank"],
            recordings=row["recordings"],
            nearest=row.get("nearest"),
            distance=row["distance"] / 100,
            twins=row["twins"],
            faults=row["faults"],
            worst_recordings=row["worst_recordings"],
        )
        for row in rows
    ]
