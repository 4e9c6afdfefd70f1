import json
import os
import subprocess
from pathlib import Path

import pytest

os.environ["QDK_PYTHON_TELEMETRY"] = "none"
os.environ["MPLBACKEND"] = "Agg"
ROOT = Path(__file__).parents[3]
LAUNCHER = ROOT / "bundles/distribution/target/qweft/bin/qweft"


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def command_line():
    """The estimate that the launcher prints for a text, without the input's name and hash."""

    def estimate(text, *options):
        command = ["bash", LAUNCHER, "estimate", "-", "--format", "json", *options]
        return json.loads(subprocess.check_output(command, input=text.encode())) | {"provenance": 0}

    return estimate
