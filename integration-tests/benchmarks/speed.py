"""Times whole processes of qweft, the QDK's estimators and Qiskit's parser on the same files."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import programs
from programs import LAUNCHER, ROOT

PEERS = Path(__file__).with_name("peers.py")
PEER_SECONDS = 90
PARTS = ["start", "corpus", "flat", "looped", "nested", "algorithms", "sweep", "write", "search"]


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: bytes

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def measure(*command: str | Path, limit: float = 3600) -> Run | None:
    """None if the process fails or passes the limit."""
    start = time.perf_counter()
    with tempfile.TemporaryFile() as out:
        process = subprocess.Popen(command, stdout=out, stderr=subprocess.DEVNULL)
        timer = threading.Timer(limit, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        out.seek(0)
        unit = 1 if sys.platform == "darwin" else 1024
        return None if status else Run(seconds, usage.ru_maxrss * unit / 1e6, out.read())


def qweft(*arguments: str | Path) -> Run:
    return measure(LAUNCHER, *arguments) or sys.exit(f"qweft failed on {arguments}")


def row(*cells: object) -> None:
    print("| " + " | ".join("" if cell is None else str(cell) for cell in cells) + " |", flush=True)


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def beside_peers(name: str, path: Path, jobs: Iterable[str], runs: int = 1) -> None:
    def median(results: list[Run | None]) -> Run | None:
        return sorted(run for run in results if run)[runs // 2] if all(results) else None

    own = median([qweft("estimate", path) for _ in range(runs)])
    peers = {
        job: median(
            [measure(sys.executable, PEERS, job, path, limit=PEER_SECONDS) for _ in range(runs)]
        )
        for job in jobs
    }
    qdk = min((run for job, run in peers.items() if run and job != "qiskit"), default=None)
    ratios = [
        f"{own.seconds / x.seconds:.2f}" if own and x else None for x in (qdk, peers.get("qiskit"))
    ]
    row(name, own, *(peers.get(job) for job in ("classic", "qre", "qiskit")), *ratios)


class Benchmark:
    COLUMNS = (
        "program",
        "qweft",
        "QDK classic",
        "qdk.qre",
        "Qiskit's load",
        "over QDK",
        "over Qiskit",
    )

    def __init__(self, folder: Path, options: argparse.Namespace) -> None:
        self.folder, self.options = folder, options

    def file(self, lines: Iterable[str]) -> Path:
        path = self.folder / "program.qasm"
        with path.open("w") as out:
            out.writelines(lines)
        return path

    def start(self) -> None:
        heading("Start-up, as the median of five", *self.COLUMNS)
        beside_peers("the README's adder", ROOT / "docs/examples/adder.qasm", ["classic", "qre"], 5)
        starts = sorted(qweft("backends").seconds for _ in range(5))
        print(f"\n`qweft backends`, which only starts Java and Felix, takes {starts[2]:.2f} s.")
        sys.path.insert(0, str(ROOT / "bundles/python-plugin/src"))
        os.environ["QWEFT_PROGRESS"] = "0"
        import qweft as package

        times = []
        for i in range(21):
            begin = time.perf_counter()
            package.estimate(f"qreg q[3]; h q; t q[{i % 3}]; cx q[0], q[1];" + " x q[2];" * i)
            times.append(1e3 * (time.perf_counter() - begin))
        package.shutdown()
        print(
            f"\nFrom Python, the first estimate of a three-qubit circuit takes {times[0]:.0f} ms, "
            f"the second {times[1]:.0f} ms,\nand the median of the next 19 "
            f"{statistics.median(times[2:]):.0f} ms."
        )

    def corpus(self) -> None:
        heading("The corpus", *self.COLUMNS)
        for path in sorted(Path(self.options.corpus).glob("qasm2/*.qasm")):
            beside_peers(path.stem, path, ["classic"])

    def flat(self) -> None:
        heading("Flat programs", *self.COLUMNS)
        sizes = [(100, power) for power in range(3, self.options.largest + 1)]
        for qubits, power in [
            *sizes,
            *((qubits, min(6, self.options.largest)) for qubits in (1000, 10_000)),
        ]:
            jobs = ["classic", "qre", "qiskit"] if qubits == 100 and power <= 6 else []
            beside_peers(
                f"10^{power} gates, {qubits:,} qubits",
                self.file(programs.flat(qubits, 10**power)),
                jobs,
            )

    def looped(self) -> None:
        heading("A loop over 100 gates on 100 qubits", *self.COLUMNS)
        for power in (3, 5, 7, 11):
            path = self.file(programs.looped(100, 10**power))
            beside_peers(f"10^{power - 2} passes", path, ["classic"] if power <= 7 else [])

    def nested(self) -> None:
        def volumes(lines: Iterable[str], *options: str) -> tuple[Run, list[float]]:
            run = qweft("estimate", self.file(lines), "--format=json", *options)
            costs = map(json.loads(run.output)["machines"].get, ("blocks", "memory", "patches"))
            return run, [cost["physicalQubits"] * cost["runtime"] for cost in costs]

        heading("Fifty subroutines", "program", "qweft", "blocks", "memory", "patches")
        row("10^10 gates", volumes(programs.nested(10, 100, 4))[0], None, None, None)
        _, flat = volumes(programs.nested(4, 100, flattened=True))
        for name, options in {"": [], ", no call written out": ["--set=qweft.inlining=0"]}.items():
            run, own = volumes(programs.nested(4, 100), *options)
            ratios = (f"{x / y:.2f}" for x, y in zip(own, flat, strict=True))
            row(f"10^5 gates{name}, over their flat form's atom-seconds", run, *ratios)

    def algorithms(self) -> None:
        heading("A shot of each algorithm", "program", "qweft")
        for name in "rsa-2048.json", "secp256k1.json":
            row(name, qweft("estimate", ROOT / "docs/examples" / name, "--set=qweft.budget=0.1"))

    def sweep(self) -> None:
        points = self.options.points
        heading(f"{points:,} error rates on 10^5 gates", "qweft", "QDK classic", "over QDK")
        path = self.file(programs.flat(100, 10**5))
        own = qweft("sweep", path, "--vary", f"qweft.hardware.error-rate=1e-4:1e-3:{points}")
        qdk = measure(sys.executable, PEERS, "classic", path, str(points))
        row(own, qdk, qdk and f"{own.seconds / qdk.seconds:.1f}")

    def write(self) -> None:
        heading("Writing", "backend", "written", "qweft")
        out = self.folder / "out"
        run = qweft("compile", self.file(programs.flat(100, 200_000)), "-o", out)
        with out.open() as lines:
            count = sum(line.startswith('{"op"') for line in lines)
        row("schedule", f"{count:,} instructions", run)
        path = self.file(programs.flat(32, 280, {"h": 1, "s": 1, "cx": 2}))
        run = qweft("compile", path, "--backend", "stim", "--set", "qweft.code=400,16,8", "-o", out)
        with out.open() as lines:
            count = sum(line.count(" ") // 2 for line in lines if line.startswith("CX"))
        row("stim", f"{count:,} CNOTs", run)

    def search(self) -> None:
        machines = "blocks", "memory", "patches"
        heading("Atom-seconds of the sampled search over the full one's", "program", *machines)
        for name, lines in programs.sampled().items():
            path = self.file(lines)
            volumes = []
            for search in "sampled", "full":
                run = qweft("estimate", path, "--format=json", f"--set=qweft.search={search}")
                costs = map(json.loads(run.output)["machines"].get, machines)
                volumes.append([cost["physicalQubits"] * cost["runtime"] for cost in costs])
            row(name, *(f"{own / full:.3f}" for own, full in zip(*volumes, strict=True)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=PARTS, help=f"any of {', '.join(PARTS)}")
    parser.add_argument("--corpus", default="", help="a folder with qasm2/*.qasm")
    parser.add_argument("--largest", type=int, default=7, help="the most gates, as a power of 10")
    parser.add_argument("--points", type=int, default=1000, help="the size of the sweep")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")
    qweft("--version")
    with tempfile.TemporaryDirectory() as folder:
        for part in options.parts:
            getattr(Benchmark(Path(folder), options), part)()


if __name__ == "__main__":
    main()
