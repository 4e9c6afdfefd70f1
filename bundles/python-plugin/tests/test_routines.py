"""Python's own arithmetic and the kickmix package judge the routines, signs included."""

import random

import kickmix
import pytest
import qweft

QUICK = {"architecture": "patches", "machines": "chosen", "rewrites": "never", "details": False}


def step(width, rng, controlled):
    """A circuit with every routine, and the same as a function of its registers' values."""
    size = 2**width
    k, mask, bound = (rng.randrange(-size, 2 * size) for _ in range(3))
    table = [rng.randrange(size) for _ in range(8)]
    circuit = qweft.Circuit("step")
    (on,), (flag,), address = circuit.register(1), circuit.register(1), circuit.register(3)
    a, b, word = (circuit.register(width) for _ in range(3))
    control = on if controlled else None
    circuit.add(a, b, control)
    circuit.add_constant(k, a, control)
    circuit.compare(a, b, flag, control)
    circuit.lookup(table, address, word, control)
    circuit.subtract(word, a, control)
    circuit.unlookup(table, address, word, control)
    circuit.xor_constant(mask, b, control)
    circuit.compare_constant(bound, b, flag, control)
    circuit.swap(a, b, control)

    def function(on, flag, address, a, b):
        if controlled and not on:
            return on, flag, address, a, b
        a, b = (a + k) % size, (a + b) % size
        flag ^= a < b
        a, b = (a - table[address]) % size, (b ^ mask) % size
        return on, flag ^ (b < bound), address, b, a

    return circuit, function


@pytest.mark.parametrize("width", [1, 2, 70])
def test_routines_do_their_arithmetic_with_no_sign_for_all_their_data(width):
    rng = random.Random(width)
    steps = [step(width, rng, controlled=i % 2) for i in range(6)]
    program = qweft.Circuit()
    sizes = [1, 1, 3, width, width]
    qubits = program.register(sum(sizes) + width)
    for circuit, _ in steps:
        program.call(circuit, qubits)
    program.call(steps[0][0], qubits)
    assert program.to_qasm().count("gate step") == 2
    (text,) = qweft.compile(program, "kickmix", **QUICK).values()
    circuit = kickmix.Circuit(text)
    simulator = kickmix.Simulator(64, seed=1)
    simulator.use_same_registers_as(circuit)

    def packed(values):
        return sum(value << sum(sizes[:i]) for i, value in enumerate(values))

    inputs = [[rng.randrange(2**size) for size in sizes] for _ in range(64)]
    for shot, values in enumerate(inputs):
        simulator.write_within_shot("q", shot, packed(values))
    simulator.do(circuit)
    for shot, values in enumerate(inputs):
        for _, function in [*steps, steps[0]]:
            values = function(*values)
        assert simulator.read_within_shot("q", shot, out=int) == packed(values)
        assert simulator.read_shot_phase(shot) == 0


def test_an_inverse_call_undoes_its_routines():
    inner = qweft.Circuit("inner")
    a, b = inner.register(3), inner.register(3)
    inner.add_constant(3, a)
    inner.add(a, b)
    inner.lookup([1, 7, 2], a[:2], b)
    program = qweft.Circuit()
    qubits = program.register(6)
    program.xor_constant(0b101_110, qubits)
    program.call(inner, qubits)
    program.call(inner, qubits, passes=-1)
    program.measure(qubits)
    assert qweft.run(program, 4, **QUICK) == {"101110": 4}


def test_a_stated_cost_is_the_only_part_that_is_a_model():
    program = qweft.Circuit()
    a, b = program.register(31), program.register(31)
    program.add(a, b)
    program.stated_cost(a, ccz=10, work_qubits=50)
    cost = qweft.estimate(program, **QUICK)
    assert cost.logical_counts["cczCount"] == 40
    assert (cost.modelled_share, cost.from_counts) == (0.25, False)
    with pytest.raises(qweft.InputError, match="stated cost"):
        qweft.run(program, **QUICK)


@pytest.mark.parametrize(
    ("misuse", "cause"),
    [
        (lambda c: c.add([0, 1], [2]), "differ in size"),
        (lambda c: c.add([0], [9]), "9 is no qubit"),
        (lambda c: c.swap([0], [1], control=1), "same qubit twice"),
        (lambda c: c.lookup([1, 2, 3], [0], [1, 2]), "3 entries do not fit 1 bits"),
        (lambda c: c.lookup([1, 4], [0], [1, 2]), "entry 4 does not fit"),
        (lambda c: c.lookup([1, -1], [0], [1, 2]), "entry -1 does not fit"),
        (lambda c: c.gate("cx", 0), "no gate cx"),
        (lambda c: c.call(c, [0]), "takes 4 qubits, not 1"),
    ],
)
def test_misuse_is_refused_with_its_cause(misuse, cause):
    circuit = qweft.Circuit()
    circuit.register(4)
    with pytest.raises(qweft.InputError, match=cause):
        misuse(circuit)


def test_a_built_in_algorithm_is_a_mapping_and_has_an_answer():
    addition = {"algorithm": "ec-add", "p": 43, "points": [[2, 12], [7, 7]], "point": [13, 21]}
    assert qweft.solve(addition, 1, inputs={"address": 1}, budget=0.1, **QUICK)["sum"] == [38, 21]
    assert qweft.estimate(addition, budget=0.1, **QUICK).algorithm["name"] == "ec-add"
    with pytest.raises(qweft.InputError, match="only a built-in algorithm"):
        qweft.solve("qreg q[1];", **QUICK)
