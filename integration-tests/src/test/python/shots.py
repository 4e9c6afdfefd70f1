"""Prints what each circuit of a folder gives without its noise, as JSON."""

import json
import sys
from pathlib import Path

import stim
from circuits import noiseless

paths = Path(sys.argv[1]).glob("*.stim")
print(
    json.dumps(
        {path.stem: noiseless(stim.Circuit.from_file(path).without_noise()) for path in paths}
    )
)
