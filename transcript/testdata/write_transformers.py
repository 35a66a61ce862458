"""Saves what Transformers' pipeline makes of speech.wav, in the current folder."""

import json
import wave
from pathlib import Path

import numpy
from transformers import pipeline

with wave.open("speech.wav") as audio:
    samples = numpy.frombuffer(audio.readframes(audio.getnframes()), numpy.int16) / 32768

recognize = pipeline("automatic-speech-recognition", model="openai/whisper-tiny", device="cpu")
for name, timestamps in [("segments", True), ("words", "word")]:
    result = recognize(
        samples.astype(numpy.float32),
        return_timestamps=timestamps,
        generate_kwargs={"language": "en", "num_beams": 1},
    )
    Path(f"{name}.json").write_text(json.dumps(result))
