"""Estimates a set of workloads, and fills in the tables and the plots of docs/results.md."""

import argparse
import functools
import json
import os
import re
import statistics
import subprocess
import sys
import warnings
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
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

Machines = dict[str, qweft.Estimate | None]

PAGE = ROOT / "docs/results.md"
RATES = (1e-3, 1e-4)
ADDER_BITS = (16, 64, 256, 1024, 2048, 8192)
SIDES = (4, 6, 8, 12, 16)
MACHINES = {
    "blocks": "HGP blocks",
    "memory": "HGP memory",
    "patches": "patches",
    "yoked": "yoked patches",
}
HGP, RIVALS = ("blocks", "memory"), ("patches", "yoked")
SIDE_BY_SIDE = [*MACHINES.values(), "blocks over the better rival", "memory over it"]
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
    "one of 256 words of 32 bits, swapped into a register": (programs.memory_read(256, 32), {}),
    "chemistry": (programs.counts(1318, 2.06e8, 2.05e8, 5.53e7, 1.35e11, 1.37e9), {"budget": 0.01}),
    "factoring, 2048 bits": (programs.FACTORING, {"budget": "1/3"}),
}
ALGORITHMS: dict[str, tuple[str, dict[str, Any]]] = {
    name: (text, {"budget": 0.1})
    for name, text in {
        "secp256k1": programs.algorithm("ec-log"),
        "RSA-2048": programs.algorithm("rsa", bits=2048),
        "RSA-2048, 4 lanes": programs.algorithm("rsa", bits=2048, lanes=4),
        "RSA-2048, 16 lanes": programs.algorithm("rsa", bits=2048, lanes=16),
        "Hubbard, 8 x 8": programs.algorithm("hubbard", side=8),
    }.items()
}
ALL = WORKLOADS | ALGORITHMS
HEADLINE = "secp256k1", "RSA-2048", "Hubbard, 8 x 8"
DAY = 86400
YEAR = 365.25 * DAY
LIFTED = "5278,1480,24"
HARDWARE: dict[str, dict[str, Any]] = {
    "p = 1e-3, planned rounds": {},
    "p = 1e-3, rounds of 1 ms": {"round_time": 1000},
    "p = 4e-4, rounds of 1 ms": {"round_time": 1000, "error_rate": 4e-4},
    "p = 5e-4, planned, 100 s of coherence": {"error_rate": 5e-4, "coherence_time": 100},
    "p = 3e-4, planned, 100 s of coherence": {"error_rate": 3e-4, "coherence_time": 100},
    "p = 1e-4, planned": {"error_rate": 1e-4},
}
# The atoms and days of whole factorings of 2,048 bits at p = 1e-3, and the time of a round.
PUBLISHED = {
    "Gidney, arXiv:2505.15917": (900_000, 5, "1 us, superconducting"),
    "Cain et al., arXiv:2603.28627": (13_255, 27 * 365.25, "1 ms, assumed"),
    "Zhou et al., arXiv:2505.15907": (19_000_000, 5.6, "1 ms"),
    "Webster et al., arXiv:2602.11457": (19_000_000, 21, "1 ms, assumed"),
}


