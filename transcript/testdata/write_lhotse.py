"""Saves Lhotse's manifests of one short call, in the current folder."""

import numpy
import soundfile
from lhotse import CutSet, Recording, RecordingSet, SupervisionSegment, SupervisionSet
from lhotse.supervision import AlignmentItem

soundfile.write("call.wav", numpy.zeros(80000), 8000)
recordings = RecordingSet.from_recordings([Recording.from_file("call.wav")])
first = SupervisionSegment("s1", "call", 1.0, 2.0, text="good day", speaker="Ann")
second = SupervisionSegment("s2", "call", 4.0, 2.0, text="a café", speaker="Bo")
supervisions = SupervisionSet.from_segments([first, second])
supervisions.to_file("supervisions.jsonl.gz")

cuts = CutSet.from_manifests(recordings, supervisions)
cuts.to_file("cuts.jsonl.gz")
one, other = cuts.trim_to_supervisions()
CutSet([one, other]).to_file("trimmed.json")
CutSet([one.pad(3.0).append(other).with_id("mix")]).to_file("mixed.jsonl")

words = [AlignmentItem("", 4.0, 0.5), AlignmentItem("A", 4.5, 0.5), AlignmentItem("CAFÉ", 5.0, 1.0)]
aligned = SupervisionSet.from_segments([second.with_alignment("word", words)])
CutSet.from_manifests(recordings, aligned).trim_to_supervisions().to_file("aligned.jsonl")
