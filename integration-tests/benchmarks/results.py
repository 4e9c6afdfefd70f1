"""Estimates a set of workloads, and fills in the tables and the plot of docs/results.md."""

import argparse
import contextlib
import functools
import json
import os
import re
import statistics
import subprocess
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy
import programs
from matplotlib import pyplot
from pages import replace_section
from programs import LAUNCHER, ROOT
from scipy import optimize

sys.path.insert(0, str(ROOT / "bundles/python-plugin/src"))
import qweft  # noqa: E402

PAGE = ROOT / "docs/results.md"
RATES = (1e-3, 1e-4)
ADDER_BITS = (16, 64, 256, 1024, 2048, 8192)
SIDES = (4, 6, 8, 12, 16)
MACHINES = {"blocks": "HGP blocks", "memory": "HGP memory", "patches": "patches"}
SIDE_BY_SIDE = [*MACHINES.values(), "blocks over patches", "memory over patches"]
SHOT = ROOT / "docs/examples/rsa2048-shot.qasm"
BATCH = (16, 256)
# Published estimates and the paper assume moves without limits or loss, so comparisons do too.
IDEAL: dict[str, Any] = {"profile": "ideal-moves"}
# A move's time falls with the root of the acceleration.
MOVES = {"ideal moves": 5500, "10 times as fast": 5.5e5, "1,000 times as fast": 5.5e9}
WORKLOADS: dict[str, tuple[str, dict[str, Any]]] = {
    "GHZ state, 256 qubits": (programs.ghz(256), {}),
    "10 random Clifford layers, 256 qubits": (programs.clifford_layers(256, 10), {}),
    **{f"adder, {bits:,} bits": (programs.adder(bits), {}) for bits in ADDER_BITS},
    "256 adders of 16 bits": (programs.adders(*BATCH), {}),
    "Ising step, 10 x 10": (programs.ising_step(10), {"synthesis_method": "ross-selinger"}),
    "one of 4,096 words of 32 bits, swapped into a register": (programs.memory_read(4096, 32), {}),
    "chemistry": (programs.counts(1318, 2.06e8, 2.05e8, 5.53e7, 1.35e11, 1.37e9), {"budget": 0.01}),
    "factoring, 2048 bits": (programs.FACTORING, {"budget": "1/3"}),
}
WITH_SHOT = WORKLOADS | {"a shot of factoring": (SHOT, {"budget": 0.1})}
HEADLINE = "10 random Clifford layers, 256 qubits", "adder, 64 bits", "adder, 2,048 bits"
SHOTS = 9.2
YEAR = 365.25 * 86400
LIFTED = "5278,1480,24"
HARDWARE: dict[str, dict[str, Any]] = {
    "p = 1e-3, planned rounds": {},
    "p = 1e-3, rounds of 1 ms": {"round_time": 1000},
    "p = 4e-4, rounds of 1 ms": {"round_time": 1000, "error_rate": 4e-4},
    "p = 5e-4, planned, 100 s of coherence": {"error_rate": 5e-4, "coherence_time": 100},
    "p = 3e-4, planned, 100 s of coherence": {"error_rate": 3e-4, "coherence_time": 100},
    "p = 1e-4, planned": {"error_rate": 1e-4},
}
# RSA-2048 at p = 1e-3. Rounds a Toffoli are derived from the time, where the Toffolis are known.
PUBLISHED: list[list[Any]] = [
    ["Gidney, arXiv:2505.15917", "900,000", "5 days", "6.5e9", 66, "1 us, superconducting"],
    ["Cain et al., arXiv:2603.28627", "13,255", "27 years", "", 133, "1 ms, assumed"],
    ["Zhou et al., arXiv:2505.15907", "19,000,000", "5.6 days", "", "", "1 ms"],
    ["Webster et al., arXiv:2602.11457", "19,000,000", "21 days", "", "", "1 ms, assumed"],
]


