import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session", autouse=True)
def binary(tmp_path_factory):
    """Builds the checkout's binary, unless ROVERTUNE_BINARY names one."""
    if "ROVERTUNE_BINARY" not in os.environ:
        path = tmp_path_factory.mktemp("bin") / "rovertune"
        subprocess.run(["go", "build", "-o", path, "./cmd/rovertune"], cwd=ROOT, check=True)
        os.environ["ROVERTUNE_BINARY"] = str(path)
    return os.environ["ROVERTUNE_BINARY"]


@pytest.fixture(scope="session")
def demo(binary, tmp_path_factory):
    """The demo's run folder."""
    out = tmp_path_factory.mktemp("demo") / "rovertune-demo"
    subprocess.run([binary, "demo", "--out", out], check=True, capture_output=True)
    return out


@pytest.fixture
def files(demo):
    """The demo's systems on its test split."""
    return {name: demo / "demo-data" / "test" / f"{name}.ctm" for name in ("warp", "pitch", "noise")}


@pytest.fixture
def ref(demo):
    return demo / "demo-data" / "test" / "ref.stm"


@pytest.fixture
def words(files):
    """The same systems in memory: for each, the list of words by recording."""
    systems = {}
    for name, path in files.items():
        for line in path.read_text().splitlines():
            recording, _, start, duration, word, confidence = line.split()
            end = round(float(start) + float(duration), 3)
            details = {"word": word, "start": float(start), "end": end, "confidence": float(confidence)}
            systems.setdefault(name, {}).setdefault(recording, []).append(details)
    return systems
