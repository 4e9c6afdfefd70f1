"""The generated programs that the benchmarks use."""

import json
import random
from collections.abc import Iterator, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LAUNCHER = ROOT / "qweft"
MIXED = {"h": 1, "s": 1, "t": 1, "rz(0.3)": 1, "cx": 2, "ccx": 3}
COUNTS = ("numQubits", "rotationCount", "rotationDepth", "tCount", "cczCount", "measurementCount")


def random_gates(qubits: int, gates: int, arities: dict[str, int]) -> Iterator[str]:
    rng = random.Random(1)
    for name in rng.choices(list(arities), k=gates):
        operands = ",".join(f"q[{i}]" for i in rng.sample(range(qubits), arities[name]))
        yield f"{name} {operands};\n"


def flat(qubits: int, gates: int, arities: dict[str, int] = MIXED) -> Iterator[str]:
    yield f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{qubits}];\n'
    yield from random_gates(qubits, gates, arities)


def looped(qubits: int, gates: int, body: int = 100) -> Iterator[str]:
    yield f'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[{qubits}] q;\n'
    yield f"for int i in [1:{gates // body}] {{\n"
    yield from random_gates(qubits, body, MIXED)
    yield "}\n"


def nested(
    calls: int, leaf: int, passes: int = 1, arities: dict[str, int] = MIXED, flattened: bool = False
) -> Iterator[str]:
    """Fifty defs in five levels. Each has so many calls on random operands, or a leaf's gates.

    Each call runs `passes` times in a row, so there are leaf x (calls x passes)^5 gates in all.
    """
    rng = random.Random(1)
    widths = [12, 16, 24, 40, 64, 100]
    bodies: dict[str, list[tuple[str, list[int]]]] = {}
    for level, width in enumerate(widths):
        for i in range(10 if width < widths[-1] else 1):
            callees = {f"f{level - 1}_{j}": widths[level - 1] for j in range(10)}
            choices = callees if level else arities
            names = rng.choices(list(choices), k=calls if level else leaf)
            bodies[f"f{level}_{i}"] = [(x, rng.sample(range(width), choices[x])) for x in names]

    def lines(name: str, qubits: Sequence[int]) -> Iterator[str]:
        for callee, places in bodies[name]:
            on = [qubits[place] for place in places]
            if callee not in bodies:
                yield f"{callee} {', '.join(f'q[{i}]' for i in on)};\n"
            elif flattened:
                yield from list(lines(callee, on)) * passes
            else:
                loop = f"for int i in [1:{passes}] " if passes > 1 else ""
                yield f"{loop}{callee}(q[{{{', '.join(map(str, on))}}}]);\n"

    *defs, main = bodies
    yield 'OPENQASM 3.0;\ninclude "stdgates.inc";\n'
    for name in [] if flattened else defs:
        width = widths[int(name[1])]
        yield from [f"def {name}(qubit[{width}] q) {{\n", *lines(name, range(width)), "}\n"]
    yield f"qubit[{widths[-1]}] q;\n"
    yield from lines(main, range(widths[-1]))


def side_by_side(lanes: int, passes: int = 20) -> Iterator[str]:
    """Equal calls on disjoint qubits, each a loop of 8-bit additions."""
    yield "OPENQASM 3.0;\ndef f(qubit[8] a, qubit[8] b) {\n"
    yield f"for int i in [1:{passes}] {{ qweft_add a, b; qweft_add b, a; }}\n}}\n"
    for lane in range(lanes):
        yield f"qubit[8] a{lane}; qubit[8] b{lane}; f(a{lane}, b{lane});\n"


def sampled() -> dict[str, list[str]]:
    """Programs that are long enough for the search to sample them, and differ in structure."""
    from qiskit import qasm2, synthesis, transpile

    gates = ["h", "x", "s", "sdg", "t", "tdg", "cx", "ccx", "rz", "cp", "swap"]
    circuits = {
        "multiplier, 16 bits": synthesis.multiplier_cumulative_h18(16),
        "Fourier transform, 200 qubits": synthesis.synth_qft_full(200),
        "Fourier adder, 64 bits": synthesis.adder_qft_d00(64),
        "ripple-carry adder, 2,048 bits": synthesis.adder_ripple_c04(2048),
    }
    return {
        "10^4 random gates": list(flat(100, 10**4)),
        **{
            name: [qasm2.dumps(transpile(circuit, basis_gates=gates, optimization_level=0))]
            for name, circuit in circuits.items()
        },
    }


