"""Exceptions and warnings."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class Error(Exception):
    """The base of the package's exceptions. file and line are None where they are not known."""

    def __init__(self, message: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(message)
        self.file = file
        self.line = line


class InputError(Error, ValueError):
    """rovertune refused an input or an option, or could not do what was asked."""


class ProcessError(Error, RuntimeError):
    """The binary is missing, or ended without an answer."""


class RovertuneWarning(UserWarning):
    """What the command prints after "warning:"."""


def warn(messages: Iterable[str]) -> None:
    """Warns in the name of the first caller outside the package."""
    for message in messages:
        level = 1
        frame: FrameType | None = sys._getframe()
        while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
            frame = frame.f_back
            level += 1
        warnings.warn(message, RovertuneWarning, stacklevel=level)
