"""Turns each LLVM text file into bitcode beside it, with LLVM's own writer."""

import sys
from pathlib import Path

import pyqir

if __name__ == "__main__":
    for path in Path(sys.argv[1]).glob("*.ll"):
        module = pyqir.Module.from_ir(pyqir.Context(), path.read_text())
        path.with_suffix(".bc").write_bytes(module.bitcode)