def ghz(width: int) -> str:
    ladder = "".join(f"cx q[{i}], q[{i + 1}];" for i in range(width - 1))
    return f"qreg q[{width}]; creg c[{width}]; h q[0]; {ladder} measure q -> c;"


def clifford_layers(width: int, layers: int) -> str:
    rng = random.Random(1)
    text = f"qreg q[{width}]; x q;"
    for _ in range(layers):
        order = rng.sample(range(width), width)
        text += "".join(f"{rng.choice(['id', 'h', 's'])} q[{q}];" for q in order)
        text += "".join(f"cx q[{order[i]}], q[{order[i + 1]}];" for i in range(0, width - 1, 2))
    return text


def adder(bits: int) -> str:
    return f"qreg a[{bits}]; qreg b[{bits}]; qweft_add a, b;"


def adders(bits: int, batch: int, passes: int = 1) -> str:
    """Gidney's adder, where each register holds one bit position of every adder in the batch."""
    names = [f"{name}{i}" for name in "abc" for i in range(bits)]
    up, down = [], []
    for i in range(bits - 1):
        a, b, c, carry = f"a{i}", f"b{i}", f"c{i}", f"c{i + 1}"
        up.append(f"cx {c}, {a}; cx {c}, {b}; ccx {a}, {b}, {carry}; cx {c}, {carry};")
        down.append(f"cx {c}, {carry}; ccx {a}, {b}, {carry}; cx {c}, {a}; cx {a}, {b};")
    top = f"cx c{bits - 1}, b{bits - 1}; cx a{bits - 1}, b{bits - 1};"
    once = "".join(f"reset c{i};" for i in range(bits) if passes > 1)
    once += "".join([*up, top, *reversed(down)])
    head = "OPENQASM 3;" + "".join(f"qubit[{batch}] {name};" for name in names)
    return head + (f"for int i in [1:{passes}] {{ {once} }}" if passes > 1 else once)


def ising_step(side: int) -> str:
    sites = side * side
    bonds = [(i, i + 1) for i in range(sites) if (i + 1) % side]
    bonds += [(i, i + side) for i in range(sites - side)]
    bonds.sort(key=lambda bond: (bond[1] - bond[0], bond[0] // (bond[1] - bond[0]) % 2))
    return f"qreg q[{sites}]; rx(0.2) q;" + "".join(f"rzz(0.1) q[{i}], q[{j}];" for i, j in bonds)


def repeated_adder(bits: int, passes: int) -> str:
    registers = f"OPENQASM 3; qubit[{bits}] a; qubit[{bits}] b;"
    return f"{registers} for int i in [1:{passes}] {{ qweft_add a, b; }}"


def algorithm(name: str, **parameters: object) -> str:
    return json.dumps({"algorithm": name, **parameters})


def counts(*values: float) -> str:
    return json.dumps(dict(zip(COUNTS, values, strict=True)))


FACTORING = counts(12581, 12, 12, 12, 3.73e9, 1.08e9)


def memory_read(words: int, bits: int) -> str:
    """Walks a tree of ANDs over the address, and swaps the word that it names into a register."""
    depth = (words - 1).bit_length()
    head = f"OPENQASM 3; qubit[{depth}] address; qubit[{depth + 1}] path; qubit[{bits}] word;"
    lines = [head, f"qubit[{words * bits}] memory; h address; x path[0];"]

    def walk(level: int, first: int) -> None:
        if level == depth:
            lines.append(
                f"cswap path[{level}], word, memory[{first * bits}:{first * bits + bits - 1}];"
            )
            return
        enter = f"ccx path[{level}], address[{level}], path[{level + 1}];"
        turn = f"cx path[{level}], path[{level + 1}];"
        lines.append(enter + turn)
        walk(level + 1, first)
        lines.append(turn)
        walk(level + 1, first + (1 << depth - level - 1))
        lines.append(enter)

    walk(0, 0)
    return "\n".join(lines)
