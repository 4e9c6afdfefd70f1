"""Changes to a circuit's noise."""

from collections.abc import Callable

import stim

Rewrite = Callable[[stim.CircuitInstruction, stim.Circuit], None]


def rewrite(circuit: stim.Circuit, rule: Rewrite) -> stim.Circuit:
    """Lets the rule append what stands in for each instruction, inside loops too."""
    out = stim.Circuit()
    for item in circuit:
        if isinstance(item, stim.CircuitRepeatBlock):
            out.append(stim.CircuitRepeatBlock(item.repeat_count, rewrite(item.body_copy(), rule)))
        else:
            rule(item, out)
    return out


def line(name: str, item: stim.CircuitInstruction) -> stim.Circuit:
    """Another operation on the same targets. Stim parses text much faster than it takes lists."""
    return stim.Circuit(name + str(item).partition(")")[2])


def with_idle_noise(circuit: stim.Circuit, rate: float, only_idle: bool) -> stim.Circuit:
    """Depolarises every qubit after each layer of CNOTs, or only those that had no gate."""
    everyone = set(range(circuit.num_qubits))

    def rule(item: stim.CircuitInstruction, out: stim.Circuit) -> None:
        out.append(item)
        if item.name == "CX":
            busy = {target.value for target in item.targets_copy()} if only_idle else set()
            out += stim.Circuit(f"DEPOLARIZE1({rate}) " + " ".join(map(str, everyone - busy)))

    return rewrite(circuit, rule)


def split_error_model(circuit: stim.Circuit) -> stim.DetectorErrorModel:
    """The errors with their X and Z parts taken as independent.

    Belief propagation does badly on the short cycles that Y errors make, and the two halves are
    far quicker to decode. Only the decoder sees this model: samples come from the real circuit.
    """

    def rule(item: stim.CircuitInstruction, out: stim.Circuit) -> None:
        if item.name == "DEPOLARIZE1":
            for pauli in "XZ":
                out += line(f"{pauli}_ERROR({item.gate_args_copy()[0] * 2 / 3})", item)
        elif item.name == "DEPOLARIZE2":
            share = item.gate_args_copy()[0] * 4 / 15
            for pauli in "XZ":
                pairs = [a + b for a in "IXYZ" for b in "IXYZ"][1:]
                rates = [share if set(pair) <= {"I", pauli} else 0 for pair in pairs]
                out += line(f"PAULI_CHANNEL_2({','.join(map(str, rates))})", item)
        else:
            out.append(item)

    return rewrite(circuit, rule).detector_error_model(
        approximate_disjoint_errors=True, flatten_loops=True
    )
