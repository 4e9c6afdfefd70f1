"""Numba notices a change only in the file that it compiles, so its cache is keyed on them all."""

import hashlib
import os
from pathlib import Path

BUNDLE = Path(__file__).parents[1]
SOURCES = sorted((BUNDLE / "src/main/resources/qweft_calibration").glob("*.py"))
KEY = hashlib.sha256(b"".join(path.read_bytes() for path in SOURCES)).hexdigest()[:12]
os.environ["NUMBA_CACHE_DIR"] = str(BUNDLE / "target/numba" / KEY)
