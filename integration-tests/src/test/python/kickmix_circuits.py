"""Writes random kickmix circuits as text and as binary, with what kickmix's own simulator finds.

A circuit is right if each input gets one value and one phase, whatever the outcomes are.
"""

import json
import random
import sys
from pathlib import Path

import kickmix

WIDTH, SHOTS, CIRCUITS = 6, 32, 12


def lines(rng, wrong):
    """Ten pieces. The one with the number `wrong` has a wrong correction."""
    yield from ['INFO_TAG "a b; c"', 'REGISTER r0 "a"', 'REGISTER r1 "b"']
    yield from (f"APPEND_TO_REGISTER q{2 * i} r{i % 2}" for i in range(WIDTH))
    for piece in range(10):
        a, b, c, d = (f"q{2 * i}" for i in rng.sample(range(WIDTH), 4))
        gates = [f"X {a}", f"CX {a} {b}", f"CCX {a} {b} {c}", f"SWAP {a} {d}", f"Z {c}", "NEG"]
        gates += [f"CZ {b} {d}", f"CCZ {d} {a} {c}", f"Z_POW {b} {rng.choice([0.25, -0.5, 1.5])}"]
        yield from rng.sample([*gates, f"CSWAP {c} {d} {a}"], 3)
        other = d if piece == wrong else b
        if rng.random() < 0.5:
            yield from ["R q1", f"CCX {a} {b} q1", f"CX q1 {c}", "HMR q1 b0"]
            yield f"CZ {a} {other} if b0"
        else:
            yield from [f"CX {b} q3", f"CCX q3 {a} {c}", "HMR q3 b2", "BIT_STORE1 b1"]
            yield from ["BIT_INVERT b1 if b2", "PUSH_CONDITION if b1", f"Z {b}", "POP_CONDITION"]
            yield f"Z {other}" if piece != wrong else f"Z {other} if b2"


def ends(circuit, a, b):
    """The values and phases that the input can end with."""
    simulator = kickmix.Simulator(SHOTS, seed=a * 8 + b)
    simulator.use_same_registers_as(circuit)
    shots = range(simulator.batch_size)
    for shot in shots:
        simulator.write_within_shot("a", shot, a)
        simulator.write_within_shot("b", shot, b)
    simulator.do(circuit)
    return {
        (
            *(simulator.read_within_shot(name, shot, out=int) for name in "ab"),
            simulator.read_shot_phase(shot),
        )
        for shot in shots
    }


def table(circuit):
    return [ends(circuit, a, b) for a in range(8) for b in range(8)]


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    for seed in range(CIRCUITS):
        rng = random.Random(seed)
        circuit = kickmix.Circuit("\n".join(lines(rng, rng.randrange(10) if seed % 2 else None)))
        for form in "kmx", "kmb":
            circuit.to_file(folder / f"{seed}.{form}", form)
        a, b, _ = min(ends(circuit, 5, 3))
        right = all(len(own) == 1 for own in table(circuit))
        (folder / f"{seed}.json").write_text(
            json.dumps({"right": right, "out": f"{b:03b} {a:03b}"})
        )
