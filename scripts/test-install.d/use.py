"""Uses an installed package on the demo's run folder, which is the argument."""

import sys
from pathlib import Path

import rovertune

run = Path(sys.argv[1])
test = run / "demo-data" / "test"
assert Path(rovertune.binary()).parent == Path(sys.executable).parent
assert Path(rovertune.__file__).with_name("py.typed").exists()
assert rovertune.wer("good day", "good bay") == 0.5
assert rovertune.combine(["good day", "good bay", "could day"]).text == "good day"

systems = {name: test / f"{name}.ctm" for name in ("warp", "pitch", "noise")}
rovertune.Model(run / "rover").combine(systems, output=run / "combined.ctm")
combined = rovertune.wer(test / "ref.stm", run / "combined.ctm")
assert combined < min(rovertune.wer(test / "ref.stm", path) for path in systems.values())
print(f"combined from Python: WER {combined:.2%}")
