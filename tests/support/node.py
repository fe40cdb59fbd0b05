"""Asks the player's own modules, in Node."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest


def in_node(task, cases):
    if not (node := shutil.which("node")):
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("CONTRACT TESTS SKIPPED. They need Node.")
    line = [node, Path(__file__).with_suffix(".js"), task]
    return json.loads(subprocess.check_output(line, input=json.dumps(cases).encode()))
