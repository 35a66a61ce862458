"""Puts the rovertune binary into the wheel, as a script.

It is compiled with Go, unless scripts/release names a finished one in
ROVERTUNE_WHEEL_BINARY, with its platform's tag in ROVERTUNE_WHEEL_PLATFORM.
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags
from packaging.version import InvalidVersion, Version

ROOT = Path(__file__).resolve().parent.parent
STAMP = "github.com/rovertune/rovertune/internal/base/version"


def git(*args: str) -> str:
    """Returns git's output, or "" where the source is no clone."""
    if not (ROOT / ".git").exists() or not shutil.which("git"):
        return ""
    return subprocess.run(["git", *args], cwd=ROOT, capture_output=True, text=True, check=False).stdout.strip()


def package_version() -> str:
    """Spells the release, or else the latest tag and the commit, as PEP 440 asks."""
    name = os.environ.get("ROVERTUNE_VERSION") or git("describe", "--tags", "--match", "v[0-9]*")
    name = name or "0.0.0-g" + (git("rev-parse", "--short", "HEAD") or "unknown")
    try:
        return str(Version(name))
    except InvalidVersion:
        number = re.split(r"[^0-9.]", name.removeprefix("v"))[0]
        rest = re.findall(r"[0-9A-Za-z]+", name.removeprefix("v").removeprefix(number))
        return str(Version(number.rstrip(".") + "+" + ".".join(rest)))


def compile_binary(path: Path, release: str) -> None:
    if not shutil.which("go"):
        raise SystemExit("Building rovertune from source needs Go 1.26 on the path. A release's wheel needs no Go.")
    flags = f"-s -w -X {STAMP}.release={release} -X {STAMP}.commit={git('rev-parse', 'HEAD')}"
    # The wheel is tagged for this machine, whatever the shell would have Go build for.
    env = {**os.environ, "CGO_ENABLED": "0", "GOOS": "", "GOARCH": ""}
    command = ["go", "build", "-trimpath", "-buildvcs=false", "-ldflags", flags, "-o", str(path), "./cmd/rovertune"]
    subprocess.run(command, cwd=ROOT, env=env, check=True)


class BinaryHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.work = tempfile.TemporaryDirectory()
        binary = os.environ.get("ROVERTUNE_WHEEL_BINARY")
        if binary:
            platform = os.environ["ROVERTUNE_WHEEL_PLATFORM"]
        else:
            platform = next(iter(platform_tags()))
            binary = os.path.join(self.work.name, "rovertune")
            compile_binary(Path(binary), "v" + self.metadata.version)
        build_data["shared_scripts"][binary] = "rovertune"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.work.cleanup()