def table(head: list[str], rows: list[list[Any]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "\n" + "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)


def brief(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}" if value < 1e6 else f"{value:.2e}"


def volume(cost: Any) -> float:
    return float(cost["physicalQubits"] * cost["runtime"] / 1e9)


def qubit_rounds(result: qweft.Estimate) -> float:
    return float(result.physical_qubits * result["schedule"]["rounds"])


def over(own: Any, other: Any) -> str:
    return "none" if "reason" in own or "reason" in other else brief(volume(own) / volume(other))


def side_by_side(machines: Any) -> list[str]:
    costs = [
        "none" if "reason" in x else f"{x['physicalQubits']:,} x {brief(x['runtime'] / 1e9)} s"
        for x in map(machines.get, MACHINES)
    ]
    return costs + [over(machines[key], machines["patches"]) for key in ("blocks", "memory")]


@functools.cache
def compared(workload: str, rate: float, profile: str) -> Any:
    """All machines. An estimate needs a design on its headline machine, so two are tried."""
    program, options = WITH_SHOT[workload]
    options = options | {"error_rate": rate, "profile": profile, "details": False}
    for headline in "patches", "auto":
        with contextlib.suppress(qweft.InfeasibleError):
            return qweft.estimate(program, architecture=headline, **options)["machines"]
    return {name: {"reason": "no design"} for name in MACHINES}


def workloads() -> str:
    text = ""
    pyplot.rcParams.update({"svg.hashsalt": "qweft", "svg.fonttype": "none"})
    figure, plots = pyplot.subplots(1, 2, figsize=(9, 3.6), sharey=True, layout="constrained")
    for rate, plot in zip(RATES, plots, strict=True):
        results = {name: compared(name, rate, "default") for name in WORKLOADS}
        rows = [[name, *side_by_side(x)] for name, x in results.items()]
        text += f"\n### p = {rate:g}\n" + table(["workload", *SIDE_BY_SIDE], rows)
        series = [results[f"adder, {bits:,} bits"] for bits in ADDER_BITS]
        for key, label in MACHINES.items():
            own = [x[key] for x in series]
            volumes = [numpy.nan if "reason" in x else volume(x) for x in own]
            plot.loglog(ADDER_BITS, volumes, "o-", label=label)
        plot.set(title=f"p = {rate:g}", xlabel="bits of the adder")
    plots[0].set(ylabel="atom-seconds")
    plots[0].legend()
    figure.savefig(PAGE.with_suffix(".svg"), metadata={"Date": None, "Creator": None})
    return text


def floor() -> str:
    """What the real floor costs each machine, and each ratio without it and with it."""
    rows = []
    for name in WITH_SHOT:
        ideal, real = (compared(name, RATES[0], x) for x in ("ideal-moves", "default"))
        prices = [over(real[key], ideal[key]) for key in MACHINES]
        verdicts = [
            " to ".join(over(own[key], own["patches"]) for own in (ideal, real))
            for key in ("blocks", "memory")
        ]
        rows.append([name, *prices, *verdicts])
    return table(["workload", *SIDE_BY_SIDE], rows)


def factoring() -> str:
    rows = [
        [
            f"`{objective}`",
            *side_by_side(qweft.estimate(SHOT, budget=0.1, objective=objective)["machines"]),
        ]
        for objective in ("space-time", "qubits")
    ]
    return table(["objective", *SIDE_BY_SIDE], rows)


def extrapolation() -> str:
    """The orders of magnitude by which the README's designs lie below the samples."""

    def cell(program: Any, machine: str, options: dict[str, Any]) -> str:
        try:
            own = qweft.estimate(
                program, architecture=machine, machines="chosen", details=False, **options
            )
        except qweft.InfeasibleError:
            return "no design"
        orders = re.findall(r"([\d.e-]+) decades", " ".join(own.assumptions))
        is_law = any("is not sampled" in sentence for sentence in own.assumptions)
        figures = " and ".join(f"{float(figure):.1f}" for figure in orders) or "0"
        return f"{own.code}{', unsampled' if is_law else ''}: {figures}"

    headline = {name: WITH_SHOT[name] for name in (*HEADLINE, "a shot of factoring")}
    return table(
        ["workload", "HGP blocks", "HGP memory: stores and patches", "patches"],
        [
            [name, *(cell(program, own, options) for own in MACHINES)]
            for name, (program, options) in headline.items()
        ],
    )


def published() -> str:
    """Our best machine for all shots of factoring, split into factors as the published ones are."""
    own = qweft.estimate(
        SHOT, budget=0.1, architecture="memory", machines="chosen", details=False, **IDEAL
    )
    toffolis, round_time = own.logical_counts["cczCount"], own["schedule"]["roundTime"]
    stores, patches = own["design"]["sectors"]
    ours = [
        f"qweft, stores {own.code}",
        f"{own.physical_qubits:,}",
        f"{SHOTS * own.seconds / YEAR:.1f} years",
        f"{SHOTS * toffolis:.1e}".replace("e+0", "e"),
        round(own.runtime / round_time / toffolis),
        f"{round_time / 1e6:.2f} ms, planned",
    ]
    parts = {
        f"stores, at {stores['physicalQubits'] // stores['blocks'] // stores['k']} a qubit": stores[
            "physicalQubits"
        ],
        f"{patches['blocks']} patches of d = {patches['d']}": patches["physicalQubits"],
        "ports and berths": own.qubits_for["ancillas"],
        "factories": own.qubits_for["magicStates"],
    }
    head = ["machine", "atoms", "time", "Toffolis", "rounds a Toffoli", "round"]
    return table(head, [ours, *PUBLISHED]) + table(
        ["our atoms in", "number"], [[name, f"{atoms:,}"] for name, atoms in parts.items()]
    )


def stores() -> str:
    """Each machine's fewest atoms and fewest atom-seconds for one shot, from its frontier."""

    def ends(**options: Any) -> str:
        try:
            own = qweft.estimate(
                SHOT,
                budget=0.1,
                frontier=True,
                machines="chosen",
                details=False,
                **IDEAL,
                **options,
            )
        except qweft.InfeasibleError:
            return "none"
        points = [x for x in own["frontier"] if x["error"] <= 0.1]
        if not points:
            return "none"
        code = "[[{n},{k},{d}]]".format(**own["code"])
        two = [min(points, key=lambda x: x["physicalQubits"]), min(points, key=volume)]
        return f"{code}: " + "; ".join(
            f"{x['physicalQubits']:,} x {brief(x['runtime'] / 1e9 / YEAR)} y" for x in two
        )

    rows = []
    for name, hardware in HARDWARE.items():
        lifted = ends(architecture="memory", memory_code=LIFTED, **hardware)
        others = [ends(architecture=machine, **hardware) for machine in ("memory", "patches")]
        rows.append([name, lifted, *others])
        print(rows[-1], flush=True)
    return table(["hardware", "lifted-product stores", "HGP stores", "patches alone"], rows)


def crossing() -> str:
    distilled = {"magic_source": "distillation", "magic_codes": "hgp"}
    routines: list[tuple[str, Callable[[int], str], tuple[int, ...], dict[str, str]]] = [
        ("4 Clifford layers", lambda n: programs.clifford_layers(n, 4), (64, 1024), {}),
        ("GHZ state", programs.ghz, (256, 16384), {}),
        ("distilled T states", lambda n: f"qreg q[{n}]; qweft_t_states q;", (64, 4096), distilled),
        ("adder", programs.adder, (256, 2048, 8192), {}),
    ]

    def ratio(text: str, **options: Any) -> str:
        blocks, patches = (
            qweft.estimate(text, architecture=name, machines="chosen", details="false", **options)
            for name in ("blocks", "patches")
        )
        return brief(volume(blocks["physicalCounts"]) / volume(patches["physicalCounts"]))

    rows = [
        [
            name,
            f"{size:,}",
            *(ratio(program(size), acceleration=a, **IDEAL, **own) for a in MOVES.values()),
        ]
        for name, program, sizes, own in routines
        for size in sizes
    ]
    return table(["routine", "size", *MOVES], rows)


def codes() -> list[qweft.Code]:
    """For each side, the smallest code whose distance is at least that side."""
    listed = json.loads(subprocess.check_output([LAUNCHER, "codes", "--format=json"]))
    every = [qweft.Code(code["n"], code["k"], code["d"]) for code in listed]
    return [min(code for code in every if code.k == side**2 and code.d >= side) for side in SIDES]


def law(sizes: list[int], values: list[float]) -> str:
    power, constant = numpy.polyfit(numpy.log(sizes), numpy.log(values), 1)
    return f"{numpy.exp(constant):.3g} k^{power:.2f}"


def layers() -> str:
    blocks, depth, rows = codes(), 10, []
    sizes = [code.k for code in blocks]
    for strategy in "layered", "paper", "gate-by-gate":
        results = [
            qweft.estimate(
                programs.clifford_layers(code.k, depth),
                code=code,
                strategy=strategy,
                machines="chosen",
                error_rate=0,
                objective="qubits",
                **IDEAL,
            )
            for code in blocks
        ]
        gppms = [result["schedule"]["gppms"] / depth for result in results]
        atoms = [float(result.physical_qubits) for result in results]
        rounds = [qubit_rounds(result) / depth for result in results]
        rows.append(
            [f"`{strategy}`", *map(brief, gppms), *(law(sizes, x) for x in (gppms, atoms, rounds))]
        )
    patches = [(2.0 * code.k) * 2 * code.d**2 for code in blocks]
    surface = [atoms * code.d for atoms, code in zip(patches, blocks, strict=True)]
    rows.append(
        ["surface code", *[""] * len(blocks), "1 cycle", law(sizes, patches), law(sizes, surface)]
    )
    return table(["", *map(str, blocks), "GPPMs", "atoms", "qubit-rounds"], rows)


def adder() -> str:
    blocks = codes()
    options = {"error_rate": 1e-4, "coherence_time": 100, "budget": 0.1, "magic_batches": "block"}
    results = [
        qweft.estimate(programs.adder(code.k), code=code, rewrites="never", **IDEAL, **options)
        for code in blocks
    ]
    terms = numpy.array([[code.k**0.5 * numpy.log2(code.k), code.k] for code in blocks])
    rows = []
    for name, values in {
        "GPPMs outside the factories": [x["schedule"]["dataGppms"] for x in results],
        "GPPMs with the factories'": [x["schedule"]["gppms"] for x in results],
        "runtime, in cycles of d rounds": [x["schedule"]["rounds"] / x.code.d for x in results],
    }.items():
        # Relative errors count, so that the small sizes do too.
        (c1, c2), _ = optimize.nnls(terms / numpy.array(values)[:, None], numpy.ones(len(values)))
        rows.append([name, *map(brief, values), brief(c1), brief(c2)])
    return table(["", *(f"k = {code.k}" for code in blocks), "c1", "c2"], rows)


def corpus(folder: Path) -> str:
    gains: dict[str, list[float]] = {"on the same code": [], "on its own best code": []}
    misses = 0
    for path in sorted(x for part in ("qasm2", "qasm3", "qir") for x in (folder / part).iterdir()):
        layered = qweft.estimate(path, architecture="blocks", machines="chosen")
        for code, own in zip((layered.code, "auto"), gains.values(), strict=True):
            plain = qweft.estimate(path, code=code, strategy="gate-by-gate", machines="chosen")
            own.append(volume(plain["physicalCounts"]) / volume(layered["physicalCounts"]))
            misses += bool(plain.warnings)
    summaries = statistics.geometric_mean, statistics.median, min, max
    rows = [[name, len(own), *(brief(of(own)) for of in summaries)] for name, own in gains.items()]
    head = ["`gate-by-gate`", "programs", "geometric mean", "median", "least", "most"]
    return table(head, rows) + f"\nOn the same code it misses the budget for {misses} programs.\n"


def main() -> None:
    parts = {
        part.__name__: part
        for part in (
            workloads,
            floor,
            factoring,
            extrapolation,
            published,
            stores,
            crossing,
            layers,
            adder,
        )
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", type=Path, help="without it, the corpus's table stays as it is")
    parser.add_argument("--only", nargs="*", default=[*parts, "corpus"], help="the tables to write")
    options = parser.parse_args()
    if options.corpus:
        parts["corpus"] = lambda: corpus(options.corpus)
    subprocess.run([LAUNCHER, "--version"], check=True)
    os.environ.setdefault("QWEFT_PROGRESS", str(int(sys.stderr.isatty())))
    warnings.simplefilter("ignore")
    for name in filter(parts.__contains__, options.only):
        page = PAGE.with_stem("calibration") if name == "extrapolation" else PAGE
        replace_section(page, name, parts[name]().lstrip("\n"))


if __name__ == "__main__":
    main()
