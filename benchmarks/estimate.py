"""Measures whole `qweft estimate` processes: the median time and the peak memory of three runs.

Usage: python3 benchmarks/estimate.py [FILE ...]
It always measures generated programs too: flat ones of 10,000 gates, and short and long loops.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

LAUNCHER = Path(__file__).resolve().parent.parent / "qweft"
ARITY = {"h": 1, "s": 1, "t": 1, "rz(0.3)": 1, "cx": 2, "ccx": 3}


def flat(names: list[str], qubits: int, gates: int) -> str:
    rng = random.Random(1)
    lines = ["OPENQASM 2.0;", f"qreg q[{qubits}];"]
    for name in rng.choices(names, k=gates):
        operands = ", ".join(f"q[{i}]" for i in rng.sample(range(qubits), ARITY[name]))
        lines.append(f"{name} {operands};")
    return "\n".join(lines)


def loop(passes: int) -> str:
    body = "h q[0]; ccx q[0], q[1], q[2]; t q[2];"
    return f"OPENQASM 3; qubit[3] q; for int i in [1:{passes}] {{ {body} }}"


def measure(path: Path) -> tuple[float, float]:
    """Returns the seconds and the megabytes of one process."""
    start = time.perf_counter()
    process = subprocess.Popen([LAUNCHER, "estimate", path], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"qweft failed on {path}")
    unit = 1 if sys.platform == "darwin" else 1024
    return time.perf_counter() - start, usage.ru_maxrss * unit / 1e6


def main() -> None:
    programs = {
        "mixed-10000": flat(list(ARITY), 100, 10_000),
        "toffoli-10000": flat(["ccx"], 100, 10_000),
        "loop-10": loop(10),
        "loop-1e9": loop(10**9),
    }
    subprocess.run([LAUNCHER, "--version"], check=True)
    with tempfile.TemporaryDirectory() as folder:
        for name, text in programs.items():
            Path(folder, name).write_text(text)
        for path in [*map(Path, sys.argv[1:]), *(Path(folder, name) for name in programs)]:
            times, sizes = zip(*(measure(path) for _ in range(3)), strict=True)
            print(f"{path.name:45} {statistics.median(times):6.2f} s {max(sizes):6.0f} MB")


if __name__ == "__main__":
    main()
