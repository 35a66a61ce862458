"""Runs the command, for an environment whose scripts are not on the path."""

import os
import sys

from . import binary

if __name__ == "__main__":
    os.execv(binary(), ["rovertune", *sys.argv[1:]])
