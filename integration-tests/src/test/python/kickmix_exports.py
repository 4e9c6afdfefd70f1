"""Checks with kickmix's own simulator that each circuit that qweft wrote back does what it did."""

import sys
from pathlib import Path

import kickmix
from kickmix_circuits import table

exports = list(Path(sys.argv[1]).glob("*.out"))
for path in exports:
    given = kickmix.Circuit.from_file(path.with_suffix(".kmx"))
    assert table(kickmix.Circuit.from_file(path)) == table(given), path
print(len(exports), "agree")
