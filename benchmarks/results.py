"""Estimates a set of workloads and writes docs/results.md with its plot.

Usage: python3 benchmarks/results.py (needs matplotlib)
"""

import json
import random
import subprocess
from pathlib import Path
from typing import Any

from matplotlib import pyplot

ROOT = Path(__file__).resolve().parent.parent
RATES = ("1e-3", "1e-4")
ADDER_BITS = (16, 64, 256, 1024, 2048)
BASELINES = {"latticeSurgery": "lattice surgery", "transversal": "transversal"}
COUNTS = ("numQubits", "rotationCount", "rotationDepth", "tCount", "cczCount", "measurementCount")
INTRODUCTION = """# Results

`python3 benchmarks/results.py` writes this page, with the default properties but for the error rate
and the two large workloads' budgets. Each ratio is the HGP design's cost over the baseline's, so
above 1 HGP loses. Qubit-rounds count each code's own syndrome rounds, and so hide that an HGP round
is about ten times slower.

The [baselines](cost-model.md#the-baselines) get their Cliffords free, but make their measurements one
by one. So a ratio for a Clifford program mostly compares a block's readout with that series, and is
no evidence for HGP codes. The adders are ripple-carry adders. The chemistry and factoring counts are
those of Beverland et al., arXiv:2211.07629 (second-hand), priced as a serial model.

![Qubit-seconds of an adder against its width](results.svg)
"""
HEADER = """
| workload | code | qubits | for magic | seconds | {} |
|---|---|---|---|---|---|---|---|---|
""".format(
    " | ".join(f"qubit-{u} vs {b}" for b in BASELINES.values() for u in ("rounds", "seconds"))
)


def ghz(width: int) -> str:
    ladder = "".join(f"cx q[{i}], q[{i + 1}];" for i in range(width - 1))
    return f"qreg q[{width}]; creg c[{width}]; h q[0]; {ladder} measure q -> c;"


def clifford_layers(width: int, layers: int) -> str:
    rng = random.Random(1)
    text = f"qreg q[{width}]; creg c[{width}];"
    for _ in range(layers):
        order = rng.sample(range(width), width)
        text += "".join(f"{rng.choice(['id', 'h', 's'])} q[{q}];" for q in order)
        text += "".join(f"cx q[{order[i]}], q[{order[i + 1]}];" for i in range(0, width, 2))
    return text + "measure q -> c;"


def adders(bits: int, batch: int) -> str:
    """Each register holds one bit position of every adder in the batch."""
    a = [f"a{i}" for i in range(bits + 1)]
    b = [f"b{i}" for i in range(bits)]
    text = "".join(f"qreg {name}[{batch}];" for name in a + b)
    steps = [(a[i], b[i], a[i + 1]) for i in range(bits)]
    text += "".join(f"cx {z}, {y}; cx {z}, {x}; ccx {x}, {y}, {z};" for x, y, z in steps)
    return text + "".join(
        f"ccx {x}, {y}, {z}; cx {z}, {x}; cx {x}, {y};" for x, y, z in steps[::-1]
    )


def ising_step(side: int) -> str:
    sites = side * side
    bonds = [(i, i + 1) for i in range(sites) if (i + 1) % side] + [
        (i, i + side) for i in range(sites - side)
    ]
    bonds.sort(key=lambda bond: (bond[1] - bond[0], bond[0] // (bond[1] - bond[0]) % 2))
    return f"qreg q[{sites}]; rx(0.2) q;" + "".join(f"rzz(0.1) q[{i}], q[{j}];" for i, j in bonds)


def counts(*values: float) -> str:
    return json.dumps(dict(zip(COUNTS, values, strict=True)))


def estimate(program: str, rate: str, budget: str) -> Any:
    settings = ["--set", f"qweft.hardware.error-rate={rate}", "--set", f"qweft.budget={budget}"]
    command = [str(ROOT / "qweft"), "estimate", "-", "--format", "json", *settings]
    return json.loads(subprocess.check_output(command, input=program.encode()))


def volume(cost: Any) -> float:
    return float(cost["physicalQubits"] * cost["runtime"] / 1e9)


def row(name: str, result: Any) -> str:
    cost = result["physicalCounts"]
    qubits = cost["physicalQubits"]
    cells = [name, "[[{n},{k},{d}]]".format(**result["code"]), f"{qubits:,}"]
    cells += [f"{cost['qubitsFor']['magicStates'] / qubits:.0%}", f"{cost['runtime'] / 1e9:.3g}"]
    for key in BASELINES:
        other = result["baselines"][key]
        rounds = other["cycles"] * (other["distance"] if key == "latticeSurgery" else 1)
        by_rounds = qubits * result["schedule"]["rounds"] / (other["physicalQubits"] * rounds)
        cells += [f"{by_rounds:.3g}", f"{volume(cost) / volume(other):.3g}"]
    return f"| {' | '.join(cells)} |\n"


def main() -> None:
    workloads = {
        "GHZ state, 256 qubits": (ghz(256), "1e-3"),
        "10 random Clifford layers, 256 qubits": (clifford_layers(256, 10), "1e-3"),
        **{f"adder, {bits} bits": (adders(bits, 1), "1e-3") for bits in ADDER_BITS},
        "64 adders of 16 bits": (adders(16, 64), "1e-3"),
        "Ising step, 10 x 10": (ising_step(10), "1e-3"),
        "chemistry": (counts(1318, 2.06e8, 2.05e8, 5.53e7, 1.35e11, 1.37e9), "0.01"),
        "factoring, 2048 bits": (counts(12581, 12, 12, 12, 3.73e9, 1.08e9), "1/3"),
    }
    page = INTRODUCTION
    pyplot.rcParams.update({"svg.hashsalt": "qweft", "svg.fonttype": "none"})
    figure, plots = pyplot.subplots(1, 2, figsize=(9, 3.6), sharey=True, layout="constrained")
    for rate, plot in zip(RATES, plots, strict=True):
        results = {name: estimate(text, rate, budget) for name, (text, budget) in workloads.items()}
        page += f"\n## p = {rate}\n{HEADER}" + "".join(row(*item) for item in results.items())
        series = [results[f"adder, {bits} bits"] for bits in ADDER_BITS]
        plot.loglog(ADDER_BITS, [volume(r["physicalCounts"]) for r in series], "o-", label="HGP")
        for key, label in BASELINES.items():
            plot.loglog(
                ADDER_BITS, [volume(r["baselines"][key]) for r in series], "s--", label=label
            )
        plot.set(title=f"p = {rate}", xlabel="bits of the adder")
    plots[0].set(ylabel="qubit-seconds")
    plots[0].legend()
    figure.savefig(ROOT / "docs/results.svg", metadata={"Date": None, "Creator": None})
    (ROOT / "docs/results.md").write_text(page)


if __name__ == "__main__":
    main()