def table(head: list[str], rows: list[list[Any]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "\n" + "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)


def brief(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}" if value < 1e6 else f"{value:.2e}"


def volume(cost: Any) -> float:
    return float(cost["physicalQubits"] * cost["runtime"] / 1e9)


def qubit_rounds(result: qweft.Estimate) -> float:
    return float(result.physical_qubits * result["schedule"]["rounds"])


def duration(seconds: float) -> str:
    units = {"years": YEAR, "days": DAY, "hours": 3600}
    name = next((name for name, unit in units.items() if seconds >= 2 * unit), "s")
    return f"{brief(seconds / units.get(name, 1))} {name}"


def all_shots(own: qweft.Estimate) -> float:
    """In seconds."""
    return float(own.algorithm["runtime"] / 1e9 if own.algorithm else own.seconds)


def over(own: qweft.Estimate | None, *others: qweft.Estimate | None) -> str:
    """Its atom-seconds over the least of the others'."""
    volumes = [volume(other["physicalCounts"]) for other in others if other]
    return brief(volume(own["physicalCounts"]) / min(volumes)) if own and volumes else "none"


def ratios(machines: Machines) -> list[str]:
    return [over(machines[key], *map(machines.get, RIVALS)) for key in HGP]


def side_by_side(machines: Machines) -> list[str]:
    costs = [
        f"{x.physical_qubits:,} x {duration(all_shots(x))}" if x else "none"
        for x in machines.values()
    ]
    return costs + ratios(machines)


@functools.cache
def estimated(workload: str, machine: str, **settings: Any) -> qweft.Estimate | None:
    program, options = ALL[workload]
    try:
        own: qweft.Estimate = qweft.estimate(
            program, architecture=machine, machines="chosen", details=False, **options, **settings
        )
    except qweft.InfeasibleError:
        return None
    return own


def compared(
    workloads: Iterable[str], machines: Iterable[str] = MACHINES, **settings: Any
) -> dict[str, Machines]:
    """Two estimates run at a time, since one leaves a core idle for much of its time."""
    with ThreadPoolExecutor(2) as pool:
        pending = {
            name: {key: pool.submit(estimated, name, key, **settings) for key in machines}
            for name in workloads
        }
    return {name: {key: x.result() for key, x in own.items()} for name, own in pending.items()}


def save(figure: Any, name: str) -> None:
    figure.savefig(PAGE.with_name(name), metadata={"Date": None, "Creator": None})


def colour(estimates: Iterable[qweft.Estimate | None], machine: str) -> str:
    """As the machine has it in qweft's own plots."""
    return str(next(filter(None, estimates))["machines"][machine]["colour"])


def algorithms() -> str:
    results = compared(ALGORITHMS)
    figure, plots = pyplot.subplots(1, 3, figsize=(11, 4), sharey=True, layout="constrained")
    for problem, plot in zip(HEADLINE, plots, strict=True):
        for key, label in MACHINES.items():
            own = [x[key] for name, x in results.items() if name.startswith(problem)]
            points = [(all_shots(x) / DAY, x.physical_qubits) for x in own if x]
            if points:
                plot.loglog(*zip(*points, strict=True), "o-", color=colour(own, key), label=label)
        plot.set(title=problem, xlabel="days for all shots")
        plot.xaxis.set_minor_formatter("")
        plot.set_xlim(plot.get_xlim()[0] / 12, plot.get_xlim()[1] * 12)
    for marker, (name, (atoms, days, _)) in zip("x+*^", PUBLISHED.items(), strict=True):
        plots[1].loglog(days, atoms, f"k{marker}", label=name.split(",")[0])
    plots[1].set(xlim=(1, 1e5), title="RSA-2048, on 1, 4 and 16 lanes")
    plots[0].set(ylabel="atoms")
    labelled: dict[str, Any] = dict.fromkeys(MACHINES.values())
    for plot in plots:
        handles, labels = plot.get_legend_handles_labels()
        labelled |= dict(zip(labels, handles, strict=True))
    figure.legend(list(labelled.values()), list(labelled), loc="outside right center")
    figure.suptitle("p = 1e-3, a budget of 0.1 a shot, default hardware, extrapolated error rates")
    save(figure, "algorithms.svg")
    rows = [[name, *side_by_side(machines)] for name, machines in results.items()]
    head = ["algorithm", *SIDE_BY_SIDE]
    brief_rows = [row for row in rows if row[0] in HEADLINE]
    replace_section(ROOT / "README.md", "algorithms", table(head, brief_rows).lstrip("\n"))
    return table(head, rows)


def quickest() -> str:
    names = [name for name in ALL if "lanes" not in name and not ALL[name][0].startswith('{"num')]
    rows = []
    for name, own in compared(names, ("patches", "memory", "yoked"), objective="time").items():
        times = [x.seconds if x else None for x in own.values()]
        best = min(filter(None, times[1:]), default=None)
        ratio = brief(times[0] / best) if times[0] and best else "none"
        rows.append([name, *(duration(x) if x else "none" for x in times), ratio])
    head = ["workload", "patches", "HGP memory", "yoked patches", "patches over the quicker memory"]
    return table(head, rows)


def workloads() -> str:
    text = ""
    figure, plots = pyplot.subplots(1, 2, figsize=(9, 3.6), sharey=True, layout="constrained")
    for rate, plot in zip(RATES, plots, strict=True):
        results = compared(WORKLOADS, error_rate=rate)
        rows = [[name, *side_by_side(x)] for name, x in results.items()]
        text += f"\n### p = {rate:g}\n" + table(["workload", *SIDE_BY_SIDE], rows)
        series = [results[f"adder, {bits:,} bits"] for bits in ADDER_BITS]
        for key, label in MACHINES.items():
            own = [x[key] for x in series]
            volumes = [volume(x["physicalCounts"]) if x else numpy.nan for x in own]
            plot.loglog(ADDER_BITS, volumes, "o-", color=colour(own, key), label=label)
        plot.set(title=f"p = {rate:g}", xlabel="bits of the adder")
    plots[0].set(ylabel="atom-seconds")
    plots[0].legend()
    figure.suptitle("A budget of 1e-3, default hardware, extrapolated error rates")
    save(figure, "results.svg")
    return text


def floor() -> str:
    """What the real floor costs each machine, and each ratio without it and with it."""
    real = compared(WORKLOADS, error_rate=RATES[0]) | compared(HEADLINE)
    rows = []
    for name, ideal in compared(real, **IDEAL).items():
        prices = [over(real[name][key], ideal[key]) for key in MACHINES]
        verdicts = map(" to ".join, zip(ratios(ideal), ratios(real[name]), strict=True))
        rows.append([name, *prices, *verdicts])
    return table(["workload", *SIDE_BY_SIDE], rows)


def extrapolation() -> str:
    """The orders of magnitude by which the README's designs lie below the samples."""

    def cell(own: qweft.Estimate | None) -> str:
        if own is None:
            return "no design"
        orders = re.findall(r"([\d.e-]+) decades", " ".join(own.assumptions))
        is_law = any("is not sampled" in sentence for sentence in own.assumptions)
        figures = " and ".join(f"{float(figure):.1f}" for figure in orders) or "0"
        return f"{own.code}{', unsampled' if is_law else ''}: {figures}"

    results = compared(HEADLINE, ("blocks", "memory", "patches"))
    return table(
        ["algorithm", "HGP blocks", "HGP memory: stores and patches", "patches"],
        [[name, *map(cell, own.values())] for name, own in results.items()],
    )


def published() -> str:
    rows = [
        [name, f"{atoms:,}", duration(days * DAY), round_time]
        for name, (atoms, days, round_time) in PUBLISHED.items()
    ]
    names = "RSA-2048", "RSA-2048, 16 lanes"
    for name, machines in compared(names, ("memory",), **IDEAL).items():
        if own := machines["memory"]:
            round_time = f"{own['schedule']['roundTime'] / 1e6:.2f} ms, planned"
            cost = f"{own.physical_qubits:,}", duration(all_shots(own))
            rows.append([f"qweft's HGP memory: {name}", *cost, round_time])
    return table(["machine", "atoms", "time", "round"], rows)


def stores() -> str:
    """Each machine's fewest atoms and fewest atom-seconds for one shot."""

    def ends(options: dict[str, Any]) -> str:
        try:
            two = [
                qweft.estimate(
                    SHOT,
                    budget=0.1,
                    machines="chosen",
                    details=False,
                    **IDEAL,
                    **options,
                    objective=own,
                )
                for own in ("qubits", "space-time")
            ]
        except qweft.InfeasibleError:
            return "none"
        # A code that is named is priced even where it misses the budget.
        if any(own.error > 0.1 for own in two):
            return "none"
        costs = (f"{own.physical_qubits:,} x {brief(own.seconds / YEAR)} y" for own in two)
        return f"{two[1].code}: " + "; ".join(costs)

    machines = (
        {"architecture": "memory", "memory_code": LIFTED},
        {"architecture": "memory"},
        {"architecture": "patches"},
    )
    with ThreadPoolExecutor(2) as pool:
        rows = [
            [name, *pool.map(ends, [machine | hardware for machine in machines])]
            for name, hardware in HARDWARE.items()
        ]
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
            algorithms,
            extrapolation,
            workloads,
            floor,
            published,
            quickest,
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
    pyplot.rcParams.update({"svg.hashsalt": "qweft", "svg.fonttype": "none"})
    for name in filter(parts.__contains__, options.only):
        page = PAGE.with_stem("calibration") if name == "extrapolation" else PAGE
        replace_section(page, name, parts[name]().lstrip("\n"))
        print(f"wrote {name}", flush=True)


if __name__ == "__main__":
    main()
